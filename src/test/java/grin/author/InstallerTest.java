package grin.author;

import static org.assertj.core.api.Assertions.assertThat;

import grin.kit.StandInGitHub;
import grin.kit.User;
import java.util.Random;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class InstallerTest {
    @AutoClose
    final User user = new User();

    @BeforeEach
    void anAppUsesALibrary() {
        Players.letDownload(user);
        user.github.release("u/loud", "1.0", "lib/loud.lua", "return string.upper");
        user.github.release("u/kit", "1.0", "lib/kit.lua", "return {}");
        user.github.repository("ann/app").branch("main", "README", "");
        user.grin("init", "--name", "ann/app");
        user.grin("add", "u/loud");
        user.has("bin/app.lua", "print(require('loud')(require('app').greeting(...)))");
    }

    /** Hands the installer to a player. */
    private void deliver(UnaryOperator<String> journey) {
        String script = User.read(user.folder.resolve("dist/install.lua"));
        assertThat(script).isASCII().doesNotContain(StandInGitHub.TOKEN, user.top.toString());
        User.write(user.computer, "install.lua", journey.apply(script));
        user.github.forgetRequests();
    }

    @Test
    void fromAnEmptyFolderToAStockComputer() {
        user.environment.put("GITHUB_TOKEN", StandInGitHub.TOKEN);
        user.grin("add", "--dev", "u/kit");
        assertThat(user.grin("test")).endsWith("1 passed, 0 failed");
        user.grin("pack");
        user.grin("publish");
        assertThat(user.succeeds("installer"))
                .satisfies(result -> assertThat(result.out()).contains("pastebin run CODE"))
                .satisfies(result -> assertThat(result.err()).doesNotContain("carries"));
        user.github.release("u/loud", "1.1", "lib/loud.lua", "error('not the locked version')");
        user.github.paste(
                "Ab12Cd34", User.read(user.folder.resolve("dist/install.lua")).replace("\n", "\r\n"));
        user.environment.remove("GITHUB_TOKEN");
        user.github.forgetRequests();

        assertThat(user.grin("run", "--stock", "pastebin", "run", "Ab12Cd34"))
                .contains("ann/app 0.1.0 is installed. Type: app");

        assertThat(user.github.apiRequests()).isZero();
        assertThat(user.installed()).containsExactly("ann/app/0.1.0", "u/loud/1.0");
        assertThat(user.grin("run", "--stock", "app", "Bo")).isEqualTo("HELLO, BO!");
    }

    @Test
    void anUnpublishedProjectIsCarriedAndLaterFollowsItsReleases() {
        assertThat(user.succeeds("installer").err()).contains("ann/app 0.1.0 is not published");
        deliver(script -> script);
        assertThat(user.lua("shell.run('install.lua') shell.run('app')", "--stock"))
                .endsWith("HELLO, WORLD!");

        user.github.release("ann/app", "0.2.0", "bin/app.lua", "print('newer')");
        user.grin("run", "--stock", "grin-get", "upgrade");

        assertThat(user.installed()).containsExactly("ann/app/0.2.0");
    }

    @Test
    void embeddedItNeedsNoHttpAndKeepsEveryByte() {
        byte[] everyByte = new byte[256];
        for (int i = 0; i < everyByte.length; i++) {
            everyByte[i] = (byte) i;
        }
        user.github.repository("u/src").tag("2.0", "grin.json", "{\"export\": \"src\"}", "src/deep.lua", "return 1");
        user.has("../near/near.lua", "return 2", "all ]] 'bytes'.bin", everyByte);
        user.has("grin.json", """
                {"name": "app", "version": "1 ]] \\"\\n\u00e9", "dependencies": ["u/loud", "u/src", "../near"], "ignore": ".*"}
                """);
        user.grin("installer", "--embed");
        deliver(script -> script.replace("\n", "\r\n"));

        user.grin("run", "--stock", "--offline", "install.lua");

        assertThat(user.github.requests()).isZero();
        assertThat(user.lua("""
                        local file = fs.open(grin.getFromPackage("local/app", "all ]] 'bytes'.bin"), "rb")
                        for byte = 0, 255 do assert(file.read() == byte) end
                        print(require("deep") + require("near") + #grin.verify() + #assert(grin.upgrade()).added)
                        """, "--stock")).isEqualTo("3");
    }

    @Test
    void aLaterInstallerReplacesTheEarlierVersionAndRunsItsHookAndStartup() {
        user.grin("installer");
        deliver(script -> script);
        user.grin("run", "--stock", "install.lua");
        user.has("setup.lua", "print('prepared')", "bin/startup.lua", "print('started')");
        user.has("grin.json", "{\"name\": \"ann/app\", \"version\": \"2\", \"scripts\": {\"prepare\": \"setup.lua\"}}");
        user.grin("installer");
        deliver(script -> script);

        assertThat(user.grin("run", "--stock", "install.lua"))
                .containsSubsequence("prepared", "2 is installed", "started");
        assertThat(user.installed()).containsExactly("ann/app/2");
    }

    @Test
    void aChangedDownloadIsRefused() {
        String url = user.github.web.file("/extra.lua", "return 1");
        user.grin("add", url);
        user.grin("installer");
        deliver(script -> script);
        user.github.web.file("/extra.lua", "return 2");

        User.Result result = user.tries("run", "--stock", "install.lua");

        assertThat(result.code()).isOne();
        assertThat(result.err()).contains("url/extra", "SHA-256");
        assertThat(user.installed()).isEmpty();
    }

    @Test
    void withHttpOffItSaysSoBeforeItWritesAnything() {
        user.grin("installer");
        deliver(script -> script);

        assertThat(user.refused("run", "--stock", "--offline", "install.lua")).contains("--embed");
    }

    @Test
    void aPrivateDependencyIsCarriedAndTheJavaCoreRunsItToo() {
        user.github.repository("u/loud").makePrivate();
        user.environment.put("GITHUB_TOKEN", StandInGitHub.TOKEN);
        assertThat(user.succeeds("installer").err()).contains("Players cannot download u/loud 1.0");
        user.environment.remove("GITHUB_TOKEN");
        deliver(script -> script);

        assertThat(user.lua("assert(shell.run('install.lua')) shell.run('app')"))
                .endsWith("HELLO, WORLD!");
    }

    @Test
    void itWarnsPastPastebinsLimitAndReplacesNoSource() {
        byte[] noise = new byte[400_000];
        new Random(1).nextBytes(noise);
        user.has("noise.bin", noise);

        User.Result result = user.succeeds("installer", "--embed");

        assertThat(result.err()).contains("Pastebin's limit");
        assertThat(result.out()).contains("wget run");
        assertThat(user.refused("installer", "--out", "bin/app.lua")).contains("Grin did not make it");
    }
}
