package grin.fuzz;

import static grin.fuzz.TargetSupport.accepted;
import static grin.fuzz.TargetSupport.agreeIfBothAnswer;
import static grin.fuzz.TargetSupport.answer;
import static grin.fuzz.TargetSupport.isPlain;
import static grin.fuzz.TargetSupport.same;
import static grin.fuzz.TargetSupport.words;

import com.eclipsesource.json.JsonObject;
import grin.model.Download;
import grin.model.Fields;
import grin.model.Spec;
import grin.model.Text;
import grin.source.CatalogueEntry;
import grin.source.CatalogueParsers;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** What catalogues hold: PineStore's list, unicornpkg's tables, and the file map that a lock keeps of a table. */
final class CatalogueTargets {
    private static final String PROJECTS = """
            {"projects":[{"id":1,"name":"Maze 3D!","description_short":"A maze","tags":["fun"],\
            "install_command":"wget run https://a.example/i.lua x"},{"project":{"id":2,"name":"maze-3d","tags":5}},\
            {"id":3,"name":"..","visible":true}]}""";
    private static final String TABLE = """
            local p = {desc = "Digs", version = "1.2", pkgType = "com.github", rel = {depends = {"sha"}}}
            p.instdat = {repo_owner = "ann", repo_name = "dig", repo_ref = "v" .. p.version, filemaps = {}}
            p.instdat.filemaps["src/dig.lua"] = "/lib/dig.lua"
            return p""";
    private static final String DOWNLOAD = """
            {"kind":"source","fileMap":{"files":{"lib/a.lua":"data:,1"},"needs":["unicornpkg:b"],"text":true}}""";

    /** The list is parsed by a module whose other imports need a computer. */
    private static final String PROJECT_NAMES = """
            local realRequire = require
            require = function(name)
                return not (name:find("^source") or name:find("^installer")) and realRequire(name) or {}
            end
            local pinestore = realRequire("catalogue.pinestore")
            require = realRequire
            local names = {}
            for index, entry in ipairs(pinestore.parse(input)) do
                names[index] = entry.name
            end
            return table.concat(names, " ")
            """;

    /** Returns every path of a table that was accepted, a line each. */
    private static final String TABLE_PATHS = """
            local sites = { github = "https://g", pastebin = "https://p", gitlab = "https://l", codeberg = "https://c" }
            local paths = {}
            for path, address in pairs(require("catalogue.unicorn_table").read(input, sites).files) do
                local isAllowed = address:find("^https?://[!-~]+$") or address:find("^data:,[!-~]+$")
                paths[#paths + 1] = path .. (isAllowed and "" or "/../" .. address)
            end
            return table.concat(paths, "\\n")
            """;

    private final BareLua lua;

    CatalogueTargets(BareLua lua) {
        this.lua = lua;
    }

    List<Target> all() {
        List<String> jsonWords = Stream.concat(FileTargets.JSON.stream(), words("\\n \\u001b - . @ : SPACE").stream())
                .toList();
        return List.of(
                new Target("pinestore", List.of(PROJECTS), jsonWords, this::projects),
                new Target(
                        "unicornpkg",
                        List.of(TABLE),
                        words(
                                "/ ../ . \\\\ \\n % {ref} {} ..p.desc SPACE nil true 1 ;p.rel=1; ;p=p.instdat; -- :upper()"),
                        this::table),
                new Target("fileMap", List.of(DOWNLOAD), jsonWords, CatalogueTargets::fileMap));
    }

    /** Every name can be typed, no text has a control character, and both engines find the same names. */
    private boolean projects(byte[] input) throws IOException {
        String java = answer(() -> {
            List<String> names = new ArrayList<>();
            for (CatalogueEntry entry : CatalogueParsers.projects(Fields.of(FileTargets.parse(input), "It"))) {
                same(
                        "its spec reads back as another",
                        entry.spec(),
                        Spec.parse(entry.spec().toString()));
                same("its text is not one line", Text.oneLine(entry.details()), entry.details());
                names.add(entry.name());
            }
            return String.join(" ", names);
        });
        String portable = lua.run(PROJECT_NAMES, input);
        // Lua cannot tell 1 from 1.0 or 1e0, which Java does not take for an id.
        boolean hasPlainNumbers = !TargetSupport.text(input).matches("(?s).*(\\d[.eE]|-0|\\d{14}).*");
        return isPlain(input)
                && FileTargets.isComparable(input)
                && hasPlainNumbers
                && agreeIfBothAnswer(java, portable);
    }

    /** A table is refused in words, or all its files stay inside the package and come from the web or the table. */
    private boolean table(byte[] input) {
        String paths = lua.run(TABLE_PATHS, input);
        same("a path leads outside", false, paths.matches("(?sm).*(^/|(^|/)\\.+(/|$)|\\\\).*"));
        return accepted(paths);
    }

    private static boolean fileMap(byte[] input) throws IOException {
        return accepted(answer(() -> {
            Download read = Download.read(Fields.of(FileTargets.parse(input), "It"));
            if (read != null) {
                Fields written = new Fields(new JsonObject());
                read.writeTo(written);
                same("it reads back as another", read, Download.read(written));
            }
            return read;
        }));
    }
}
