package grin.fuzz;

import static grin.fuzz.TargetSupport.agree;
import static grin.fuzz.TargetSupport.answer;
import static grin.fuzz.TargetSupport.isPlainLines;
import static grin.fuzz.TargetSupport.text;
import static grin.fuzz.TargetSupport.words;
import static java.nio.charset.StandardCharsets.ISO_8859_1;

import grin.archive.Tree;
import grin.infer.CodeReadings;
import grin.infer.LayoutInference;
import grin.model.Download;
import grin.model.Manifest;
import grin.model.Options;
import grin.model.PackageName;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** What inference reads, on both engines: Lua code, {@code .gitmodules}, and a whole repository. */
final class InferenceTargets {
    private static final List<String> LUA_WORDS = words("\" ' -- [[ ]] [=[ ]=] \\ \n \r SPACE ( ) , .. / . require"
            + " return function end if do local fs.list dir ../ lib/ .lua");

    /** A file of a repository is a line {@code @PATH} and what follows it. The paths here need no cleaning. */
    private static final Pattern FILE = Pattern.compile("@([^\n]*)\n([^@]*)");

    private static final Pattern CLEAN_PATH = Pattern.compile("([\\w-]{1,20}/){0,4}[\\w-]{1,20}(\\.\\w{1,5}){0,2}");

    private static final String GITMODULES = """
            [submodule "a"]
              path = lib/a
              url = https://github.com/bo/a.git
            [submodule "b"]
              path="b"
              url = ../b
            [submodule]
            path = c
            url = git@github.com:bo/c/
            """;
    private static final String PROGRAM = """
            @app.lua
            os.loadAPI('lib/f') print(require('/gui/x'))
            @lib/f.lua
            function f() end
            @gui/x.lua
            return {}
            @docs/a.png
            @startup
            shell.run('app')
            """;
    private static final String LIBRARY = """
            @src/app/init.lua
            return require('app.b')
            @src/app/b.lua
            return fs.list('/res')
            @res/a.nfp
            @install.lua
            print(1)
            @tests/t.lua
            @bin/go
            print()
            """;

    private static final String READINGS = """
            local scanner, traits, lines = require("infer.code_scanner"), require("infer.code_traits"), {}
            for index, it in ipairs(scanner.literals(input)) do
                lines[index] = ("%s %s %s %s %d %s"):format(it.text, it.use, it.isPrefix, it.namesFolder,
                    it.position - 1, not not traits.isConditional(input, it.position))
            end
            lines[#lines + 1] = ("%s %s %s %s %s"):format(not not traits.returnsValue(input),
                not not traits.onlyDefinesFunctions(input), not not traits.replacesLoaders(input),
                not not traits.needsPreprocessor(input), not not traits.clearsDisk(input))
            return table.concat(lines, "\\n") .. "\\n" .. scanner.bareCode(input, #input + 1)
            """;
    private static final String SUBMODULES = """
            local code = require("infer.package_code").new(require("format.entries").ofAll({ [".gitmodules"] = input }))
            return table.concat(require("util.lists").map(require("infer.submodules").missingFrom(code, "ann/app"),
                function(it) return it.folder .. " " .. tostring(it.repository) end), "\\n")
            """;
    private static final String LAYOUT = PackageTargets.OUTLINE + """
            local files = {}
            for path, contents in input:gmatch("@([^\\n]*)\\n([^@]*)") do
                files[path] = contents
            end
            local fetched = { files = require("format.entries").ofAll(files), download = { kind = "source" },
                manifest = require("model.manifest").check({}) }
            local layout = require("infer.layout_inference").new({ name = "ann/app", fetched = fetched, options = {},
                recipe = {}, isForeign = function() end }).decide(false)
            return outline(require("model.package_layout").check(layout))
            """;

    private final BareLua lua;

    InferenceTargets(BareLua lua) {
        this.lua = lua;
    }

    List<Target> all() {
        return List.of(
                new Target(
                        "scanner",
                        List.of(
                                "local a = require('lib.a') -- 'b'\nif x then os.loadAPI(\"/api/c\") end\nreturn a\n",
                                "--[==[ \"a\" ]==] local dir = \"res/\" .. n\nfunction f()\n  pcall(require, 'd')\nend\n",
                                "--#include x\nfor _, f in ipairs(fs.list(\"/\")) do fs.delete(f) end s = [['a']]"),
                        LUA_WORDS,
                        this::scanner),
                new Target(
                        "gitmodules",
                        List.of(GITMODULES),
                        words("[ ] \" \n \r = / .. ../ .git SPACE path url # ; \\"),
                        this::gitmodules),
                new Target("inference", List.of(PROGRAM, LIBRARY), LUA_WORDS, this::inference));
    }

    private boolean scanner(byte[] input) {
        String java = CodeReadings.ofLua(text(input));
        String portable = lua.run(READINGS, input);
        return isPlainLines(input) && agree(java, portable);
    }

    private boolean gitmodules(byte[] input) {
        String java = CodeReadings.ofGitmodules(text(input));
        String portable = lua.run(SUBMODULES, input);
        return isPlainLines(input) && agree(java, portable) && !java.isEmpty();
    }

    private boolean inference(byte[] input) throws IOException {
        Map<String, byte[]> files = new HashMap<>();
        for (Matcher file = FILE.matcher(text(input)); file.find(); ) {
            String path = file.group(1);
            if (!CLEAN_PATH.matcher(path).matches()
                    || files.keySet().stream().anyMatch(other -> collide(path, other))) {
                return false;
            }
            files.put(path, file.group(2).getBytes(ISO_8859_1));
        }
        if (files.isEmpty() || files.containsKey(Manifest.FILE)) {
            return false;
        }
        LayoutInference.Subject subject = new LayoutInference.Subject(
                PackageName.parse("ann/app"),
                Download.Kind.SOURCE,
                Tree.of(files),
                Manifest.EMPTY,
                Options.NONE,
                Options.NONE);
        String java = answer(() -> FileTargets.outline(new LayoutInference(subject, name -> false)
                .decide(false)
                .layout()
                .toJson()));
        String portable = lua.run(LAYOUT, input);
        return isPlainLines(input) && agree(java, portable);
    }

    /** An archive is refused before inference if one path is, or lies inside, another but for letter case. */
    private static boolean collide(String a, String b) {
        return (a + "/").regionMatches(true, 0, b + "/", 0, Math.min(a.length(), b.length()) + 1);
    }
}
