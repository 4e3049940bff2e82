package grin.lua;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import grin.core.Grin;
import grin.disk.MemoryDisk;
import grin.kit.User;
import grin.model.InstallerLine;
import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.luaj.vm2.Globals;
import org.luaj.vm2.lib.jse.JsePlatform;

class EmbeddingTest {
    @AutoClose
    private final User user = new User();

    private final Globals globals = JsePlatform.standardGlobals();

    @BeforeEach
    void stockLuaOverADiskInMemory() {
        GrinTable.install(globals, user.library(new MemoryDisk()).build());
    }

    private String lua(String code) {
        return globals.load(code).call().tojstring();
    }

    @Test
    void theExampleCompilesAndRunsWithoutTheCommandLinesLibraries() throws IOException, InterruptedException {
        String greeting = User.read(Path.of("examples/greeting/lib/greeting.lua"));
        user.github.release("ann/greeting", "1.0", "lib/greeting.lua", greeting);
        user.github.release("ann/app", "1.0", "grin.json", "{\"dependencies\": \"ann/greeting\"}");
        String classPath = Stream.of(System.getProperty("java.class.path").split(File.pathSeparator))
                .filter(entry -> !entry.matches(".*(picocli|jline|test-classes).*"))
                .collect(Collectors.joining(File.pathSeparator));
        ProcessBuilder example = new ProcessBuilder(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:TieredStopAtLevel=1",
                "-cp",
                classPath,
                "examples/embedding/Embed.java",
                user.computer.toString(),
                "ann/app"));
        example.environment().remove("GITHUB_TOKEN");
        example.environment().putAll(user.environment);

        Process process = example.redirectErrorStream(true).start();
        String output = new String(process.getInputStream().readAllBytes(), UTF_8);

        assertThat(process.waitFor()).as(output).isZero();
        assertThat(output)
                .containsSubsequence(
                        "fetched ann/app",
                        "ann/greeting 1.0 is in grin/packages/ann/greeting/1.0",
                        "CONFLICT: ann/greeting 1.0 is still needed",
                        "removed [ann/app 1.0, ann/greeting 1.0]",
                        "2 packages",
                        "Hello, LuaJ!");
    }

    @Test
    void eachPackageRequiresTheVersionThatItResolvedTo() {
        user.github.release(
                "ann/num", "1.0", "lib/num/init.lua", "return require 'num.n'", "lib/num/n.lua", "return 1");
        user.github.release("ann/num", "2.0", "lib/num.lua", "return 2");
        user.github.release(
                "ann/old",
                "1.0",
                "init.lua",
                "return require('math').floor(require 'num') .. grin.require('ann/num', 'num')",
                "grin.json",
                "{\"dependencies\": \"ann/num@^1\"}");

        assertThat(lua("""
                assert(grin.install { "ann/old", "ann/num@2" })
                return table.concat({ require "old", require "num", grin.require("ann/num/1.0", "num") }, " ")
                """)).isEqualTo("11 2 1");
        assertThatThrownBy(() -> lua("require 'absent'")).hasMessageContaining("no installed package has 'absent'");
        assertThatThrownBy(() -> lua("grin.require('ann/num', 'x')")).hasMessageContaining("not found in ann/num/2.0");
    }

    @Test
    void apisLoadWithoutTheGamesGlobals() {
        user.github.release("ann/api", "1.0", "lib/broken.lua", "error('no')", "lib/shapes.lua", """
                local json = grin.getPackageAPI("Team-CC-Corp/Grin", "json")
                function describe() return __package .. " " .. json.decode('{"a": ["\\\\u00e9"]}').a[1] end
                """);

        assertThat(lua("""
                assert(grin.install "ann/api")
                assert(grin.getPackageAPI("ann/api", "broken") == false and describe == nil)
                assert(grin.require("Team-CC-Corp/Grin", "argparse").new())
                return grin.getPackageAPI("ann/api", "shapes").describe()
                """)).isEqualTo("ann/api/1.0 \u00e9");
    }

    @Test
    void anUpgradeLoadsTheNewModuleAndAFailureIsAValue() {
        user.github.release("ann/num", "1.0", "num.lua", "return 1");
        assertThat(lua("grin.install 'ann/num' return grin.require('ann/num', 'num')"))
                .isEqualTo("1");
        user.github.release("ann/num", "2.0", "num.lua", "return 2");

        assertThat(lua("grin.upgrade() return grin.require('ann/num', 'num')")).isEqualTo("2");
        assertThat(lua("return select(2, grin.install 'ann/gone')")).startsWith("ann/gone: ");
    }

    @Test
    void anInstallerThatNothingCanRunIsRefused() {
        String address = user.github.web.file("/setup.lua", "print('ran')");
        globals.set("spec", InstallerLine.parse("wget run " + address).toSpec().toString());

        assertThat(lua("return select(2, grin.install(spec, { yes = true }))")).contains("comes from an installer");
        assertThat(lua("return #grin.list()")).isEqualTo("0");
    }

    @Test
    void aHostsOwnHomeIgnoresTheUsersSettings() {
        user.has("mod/config.json", "{\"quota\": 1234}");

        Grin grin =
                Grin.builder(new MemoryDisk()).home(user.folder.resolve("mod")).build();

        assertThat(grin.quota()).isEqualTo(1234);
        assertThat(grin.config().home().cache()).isEqualTo(user.folder.resolve("mod/cache"));
    }
}
