package grin.fuzz;

import static grin.fuzz.TargetSupport.accepted;
import static grin.fuzz.TargetSupport.agree;
import static grin.fuzz.TargetSupport.answer;
import static grin.fuzz.TargetSupport.isPlain;
import static grin.fuzz.TargetSupport.isPlainLines;
import static grin.fuzz.TargetSupport.same;
import static grin.fuzz.TargetSupport.text;
import static grin.fuzz.TargetSupport.words;
import static java.nio.charset.StandardCharsets.ISO_8859_1;

import grin.disk.Disk;
import grin.kit.Disks;
import grin.loose.LuaTemplateLines;
import grin.model.GrinException;
import grin.model.InstallerLine;
import grin.model.MergeConflicts;
import grin.model.PackageId;
import grin.model.PackageName;
import grin.model.Spec;
import grin.source.RefListings;
import grin.store.Layout;
import grin.store.PlacedRecord;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Pattern;

/**
 * The smaller text formats: Git's refs and conflict markers, installer lines, the record of placed files, and names in a
 * Lua template.
 */
final class TextTargets {
    private static final String COMMIT = "0123456789abcdef0123456789abcdef01234567";
    private static final String TAG = "f".repeat(40);

    /** The places in a line of Lua where a name may stand. Each line makes a table with the name in it. */
    private static final List<String> TEMPLATE_LINES =
            List.of("\"{path}\"", "'{path}'", "[[{path}]]", "{stem} = true", "\"{path}\" -- {path}");

    private static final Pattern FORBIDDEN_LINE = Pattern.compile("(?dim)^(?!at )[^/\n]*/(grin|rom|\\.\\.)(/|$)");

    private final BareLua lua;

    TextTargets(BareLua lua) {
        this.lua = lua;
    }

    List<Target> all() {
        return List.of(
                new Target(
                        "refs",
                        List.of(
                                packets(COMMIT + " HEAD", TAG + " refs/tags/v1 peeled:" + COMMIT),
                                packets("# service=git-upload-pack")
                                        + packets(
                                                COMMIT + " HEAD\0side-band",
                                                TAG + " refs/tags/v1",
                                                COMMIT + " refs/tags/v1^{}")),
                        words("0000 0001 0004 ERR SPACE ^{} peeled: \n f /"),
                        this::refs),
                new Target(
                        "conflict",
                        List.of("{\n<<<<<<< HEAD\n\"a\": 1\n=======\n\"a\": 2\n>>>>>>> other\n}"),
                        words("<<<<<<< ======= >>>>>>> \n \r \" SPACE"),
                        this::conflict),
                new Target(
                        "installer",
                        List.of(
                                "wget run https://h.example/tools/install.lua -y \"a b\"",
                                "wget https://raw.githubusercontent.com/ann/app/main/setup.lua x",
                                "pastebin get Ab1 app",
                                "pastebin run https://pastebin.com/raw/Ab1 \"\""),
                        words("\" SPACE run get / ? # @ % %20 : .lua .. raw/ \\ ;"),
                        this::installer),
                new Target(
                        "record",
                        List.of("at /os\nfolder /os\nfile 0123abcd 12 /os/a.lua\ndisplaced 1 /startup.lua\n"),
                        words("/ .. ../ . \n \r SPACE grin rom GRIN. * \\ 0 at"),
                        this::record),
                new Target(
                        "template",
                        List.of("my-sound", "z=print(1),y", "end"),
                        words("\" ' ]] ] \\ \n -- SPACE { } {path} 1 ="),
                        this::template));
    }

    private static String packets(String... lines) {
        StringBuilder packets = new StringBuilder();
        for (String line : lines) {
            packets.append("%04x%s\n".formatted(line.length() + 5, line));
        }
        return packets + "0000";
    }

    private boolean refs(byte[] input) {
        String java = Objects.requireNonNullElse(RefListings.parse(input), BareLua.REFUSED);
        String portable = lua.run("""
                local commits, lines = require("source.git_refs").parse(input), {}
                for name, commit in pairs(commits or {}) do
                    lines[#lines + 1] = name .. " " .. commit
                end
                table.sort(lines)
                return commits and table.concat(lines, "\\n")
                """, input);
        return isPlainLines(text(input).replace('\0', ' ').getBytes(ISO_8859_1)) && agree(java, portable);
    }

    private boolean conflict(byte[] input) {
        GrinException conflict = MergeConflicts.in(input, "it");
        String portable = lua.run("""
                local problem = require("model.merge_conflicts").find(input, "it")
                return problem and tostring(problem)
                """, input);
        return isPlainLines(input) && agree(conflict == null ? BareLua.REFUSED : conflict.getMessage(), portable);
    }

    private boolean installer(byte[] input) throws IOException {
        String java = answer(() -> {
            InstallerLine line = InstallerLine.parse(text(input));
            Spec stored = Spec.parse(line.toSpec().toString());
            same("it reads back as another", line, InstallerLine.of(stored));
            return String.join("\n", stored.toString(), line.address(), line.defaultName() + "", line.toString());
        });
        String portable = lua.run("""
                local lines = require("installer.lines")
                local line = lines.ofSpec(lines.toSpec(lines.parse(input)))
                return table.concat({ lines.toSpec(line), line.address, lines.defaultName(line), lines.show(line) }, "\\n")
                """, input);
        return isPlain(input) && agree(java, portable);
    }

    /** Each engine may pass over other damaged lines, but what Java keeps, both read alike, and nothing is Grin's own. */
    private boolean record(byte[] input) throws IOException {
        String reread = """
                local placed = require("store.placed_record")
                require("util.disk").read = function() return input end
                return select(2, placed.encode(placed.read("grin/packages/ann/app/1")))
                """;
        PackageId id = new PackageId(PackageName.parse("ann/app"), "1");
        Disk disk = Disks.of(Map.of(PlacedRecord.path(Layout.DEFAULT, id), text(input)));
        byte[] java = PlacedRecord.read(disk, Layout.DEFAULT, id).toBytes();
        for (String kept : List.of(text(java), lua.run(reread, input))) {
            same(
                    "a path is not a package's",
                    false,
                    FORBIDDEN_LINE.matcher(kept).find());
        }
        return isPlainLines(input) && agree(text(java), lua.run(reread, java)) && java.length > 0;
    }

    /** Whatever the name is, the template refuses it, or Lua reads exactly that name and runs none of it. */
    private boolean template(byte[] input) throws IOException {
        boolean isAccepted = false;
        for (String line : TEMPLATE_LINES) {
            String filled;
            try {
                filled = LuaTemplateLines.fill(line, text(input));
            } catch (GrinException refused) {
                continue;
            }
            String read = lua.run("""
                    local made = assert(load("return {\\n" .. input .. "\\n}", "=line", "t", {}))()
                    local key, value = next(made)
                    return next(made, key) == nil and "=" .. (value == true and key or value) or nil
                    """, filled.getBytes(ISO_8859_1));
            same("the name in " + filled, "=" + text(input), read);
            isAccepted |= accepted(read);
        }
        return isAccepted;
    }
}
