package grin.fuzz;

import static grin.fuzz.TargetSupport.accepted;
import static grin.fuzz.TargetSupport.agree;
import static grin.fuzz.TargetSupport.answer;
import static grin.fuzz.TargetSupport.same;
import static grin.fuzz.TargetSupport.text;
import static grin.fuzz.TargetSupport.words;
import static java.nio.charset.StandardCharsets.ISO_8859_1;

import grin.archive.Archive;
import grin.archive.Bytes;
import grin.archive.Selection;
import grin.archive.Tree;
import grin.disk.GamePath;
import grin.kit.Archives;
import grin.model.Limits;
import grin.model.Options;
import grin.model.Sha256;
import grin.net.EncodedBodies;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.TreeSet;
import java.util.stream.Stream;
import java.util.zip.DataFormatException;
import java.util.zip.Deflater;
import java.util.zip.GZIPInputStream;
import java.util.zip.Inflater;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveOutputStream;
import org.apache.commons.compress.archivers.tar.TarConstants;

/** The readers of archives, and Lua's string functions. */
final class ByteTargets {
    private static final Limits SMALL = new Limits(1 << 20, 1 << 20, 1000, 1 << 20, 64, 100);
    private static final List<String> BYTES = words("\0 \1 \177 PK / .. 0 7");
    private static final Object[] FILES = {"top/a.lua", "return 1 ".repeat(9), "top/" + "b/".repeat(60) + "c", "x"};
    private static final String LISTING = """
            local archive, lines = require("format.archive"), {}
            for _, file in ipairs((require("format.file_selection").select(archive.read(input, "it"), {}))) do
                lines[#lines + 1] = file.path .. "=" .. file.read()
            end
            table.sort(lines)
            return require("format.hash").sha256(table.concat(lines))
            """;

    private final BareLua lua;

    ByteTargets(BareLua lua) {
        this.lua = lua;
    }

    List<Target> all() throws IOException {
        byte[] tar = new GZIPInputStream(new ByteArrayInputStream(Archives.tarGz(FILES))).readAllBytes();
        return List.of(
                new Target("zip", List.of(Archives.zip(FILES), Archives.zipBase64(FILES)), BYTES, this::archive),
                new Target("tar", List.of(Archives.tarGz(FILES), tar), BYTES, this::archive),
                new Target(
                        "names",
                        List.of("top/a|top/b/c", "lib/a|lib/A/b", "a/../b|./c"),
                        words("/ \\ . .. ... : * SPACE | A lib init.lua __MACOSX ._"),
                        this::names),
                new Target(
                        "links",
                        List.of("t/a|t/b>a|t/d/c>../b", "d/f|l>d|m>l/../d/f", "a|x>y|y>x|h=a"),
                        words("/ \\ . .. ../ > = | a l d/ grin.json"),
                        this::links),
                new Target("base64", List.of("QUJD", "QUI=", "QQ==", "QUJDRA"), words("= A + /"), this::base64),
                new Target("encoding", List.of(Archives.tarGz(FILES), deflated(9)), BYTES, ByteTargets::encoding),
                new Target("inflate", List.of(deflated(0), deflated(1), deflated(9)), BYTES, this::inflate),
                new Target(
                        "pattern",
                        List.of("(a-)%s*(%b())|aa (b)", "^[%w_]+()%f[%W]%1?$|ab"),
                        words("% ( ) [ ] ^ $ * + - ? %b %f %1 ."),
                        input -> survives("text:gsub(form, '%0') text:find(form) text:gsub('.', form)", input)),
                new Target(
                        "format",
                        List.of("%5.2f %-3s %q|1.5", "<i2z!4s1|1"),
                        words("% - + # 0 . 9 d x c s q g a i z X !"),
                        input -> survives(
                                "check(pcall(string.unpack, form, text)) check(pcall(string.pack, form, text, text))"
                                        + " form:format(text, text, text)",
                                input)));
    }

    private static byte[] deflated(int level) {
        Deflater deflater = new Deflater(level, true);
        deflater.setInput(Archives.bytes(LISTING.repeat(level == 9 ? 3 : 1).substring(level == 1 ? 250 : 0)));
        deflater.finish();
        byte[] packed = new byte[1000];
        int length = deflater.deflate(packed);
        deflater.end();
        return Arrays.copyOf(packed, length);
    }

    private static String listing(byte[] input) throws IOException {
        return answer(() -> {
            TreeSet<String> lines = new TreeSet<>();
            for (Tree.File file : Selection.of(Archive.read(Bytes.of(input), "it", SMALL), Options.NONE)
                    .tree()
                    .files()) {
                same("a name is not clean", GamePath.clean(file.path()), file.path());
                same("a name escapes", false, GamePath.escapes(file.path()));
                lines.add(file.path() + "=" + text(file.read()));
            }
            return Sha256.of(String.join("", lines).getBytes(ISO_8859_1));
        });
    }

    /** Each reader checks fields that the other has no use for, and no checksum covers a zip's list of files. */
    private boolean archive(byte[] input) throws IOException {
        String java = listing(input);
        return accepted(lua.run(LISTING, input)) && accepted(java);
    }

    /** A body that a server compressed unasked is decoded within the limit, or refused with a message. */
    private static boolean encoding(byte[] input) throws IOException {
        int limit = Math.max(input.length, 1 << 16);
        boolean isAccepted = false;
        for (String header : List.of("gzip", "deflate", "gzip, gzip")) {
            isAccepted |= accepted(answer(() -> {
                same("it is too large", true, EncodedBodies.decode(header, input, limit).length <= limit);
                return header;
            }));
        }
        return isAccepted;
    }

    private boolean names(byte[] input) throws IOException {
        if (!TargetSupport.isPlain(input)) {
            return false;
        }
        byte[] zip = Archives.zip(Arrays.stream(text(input).split("\\|"))
                .filter(name -> !name.isEmpty() && !name.endsWith("/"))
                .distinct()
                .flatMap(name -> Stream.of(name, "{}"))
                .toArray());
        return agree(listing(zip), lua.run(LISTING, zip));
    }

    /** The input lists a tar's entries: {@code FILE}, {@code LINK>TARGET} or {@code HARD_LINK=TARGET}. */
    private boolean links(byte[] input) throws IOException {
        if (!TargetSupport.isPlain(input)) {
            return false;
        }
        byte[] tar = Archives.written(out -> {
            try (TarArchiveOutputStream archive = new TarArchiveOutputStream(out)) {
                archive.setLongFileMode(TarArchiveOutputStream.LONGFILE_POSIX);
                for (String listed : text(input).split("\\|", -1)) {
                    addEntry(archive, listed);
                }
            }
        });
        return agree(listing(tar), lua.run(LISTING, tar));
    }

    private static void addEntry(TarArchiveOutputStream archive, String listed) throws IOException {
        String[] parts = listed.split("[>=]", 2);
        if (parts[0].isEmpty() || parts[0].endsWith("/") || parts[0].endsWith("\\")) {
            return;
        }
        byte type = parts.length == 1
                ? TarConstants.LF_NORMAL
                : listed.charAt(parts[0].length()) == '>' ? TarConstants.LF_SYMLINK : TarConstants.LF_LINK;
        byte[] contents = Archives.bytes(parts.length == 1 ? "{\"x\": " + listed.hashCode() + "}" : "");
        TarArchiveEntry entry = new TarArchiveEntry(parts[0], type, true);
        entry.setLinkName(parts.length == 1 ? "" : parts[1]);
        entry.setSize(contents.length);
        archive.putArchiveEntry(entry);
        archive.write(contents);
        archive.closeArchiveEntry();
    }

    private boolean base64(byte[] input) {
        String portable = lua.run("return require('format.base64').decode(input)", input);
        try {
            return agree(text(Base64.getDecoder().decode(input)), portable);
        } catch (IllegalArgumentException e) {
            return false;
        }
    }

    private boolean inflate(byte[] input) {
        String portable = lua.run("return (require('format.inflate').raw(input, 1))", input);
        Inflater inflater = new Inflater(true);
        try {
            inflater.setInput(input);
            byte[] data = new byte[1 << 16];
            int length = inflater.inflate(data);
            return inflater.finished() && agree(text(Arrays.copyOf(data, length)), portable);
        } catch (DataFormatException e) {
            return false;
        } finally {
            inflater.end();
        }
    }

    /** The input is kept short, since a pattern may rightly take for ever. */
    private boolean survives(String calls, byte[] input) {
        return accepted(lua.run("""
                local form, text = input:match("^([^|]*)|?(.*)")
                form, text = form:sub(1, 24), text:sub(1, 10)
                local function check(ok, problem)
                    if not ok and problem:find("Java Exception") then error(problem) end
                    return ok and "" or nil
                end
                return check(pcall(function() %s end))
                """.formatted(calls), input));
    }
}
