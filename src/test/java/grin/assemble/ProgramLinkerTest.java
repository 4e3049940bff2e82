package grin.assemble;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import grin.kit.Lua;
import java.util.Map;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;

class ProgramLinkerTest {
    private static final String SHAPES = """
            local SIDES = 4
            local shapes = {}
            local function unusedHelper() return "dead helper" end
            function shapes.perimeter(side) return SIDES * side end
            function shapes.neverCalled() return unusedHelper(), require("heavy"), require(shapes.name) end
            shapes.name = "dead constant"
            return shapes
            """;

    /** Takes the program, then each module's name and source. */
    private static String link(String program, String... modules) {
        return ProgramLinker.link(new LuaModule("main", program), library(modules));
    }

    static Map<String, LuaModule> library(String... namesAndSources) {
        Map<String, LuaModule> library = new TreeMap<>();
        for (int i = 0; i < namesAndSources.length; i += 2) {
            library.put(namesAndSources[i], new LuaModule(namesAndSources[i], namesAndSources[i + 1]));
        }
        return library;
    }

    @Test
    void leavesOutWhatTheProgramCannotReachAndShortensExports() {
        String linked = link("local other = require('shapes') print(other.perimeter(2))", "shapes", SHAPES);

        assertThat(linked).doesNotContain("dead", "perimeter", "require").contains("4*");
        assertThat(Lua.output(linked)).isEqualTo("8");
    }

    @Test
    void aModuleThatIsUsedAsAValueStaysWhole() {
        String module = "local m = {} function m.first() return 1 end function m.second() return 2 end return m";
        for (String use :
                new String[] {"m['sec' .. 'ond']()", "(function(t) return t.second() end)(m)", "m:second()"}) {
            assertThat(Lua.output(link("local m = require('m') print(m.first() + " + use + ")", "m", module)))
                    .as(use)
                    .isEqualTo("3");
        }
    }

    @Test
    void keepsWhatLoadingDoesAndModulesOfOtherForms() {
        String linked = link(
                "print(require('early').value, require('literal').value)",
                "early",
                "local m = {} local unused = write('loaded ') if m then return { value = 1 } end return m",
                "literal",
                "return { value = require('early').value + 1 }");

        assertThat(Lua.output(linked)).matches("loaded 1\\s2");
    }

    @Test
    void aModuleLoadsAfterWhatItImportsAlsoInACycle() {
        String linked = link(
                "print(require('a').run())",
                "a",
                "local a = {} function a.run() return require('b').value end a.base = 1 return a",
                "b",
                "local a = require('a') local b = {} local function f() return a.base end b.value = f() + 1 return b");

        assertThat(Lua.output(linked)).isEqualTo("2");
    }

    @Test
    void foldsOnlyConstantsThatAreNeverAssignedOrHidden() {
        String linked = link("""
                local FIXED = 1
                local CHANGED = 2
                local function change(FIXED) CHANGED = FIXED end
                change(5)
                print(FIXED .. CHANGED .. ({ FIXED = "x" }).FIXED .. "FIXED")
                """);

        assertThat(Lua.output(linked)).isEqualTo("15xFIXED");
    }

    @Test
    void aRequireThatCannotBeFollowedFailsTheBuild() {
        assertThatThrownBy(() -> link("require('shapes').neverCalled()", "shapes", SHAPES))
                .hasMessage("shapes:5: a one-file program has no module heavy");
        assertThatThrownBy(() -> link("\nrequire(...)")).hasMessageStartingWith("main:2: a one-file program reaches");
    }

    @Test
    void aSelfExpandingProgramIsShorterAndDoesTheSameWithAnyLineEndings() {
        String program = "local text = ... or ''\n" + "text = text .. (' `# ]=] ]] %1 `'):upper()\n".repeat(50)
                + "print(text == (' `# ]=] ]] %1 `'):rep(50), shell ~= nil)";

        String wrapped = SelfExpandingProgram.of("test", program);

        assertThat(wrapped.length()).isLessThan(program.length() * 2 / 3);
        assertThat(Lua.output(wrapped.replace("\n", "\r\n"))).matches("true\\strue");
    }
}
