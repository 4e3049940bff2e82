package grin.assemble;

import static grin.assemble.ProgramLinkerTest.library;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import grin.assemble.ModuleExports.Export;
import grin.assemble.PackPlan.Pack;
import grin.kit.Disks;
import grin.kit.Lua;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;

/** Packs a few made-up modules, and loads them with the real loader. */
class ModulePackerTest {
    private static final PackPlan PLAN = new PackPlan(List.of(
            new Pack("boot", "first", "format.inflate"), new Pack("a.pack", "second"), new Pack("b.pack", "*")));

    private static Map<String, LuaModule> modules(String third) throws IOException {
        Map<String, LuaModule> modules = library(
                "first",
                "local second = require('second') return { next = function() return second.word end }",
                "second",
                "local helper = require('helper') write('[second] ') return { word = 'two', helper = helper }",
                "helper",
                "return {}",
                "third",
                third);
        for (String name : List.of("format.inflate", "errors", "model.limits", "util.strings", "task")) {
            modules.put(name, real(name));
        }
        return modules;
    }

    private static LuaModule real(String name) throws IOException {
        return new LuaModule(
                name, Files.readString(Path.of("lua-api/lib", name.replace('.', '/') + ".lua"), ISO_8859_1));
    }

    private static Map<String, String> files(String third) throws IOException {
        Map<String, String> files = new TreeMap<>();
        Set<Export> usedOutside =
                Set.of(new Export("format.inflate", "raw"), new Export("third", "broken"), new Export("third", "a"));
        new ModulePacker(modules(third), PLAN, usedOutside, Set.of("secret", "quoted"))
                .files(LuaMinifier.minify("pack_reader", real("pack_reader").tokens))
                .forEach((name, text) -> files.put("home/lib/" + name, text));
        return files;
    }

    private static String run(Map<String, String> files, String code) throws IOException {
        return runProgram(files, "local use = require('module_loader').new('home') " + code);
    }

    private static String runProgram(Map<String, String> files, String code) throws IOException {
        String program =
                ProgramLinker.link(new LuaModule("main", code), Map.of("module_loader", real("module_loader")));
        return Lua.run(Lua.computer(Disks.of(files)), program).output();
    }

    @Test
    void anImportGoesWithItsImporterUnlessItIsNamedElsewhere() throws IOException {
        Map<String, List<LuaModule>> packs = PLAN.assign(modules("return 3"));

        assertThat(packs.get("a.pack")).extracting(module -> module.name).containsExactly("second", "helper");
        assertThat(packs.get("b.pack")).extracting(module -> module.name).containsExactly("third");
    }

    @Test
    void anImportIsLoadedOnceAtItsFirstUseAndLaterPacksStayShut() throws IOException {
        Map<String, String> files = files("return 3");
        files.remove("home/lib/b.pack");

        assertThat(run(files, """
                        local first = use("first")
                        write("before ")
                        print(first.next() .. " " .. tostring(use("second").helper == use("helper")))
                        """)).isEqualTo("before [second] two true");
    }

    @Test
    void anErrorNamesItsModuleAndTheLineOfItsFunction() throws IOException {
        String third = "local m = {} function m.fine() end function m.broken() error('oops') end return m";

        assertThat(run(files(third), "print(select(2, pcall(use('third').broken)))"))
                .isEqualTo("third:2: oops");
        assertThat(run(files(third), "print(select(2, pcall(use, 'fourth')))")).endsWith("Grin has no module fourth");
    }

    @Test
    void aPackThatIsCutOrFromAnotherBuildIsRefused() throws IOException {
        for (String pack : List.of(
                files("return 4").get("home/lib/b.pack"),
                files("return 3").get("home/lib/b.pack").substring(0, 10))) {
            Map<String, String> files = files("return 3");
            files.put("home/lib/b.pack", pack);

            assertThat(run(files, "print(select(2, pcall(use, 'third')))")).contains("Grin was replaced or damaged");
        }
    }

    @Test
    void runningOutOfTimeWhileAPackIsOpenedIsNotCalledDamage() throws IOException {
        assertThat(run(files("return 3"), """
                        _G.grin = { _inflatePack = function() error("Too long without yielding", 0) end }
                        print(select(2, pcall(use, "third")))
                        _G.grin = nil
                        print(use("third"))
                        """)).isEqualTo("Too long without yielding\n3");
    }

    @Test
    void anExportIsRenamedUnlessItIsUsedOutside() throws IOException {
        String third = "local m = {} m.inner = 1 function m.a() return m.inner + require('third').inner end return m";

        assertThat(run(files(third), "local m = use('third') print(m.a() .. ' ' .. tostring(m.inner) .. ' ' .. m.b)"))
                .isEqualTo("2 nil 1");
    }

    @Test
    void aModuleThatCanBeReachedByValueKeepsItsNames() throws IOException {
        for (String use : List.of("m[...]", "pairs(m)", "m:inner()", "pcall(require, 'third')")) {
            String third = "local m = {} m.inner = 1 function m.other(...) return " + use + " end return m";

            assertThat(run(files(third), "print(use('third').inner)")).as(use).isEqualTo("1");
        }
    }

    @Test
    void aPrivateFieldGetsAnUnusedNameUnlessAStringHasIt() throws IOException {
        String third = """
                local t = { secret = 1, quoted = 2, a = 4, plain = 8 }
                return { sum = t.secret + t["quoted"] + t.a + t.plain, table = t }
                """;

        assertThat(run(files(third), """
                        local third = use("third")
                        print(third.sum .. " " .. tostring(third.table.secret) .. " " .. third.table.plain)
                        """)).isEqualTo("15 nil 8");
    }

    @Test
    void aFirstFileThatIsCutOrOverwrittenIsRefused() throws IOException {
        Map<String, String> files = files("return 3");
        String boot = files.get("home/lib/boot");
        for (String damaged : List.of("", boot.substring(0, 100), boot.substring(0, boot.indexOf(0) + 5), "?" + boot)) {
            files.put("home/lib/boot", damaged);

            assertThat(runProgram(files, "print(select(2, pcall(require('module_loader').new, 'home')))"))
                    .contains("Grin was replaced or damaged");
        }
    }

    @Test
    void stringsOfEverySpellingComeBackAsTheyWere() throws IOException {
        String third = """
                return { "", "it's", 'a\\'"', "\\\\", "x\\
                y", [[
                "q]], [=[]]"]=], "$1\\"", "[[" }
                """;

        assertThat(run(files(third), "print((table.concat(use('third'), '|'):gsub('%c', string.byte)))"))
                .isEqualTo("|it's|a'\"|\\|x10y|\"q|]]\"|$1\"|[[");
    }

    @Test
    void whatCouldNotBeLoadedFailsTheBuild() {
        assertThatThrownBy(() -> files("return function()\nreturn require('typo') end"))
                .hasMessage("third:2: the module typo is not in lua-api/lib");
        assertThatThrownBy(() -> files("return '\351'")).hasMessageStartingWith("third:1: write bytes outside ASCII");
        assertThatThrownBy(() -> PLAN.assign(Map.of())).hasMessageContaining("names the module first");
    }
}
