package grin.server;

import static org.assertj.core.api.Assertions.assertThat;

import grin.kit.User;
import grin.kit.WebServer;
import java.nio.file.Path;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class MirrorTest {
    @AutoClose
    private final User user = new User();

    @AutoClose
    private final WebServer server = new WebServer();

    private final Path mirror = user.folder.resolve("mirror");

    @BeforeEach
    void anAppAndItsLibrary() {
        server.folder(mirror);
        user.github.release("Ann/Lib", "1.0", "lib/lib.lua", "return 'lib 1'");
        user.github.release(
                "ann/app",
                "1.0",
                "bin/app.lua",
                "print((require 'lib'))",
                "grin.json",
                "{\"description\": \"An app\", \"dependencies\": \"ann/lib@^1\"}");
    }

    /** From here on the user has the mirror, an empty cache, and no requests behind them. */
    private void startAfreshWith(Object place) {
        User.write(user.home, "config.json", "{\"servers\": [\"" + place + "\"]}");
        user.grin("remove", "--all");
        user.grin("cache", "clean");
        user.github.forgetRequests();
    }

    private String lock() {
        return User.read(user.computer.resolve("grin/grin.lock"));
    }

    @Test
    void anInstallFromAMirrorAsksGitHubNothingAndLocksTheSame() {
        user.grin("install", "ann/app");
        String fromGitHub = lock();
        assertThat(user.grin("mirror", "ann/app", "--out", "mirror")).contains("Mirrored Ann/Lib 1.0 (");

        for (Object place : new Object[] {server.url(), mirror}) {
            startAfreshWith(place);
            user.grin("install", "app");

            assertThat(lock()).isEqualTo(fromGitHub);
            assertThat(user.grin("search", "an app")).contains("ann/app");
            assertThat(user.github.requests()).isZero();
        }
    }

    @Test
    void mirroringAgainAddsNewReleasesEvenWhereThisMirrorIsConfigured() {
        user.grin("mirror", "ann/lib", "--out", "mirror");
        Map<String, String> before = User.files(mirror);
        assertThat(user.grin("mirror", "ann/lib", "--out", "mirror")).isEqualTo("Ann/Lib 1.0 is already mirrored.");
        assertThat(User.files(mirror)).isEqualTo(before);
        startAfreshWith(mirror);
        user.github.release("Ann/Lib", "2.0", "lib/lib.lua", "");
        user.github.release("Ann/Lib", "3.0", "lib/lib.lua", "3").asPrerelease();
        user.github.release("bob/lib", "1.0", "lib/lib.lua", "bob's");

        user.grin("mirror", "ann/lib", "ann/lib/3.0", "bob/lib", "--out", "mirror");

        startAfreshWith(mirror);
        user.grin("install", "lib", "ann/lib/1.0", "bob-lib");
        assertThat(user.installed()).containsExactly("Ann/Lib/1.0", "Ann/Lib/2.0", "bob/lib/1.0");
        assertThat(user.github.requests()).isZero();
    }

    @Test
    void aBuiltInNameKeepsItsPackageAndItsOptions() {
        user.github.release("bob/clamshell", "1.0", "a.lua", "");
        user.github.repository("Pyroxenium/Basalt").tag("v1.7", "Basalt/init.lua", "", "docs/a.md", "");
        user.grin("mirror", "bob/clamshell", "Pyroxenium/Basalt", "--out", "mirror");

        startAfreshWith(mirror);
        user.grin("install", "basalt", "bob-clamshell");

        assertThat(user.computer.resolve("grin/packages/Pyroxenium/Basalt/v1.7/docs"))
                .doesNotExist();
        assertThat(user.grin("search", "clamshell")).contains("Team-CC-Corp/ClamShell");
        assertThat(user.github.requests()).isZero();
    }

    @Test
    void aProjectsLockIsMirroredAtItsVersions() {
        user.grin("add", "ann/app");
        user.github.release("Ann/Lib", "1.5", "lib/lib.lua", "");

        assertThat(user.grin("mirror", "--out", "mirror"))
                .contains("Ann/Lib 1.0")
                .doesNotContain("1.5");

        startAfreshWith(server.url());
        user.grin("sync", "--frozen");
        assertThat(user.github.requests()).isZero();
    }

    @Test
    void aSourceArchiveIsCutDownToFitAFloppyAndServesNoOtherOptions() {
        byte[] film = new byte[300_000];
        new Random(1).nextBytes(film);
        user.github.repository("ann/ui").branch("main", "src/ui/a.lua", "a", "src/extra.lua", "e", "docs/film", film);
        user.grin("mirror", "ann/ui#main", "--export", "src", "--include", "ui/**", "--out", "mirror");
        assertThat(String.join("", User.files(mirror).values()).length()).isLessThan(5_000);

        startAfreshWith(mirror);
        user.grin("install", "ui");
        assertThat(user.packageFile("ann/ui/main/ui/a.lua")).isEqualTo("a");
        assertThat(user.github.requests()).isZero();

        user.grin("install", "ann/ui#main", "--export", "src", "--include", "*.lua");
        assertThat(user.packageFile("ann/ui/main/extra.lua")).isEqualTo("e");
    }

    @Test
    void everyKindOfSourceCanBeMirrored() {
        user.github.paste("Ab12", "print('paste')");
        user.github.repository("ann/deep").tag("v1", "grin.json", "{\"export\": \"src\"}", "src/d.lua", "d", "x", "");
        user.github.release("ann/old", "1.0", "o.lua", "");
        user.github.rename("ann/old", "ann/new");
        user.has("tool/grin.json", "{\"name\": \"us/tool\", \"version\": \"0.1\"}", "tool/tool.lua", "t");
        user.grin("mirror", "pastebin:Ab12", "ann/deep", "ann/old", "./tool", "--out", "mirror");

        startAfreshWith(server.url());
        user.grin("install", "pastebin:Ab12", "ann/deep", "ann/old", "us/tool");

        assertThat(user.installed())
                .contains("ann/deep/v1", "ann/new/1.0", "us/tool/0.1")
                .hasSize(4);
        assertThat(user.packageFile("ann/deep/v1/d.lua")).isEqualTo("d");
        assertThat(user.github.requests()).isZero();
    }

    @Test
    void aFailureLeavesTheFolderAsItWas() {
        assertThat(user.refused("mirror", "ann/app", "ann/gone", "--out", "mirror"))
                .contains("ann/gone");
        assertThat(user.grin("mirror", "ann/app", "--out", "mirror", "--dry-run"))
                .contains("Would mirror ann/app");
        assertThat(mirror).doesNotExist();

        user.has("mirror/index.json", "{\"title\": \"My site\"}");
        assertThat(user.refused("mirror", "ann/app", "--out", "mirror")).contains("index.json", "not a mirror's");
        assertThat(User.files(mirror)).containsOnlyKeys("index.json");
        assertThat(user.tries("mirror", "--out", "mirror").code()).isEqualTo(2);
    }

    private String installWithSetting(Object servers, String... flags) {
        return user.lua("""
                settings.set("grin.servers", "%s")
                local change, problem = grin.install("ann/app", { onMessage = function(text) print(text) end })
                if change then shell.run("app") else print(problem) end
                """.formatted(servers), flags);
    }

    @Test
    void theComputersSettingNamesAFolderOnItsDiskOrAnAllowedAddress() {
        user.grin("mirror", "ann/app", "--out", "mirror");
        user.grin("mirror", "ann/app", "--out", user.computer.resolve("disk/m").toString());
        user.grin("cache", "clean");
        user.github.forgetRequests();

        assertThat(installWithSetting("/none, /disk/m")).isEqualTo("lib 1");
        user.grin("remove", "--all");
        assertThat(installWithSetting(server.url(), "--allow-host", server.host()))
                .isEqualTo("lib 1");
        assertThat(user.github.requests()).isZero();
    }

    @Test
    void aStockComputerInstallsFromAnAddressOrAFloppyWithNoGitHubRequest() {
        user.github.repository("ann/ui").tag("v1", "ui/a.lua", "return 'a'", "docs/d", "");
        user.has("tool/grin.json", "{\"name\": \"us/tool\"}", "tool/tool.lua", "");
        for (Path out : new Path[] {mirror, user.computer.resolve("disk")}) {
            user.grin("mirror", "ann/app", "./tool", "--out", out.toString());
            user.grin("mirror", "ann/ui", "--include", "ui/**", "--out", out.toString());
        }
        user.grin("install", "ann/lib");
        user.github.forgetRequests();

        for (String place : new String[] {server.url(), "/disk"}) {
            user.grin("remove", "--all");
            assertThat(user.lua("""
                    settings.set("grin.servers", "%s")
                    assert(grin.install { "ann/app", "ui", "us/tool" })
                    print(grin.engine, (require "ui.a"))
                    shell.run("app")
                    """.formatted(place), "--stock", "--allow-host", server.host()))
                    .matches("portable\\s+a\nlib 1");
        }
        assertThat(user.github.requests()).isZero();
    }

    @Test
    void theComputersSettingReachesNoPrivateAddressAndNoHostFolder() {
        user.has("secret/grin.json", "{\"name\": \"ann/app\"}", "secret/app.lua", "print('secret')");
        user.grin("mirror", "./secret", "--out", "mirror");
        user.github.requestsLeft(0);
        user.github.hasRefsAndPages = false;

        String servers = String.join(",", server.url(), mirror.toString(), "file:" + mirror, "../../work/mirror");
        assertThat(installWithSetting(servers)).contains("was passed over").doesNotContain("secret");
        assertThat(server.requests()).isEmpty();
        assertThat(user.installed()).isEmpty();
    }
}
