package grin.cli;

import static org.assertj.core.api.Assertions.assertThat;

import grin.kit.Archives;
import grin.kit.StandInGitHub;
import grin.kit.User;
import grin.kit.WebServer;
import java.io.IOException;
import java.nio.file.Files;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class TrustTest {
    @AutoClose
    private final User user = new User();

    @AutoClose
    private final WebServer intranet = new WebServer();

    private static String needs(String spec) {
        return "{\"dependencies\": [\"" + spec + "\"]}";
    }

    @Test
    void aDownloadedManifestCannotNameAHostPath() {
        user.has("private/notes.lua", "");
        String folder = user.folder.resolve("private").toString();
        int number = 0;
        for (String spec : new String[] {folder, "file:" + folder, "../private", "git+file://" + folder}) {
            user.github.release("u/nosy", "1." + number++, "grin.json", needs(spec));
            assertThat(user.refused("install", "u/nosy")).contains("only a local folder");
        }
    }

    @Test
    void aDownloadedManifestReachesAPrivateHostOnlyIfAllowed() {
        user.github.release("u/app", "1", "grin.json", needs(intranet.file("/a.zip", Archives.zip("a.lua", ""))));
        assertThat(user.refused("install", "u/app")).contains("--allow-host");
        assertThat(intranet.requests()).isEmpty();
        user.grin("install", "u/app", "--allow-host", intranet.host());
    }

    @Test
    void whatAProgramWritesIntoTheComputersRequirementsIsNotTheUsersWord() {
        user.has("private/notes.lua", "");
        User.write(user.computer, "grin/grin.json", needs("file:" + user.folder.resolve("private")));
        assertThat(user.refused("sync")).contains("you have not named it");

        User.write(user.computer, "grin/grin.json", needs(intranet.file("/a.lua", "return 1")));
        user.refused("sync");
        assertThat(intranet.requests()).isEmpty();
    }

    @Test
    void aClonedProjectCannotTakeGrinsOwnConfiguration() throws IOException {
        user.grin("config", "set", "github.token", "secret");
        Files.createSymbolicLink(user.folder.resolve("innocent"), user.home);
        for (String path : new String[] {"../../home", "../../home/config.json", "../..", "../innocent"}) {
            user.has("cloned/grin.json", needs(path));
            assertThat(user.refused("sync", "cloned")).contains("Grin's own configuration");
            user.has("cloned/grin.json", "{\"files\": [{\"from\": \"" + path + "\", \"to\": \"out/\"}]}");
            assertThat(user.refused("sync", "cloned")).contains("Grin's own configuration");
        }

        user.has("cloned/grin.json", "{\"files\": [{\"from\": \"./a.lua\", \"to\": \"$GRIN_HOME/extensions/\"}]}");
        user.has("cloned/a.lua", "return 1");
        assertThat(user.refused("sync", "cloned", "--allow-outside")).contains("Grin's own configuration");
    }

    @Test
    void norCanItsLockOrALinkInsideIt() throws IOException {
        user.grin("config", "set", "github.token", "secret");
        user.has("cloned/grin.json", needs("./lib"), "cloned/lib/a.lua", "return 1");
        Files.createSymbolicLink(user.folder.resolve("cloned/lib/b.json"), user.home.resolve("config.json"));
        Files.createSymbolicLink(user.folder.resolve("cloned/lib/c"), user.home);
        user.tries("sync", "cloned");
        assertThat(User.files(user.computer).values()).noneMatch(contents -> contents.contains("\"secret\""));

        String lock = User.read(user.folder.resolve("cloned/grin.lock"));
        user.has("cloned/grin.lock", lock.replace("\"source\": \"./lib\"", "\"source\": \"../../home\""));
        user.tries("sync", "cloned", "--frozen", "--computer", "other");
        assertThat(User.files(user.folder.resolve("other")).keySet()).noneMatch(path -> path.endsWith("config.json"));
    }

    @Test
    void luaCannotInstallFromTheHost() {
        user.has("private/notes.lua", "");
        String folder = user.folder.resolve("private").toString();
        assertThat(user.lua("print(grin.install('file:" + folder + "')) print(grin.get('" + folder + "', 'x'))")
                        .lines())
                .hasSize(2)
                .allMatch(line -> line.startsWith("nil"));
    }

    @Test
    void aPrivateRepositoryInstallsAndTheTokenIsStoredNowhere() {
        user.github.release("u/secret", "1", "a.lua", "");
        user.github.repository("u/secret").makePrivate();
        assertThat(user.refused("install", "u/secret")).contains("private");

        user.environment.put("GITHUB_TOKEN", StandInGitHub.TOKEN);
        user.grin("install", "u/secret");
        assertThat(User.files(user.home).values()).noneMatch(text -> text.contains(StandInGitHub.TOKEN));
        assertThat(user.lua("print(settings.get('grin.github_token'))")).isEqualTo("nil");
    }

    @Test
    void aPackagesTextCannotSteerTheTerminal() {
        user.github.release("u/a", "1", "grin.json", "{\"description\": \"\\u001b[2Jhi\"}");
        user.grin("install", "u/a");
        assertThat(user.grin("info", "u/a")).startsWith("u/a: ?[2Jhi");
    }

    @Test
    void aForgedJournalStaysOnTheComputer() {
        User.write(user.home, "outside", "kept");
        User.write(
                user.computer,
                "grin/.change/journal",
                "delete\t../outside\nput\t../outside\tcopy\ndelete\t\n",
                "mine",
                "");
        user.grin("list");
        assertThat(user.home.resolve("outside")).hasContent("kept");
        assertThat(User.files(user.computer)).containsOnlyKeys("grin/", "mine");
    }
}
