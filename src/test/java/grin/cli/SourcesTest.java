package grin.cli;

import static grin.kit.Archives.tarGz;
import static grin.kit.Archives.zip;
import static java.nio.charset.StandardCharsets.UTF_16;
import static org.assertj.core.api.Assertions.assertThat;

import grin.kit.Fault;
import grin.kit.GitServer;
import grin.kit.Manual;
import grin.kit.User;
import grin.kit.WebServer;
import java.util.List;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class SourcesTest {
    @AutoClose
    final User user = new User();

    @AutoClose
    final WebServer site = new WebServer();

    @BeforeEach
    void publish() {
        user.github.release("ann/ui", "1.0", "lib/ui.lua", "return 1");
        user.github.release("ann/ui", "2.0", "lib/ui.lua", "return 2");
        user.github.repository("ann/farm").branch("main", "farm.lua", "print('farm')", "tools/sow.lua", "print('sow')");
        user.github.paste("Ab12Cd34", "print('quarry')\n");
        user.github.gist("5c1f0e7a", "clock.lua", "print('clock')", "notes.txt", "");
        new GitServer(site, "/ann/lift.git").commit("main", "bin/lift.lua", "print('lift')");
        site.file("/dig.lua", "turtle.dig()\n");
        site.file("/sounds.tar.gz", tarGz("sounds/bell.dfpwm", "ding"));
        site.file("/libs/compass@1.2/meta", "ext:lua");
        site.file("/libs/compass@1.2/compass@1.2.lua", "return {}");
        site.file("/shop/radar-lite-3.1.zip", zip("radar.lua", "print('radar')"));
        site.file("/forge/ann/maze/archive/next.zip", zip("maze/maze.lua", "print('maze')"));
        site.file("/index.json", "{\"packages\": {\"buttons\": {\"from\": \"ann/ui\"}}}");
    }

    @Test
    void theManualsExamplesWorkAndWhatTheyInstallRuns() {
        Manual.follow("docs/reference/sources.md", user, page -> page.replace("https://example.org", site.url()));

        List<String> programs = List.of("farm", "sow", "quarry", "clock", "lift", "radar", "maze");
        assertThat(user.lua("for name in ('" + String.join(" ", programs) + "'):gmatch('%S+') do shell.run(name) end")
                        .lines())
                .containsExactlyElementsOf(programs);
    }

    @Test
    void aValueInPiclsSettingsMayBeQuotedOrEmpty() {
        user.has("picl.conf", "url: \"" + site.url() + "/libs\"\noutput_folder:\n");

        user.grin("get", "compass@1.2");

        assertThat(user.folder.resolve("libs/compass@1.2.lua")).hasContent("return {}");
    }

    @Test
    void piclsShortFlagsNameTheServerAndTheFolder() {
        user.grin("get", "-u", site.url() + "/libs", "-o", "vendor", "compass@1.2");

        assertThat(user.folder.resolve("vendor/compass@1.2.lua")).hasContent("return {}");
    }

    @Test
    void aProjectsLockBringsEverySourceBackWithoutTheApi() {
        user.has(user.home + "/config.json", """
                {"servers": ["SITE/libs"], "rules": {"shop": "SITE/shop/{name}-lite-{version}.zip"}}""".replace("SITE", site.url()));
        user.has("grin.json", """
                {"dependencies": ["ann/ui", "ann/farm#main:tools/sow.lua", "pastebin:Ab12Cd34", "compass@1.2", "shop:radar@3.1",
                                  "SITE/dig.lua", "git+SITE/ann/lift.git"]}""".replace("SITE", site.url()));
        user.grin("sync");
        user.grin("cache", "clean");
        user.github.forgetRequests();

        user.grin("sync", "--frozen", "--computer", "second");
        user.grin("sync", "--frozen", "--offline", "--computer", "third");

        assertThat(user.installed()).hasSize(7);
        assertThat(user.github.apiRequests()).isZero();
        for (String other : List.of("second", "third")) {
            assertThat(User.files(user.folder.resolve(other + "/grin/packages")))
                    .containsKeys("server/compass/1.2/compass.lua", "git/lift/HEAD/bin/lift.lua")
                    .allSatisfy((path, contents) -> assertThat(User.files(user.computer.resolve("grin/packages")))
                            .containsEntry(path, contents));
        }
    }

    @Test
    void theUsersOwnIndexMayNameAFolder() {
        user.has("team/index.json", "{\"packages\": {\"tool\": {\"from\": \"./tool\"}}}", "team/tool/a.lua", "");
        user.has(
                user.home + "/config.json",
                "{\"indexes\": [\"" + user.folder.resolve("team").toString().replace('\\', '/') + "\"]}");

        user.grin("install", "tool");

        assertThat(user.installed()).containsExactly("local/tool/local");
    }

    @Test
    void getSavesAnArchiveAsItIsAndRemovesOnlyThatVersion() {
        byte[] jar = zip("A.class", "");
        site.file("/libs/a@1.2/meta", "ext:jar");
        site.file("/libs/a@1.2/a@1.2.jar", jar);
        user.has("other.conf", ("# Saved on Windows\r\nurl: " + site.url() + "/libs\r\n").getBytes(UTF_16));
        user.has("libs/a@1.2.3", "", "libs/a@1.2.3.jar", "");

        user.grin("get", "a@1.2", "--config", "other.conf");
        assertThat(user.folder.resolve("libs/a@1.2.jar")).hasBinaryContent(jar);

        user.grin("get", "--remove", "a@1.2");
        assertThat(User.files(user.folder.resolve("libs"))).containsOnlyKeys("a@1.2.3", "a@1.2.3.jar");
    }

    @Test
    void getSaysWhatIsWrongAndSavesNothing() {
        String base = site.url() + "/libs";
        site.fail("compass@1.2.lua", Fault.HTML_PAGE);

        assertThat(user.refused("get", "compass@1.2", "--url", base)).contains("an HTML page");
        assertThat(user.refused("get", "compass@1.2", "--url", base, "--sha256", "0".repeat(64)))
                .contains("expected 0000");
        assertThat(user.refused("get", "compass@9", "--url", base)).contains("compass@9", "no meta file");
        assertThat(user.refused("get", "compass", "--url", base)).contains("needs a version");
        assertThat(user.refused("get", "compass@1.2")).contains("--url BASE");
        assertThat(user.refused("get", "compass@1.2", "--config", "none")).contains("no file");
        assertThat(user.refused("get", "compass@1.2", "--remove")).contains("is not in");
        assertThat(user.tries("get", "ann/ui").code()).isEqualTo(2);
        assertThat(user.folder).isEmptyDirectory();
    }
}
