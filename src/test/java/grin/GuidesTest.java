package grin;

import static org.assertj.core.api.Assertions.assertThat;

import com.eclipsesource.json.JsonObject;
import grin.disk.ResourceDisk;
import grin.kit.Manual;
import grin.kit.StandInGitHub;
import grin.kit.User;
import grin.kit.WebServer;
import grin.model.Json;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/**
 * Follows the README and each guide as its reader would. The guides name real repositories, which tests cannot reach.
 * Small ones of the same shape take their place, with no manifest and no release.
 */
class GuidesTest {
    @AutoClose
    private final User user = new User();

    @AutoClose
    private final WebServer site = new WebServer();

    @BeforeEach
    void theGuidesRepositories() throws IOException {
        user.github
                .repository("Minater247/CCVim")
                .branch(
                        "main",
                        "vim.lua",
                        "print(require('/vim/lib/about'))",
                        "lib/about.lua",
                        "return 'CCVIM - ComputerCraft Vi IMproved 0.733 (2022-05-19)'");
        user.github.repository("rxi/lume").tag("v2.3.0", "lume.lua", """
                local lume = {}
                function lume.round(number) return math.floor(number + 0.5) end
                function lume.map(list, change)
                    local changed = {}
                    for index, item in ipairs(list) do changed[index] = change(item) end
                    return changed
                end
                return lume
                """);
        user.github
                .repository("OWNER/REPO")
                .release("v1")
                .asset("grin-get.lua", new ResourceDisk("grin/installers").read("grin-get.lua"));
        // An emulated computer may reach GitHub's storage host, but not the stand-in's, which is on loopback.
        User.write(
                user.home,
                "config.json",
                new JsonObject()
                        .set("allowHosts", Json.array(user.github.hosts()))
                        .toString());
    }

    private void follow(String page) {
        Manual.follow(page, user, text -> text.replace("https://github.com", user.github.web.url())
                .replace("https://example.org", site.url())
                .replace("http://192.168.1.10:8080", site.url()));
    }

    @Test
    void theReadmeShowsWhatGrinDoes() {
        follow("README.md");
    }

    @Test
    void aPlayerGoesFromOneLineToARunningProgram() {
        site.file("/clock/install.lua", "local file = fs.open('clock.lua', 'w') file.write('print(1)') file.close()");

        follow("docs/guides/players.md");
    }

    @Test
    void aTerminalRunsSoftwareWithoutTheGame() {
        follow("docs/guides/terminal.md");
    }

    @Test
    void anAuthorGoesFromAnEmptyFolderToAPublishedRelease() {
        user.github.repository("ann/greeter").branch("main", "README", "");
        user.environment.put("GITHUB_TOKEN", StandInGitHub.TOKEN);

        follow("docs/guides/authors.md");
        // The reference goes on with the guide's project.
        follow("docs/reference/projects.md");
    }

    @Test
    void anAdminGoesFromNothingToAMirror() {
        site.folder(user.folder.resolve("mirror"));
        user.has("world/computercraft/ids.json", "{\"computer\": 3}", "world/computercraft/computer/3/notes", "");

        follow("docs/guides/servers.md");
    }

    @Test
    void aTerminalInstallsFromAMirrorInAFolder() {
        follow("docs/reference/servers.md");
    }

    /** {@code RelocatedJarsIT} compiles and runs that example. */
    @Test
    void theModDevelopersCodeIsThatOfTheExample() {
        String example = String.join("", User.files(Path.of("examples/mod/src")).values())
                + User.read(Path.of("examples/mod/program.lua"))
                + User.read(Path.of("examples/mod/pom.xml")).replaceAll("<!--.*-->", "");
        List<String> blocks = Pattern.compile("(?s)```(?:java|lua|xml)\n(.*?)```")
                .matcher(User.read(Path.of("docs/guides/mods.md")))
                .results()
                .map(block -> block.group(1))
                .toList();

        assertThat(blocks).isNotEmpty().allSatisfy(block -> assertThat(example).containsIgnoringWhitespaces(block));
    }
}
