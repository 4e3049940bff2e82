package grin.embedding;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.eclipsesource.json.Json;
import com.eclipsesource.json.JsonValue;
import grin.kit.User;
import grin.model.InstallerLine;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** Everything that runs on Grin's own VM works when LuaJ is in a parent of Grin's class loader. */
class ParentLoaderTest {
    @AutoClose
    private static ModClassLoader mod;

    @AutoClose
    private final ModWorld world = new ModWorld();

    @BeforeAll
    static void separateLuaJFromGrin() throws IOException, ClassNotFoundException {
        mod = new ModClassLoader(List.of(ModClassLoader.LUAJ), ModClassLoader.CLASS_PATH);

        assertThat(mod.loadClass("org.luaj.vm2.LuaTable").getClassLoader()).isSameAs(mod.getParent());
        assertThat(mod.loadClass("org.luaj.vm2.Fields").getClassLoader()).isSameAs(mod);
    }

    private Object lua(String code) throws ReflectiveOperationException {
        return mod.call(LuaHost.class.getName(), "run", world.folder, code);
    }

    @Test
    void theVmStillAnswersAsTheGameDoes() throws IOException, ReflectiveOperationException {
        String cases = Files.readString(Path.of("src/test/resources/grin/vm/game-answers.json"), UTF_8);

        assertThat(Json.parse(cases).asArray()).isNotEmpty();
        for (JsonValue pair : Json.parse(cases).asArray()) {
            String code = pair.asArray().get(0).asString();
            assertThat(mod.call("grin.vm.LuaSnippets", "run", code))
                    .as(code)
                    .isEqualTo(pair.asArray().get(1).asString());
        }
    }

    @Test
    void aPrepareHookRuns() throws ReflectiveOperationException {
        world.releaseWithHook("ann/lib");

        assertThat(lua("assert(grin.install 'ann/lib') return require 'made'")).isEqualTo("42");
    }

    @Test
    void aHookWithASyntaxErrorFailsTheChange() throws ReflectiveOperationException {
        String manifest = "{\"scripts\": {\"prepare\": \"bad.lua\"}}";
        world.github.release("ann/bad", "1.0", "grin.json", manifest, "bad.lua", "\nx = = 1");

        assertThat(lua("return select(2, grin.install 'ann/bad') .. ' ' .. #grin.list()"))
                .asString()
                .contains("bad.lua:2:")
                .endsWith(" 0");
    }

    @Test
    void anInstallerRunsOnAnEmulatedComputerOnceItIsAllowed() throws ReflectiveOperationException {
        String address =
                world.github.web.file("/setup.lua", "local f = fs.open('made.txt', 'w') f.write(...) f.close()");
        String spec =
                InstallerLine.parse("wget run " + address + " here").toSpec().toString();

        assertThat(lua("return select(2, grin.install '" + spec + "')"))
                .asString()
                .contains("would run");
        assertThat(lua("return #assert(grin.install('" + spec + "', { yes = true })).added"))
                .isEqualTo("1");
        assertThat(world.computerFile("made.txt")).isEqualTo("here");
    }

    @Test
    void aSourceWrittenInLuaIsAsked() throws ReflectiveOperationException {
        User.write(world.folder, "grin/extensions/word.lua", """
                grin.registerSource({
                    match = "^word:",
                    versions = function() return { "1.0" } end,
                    fetch = function(spec) return { ["word.lua"] = ("return %q"):format(spec:sub(6)) } end,
                })
                """);

        assertThat(lua("assert(grin.install 'word:hello') return require 'word'"))
                .isEqualTo("hello");
    }
}
