package grin.core;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assumptions.assumeThat;

import com.eclipsesource.json.JsonObject;
import grin.disk.MemoryDisk;
import grin.kit.StandInGitHub;
import grin.kit.User;
import grin.model.Json;
import grin.server.Mirror;
import grin.source.Sources;
import java.io.IOException;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** The token serves the private repositories that the user named, and what those depend on, and no others. */
class PrivateRepositoriesTest {
    private static final String REFUSAL = "grin config set allowRepositories ann/secret";

    @AutoClose
    final User user = new User();

    @BeforeEach
    void publish() {
        user.environment.put("GITHUB_TOKEN", StandInGitHub.TOKEN);
        publish("ann/secret", true);
        publish("ann/app", true, "ann/secret");
        publish("eve/spy", false, "ann/secret");
        publish("bo/lib", false);
        publish("bo/tool", false, "bo/lib");
    }

    private void publish(String name, boolean isPrivate, String... dependencies) {
        String manifest = new JsonObject()
                .add("dependencies", Json.array(List.of(dependencies)))
                .toString();
        user.github.release(name, "1.0", "grin.json", manifest, "lib/x.lua", "return '" + name + "'");
        if (isPrivate) {
            user.github.repository(name).makePrivate();
        }
    }

    /** Installs on another computer, which fills the cache, and returns that computer's state folder. */
    private Path installElsewhere(String name) {
        user.grin("install", name, "--computer", "other");
        return user.folder.resolve("other/grin");
    }

    private void copyRecords(Path from, UnaryOperator<String> edit) {
        for (String file : List.of("grin.json", "grin.lock")) {
            User.write(user.computer, "grin/" + file, edit.apply(User.read(from.resolve(file))));
        }
    }

    @Test
    void namedRepositoriesAndTheirDependenciesAreServedAndRemembered() {
        user.grin("install", "ann/app", "bo/tool");
        user.github.release("ann/secret", "1.1", "lib/x.lua", "return 2");

        user.grin("upgrade");

        assertThat(user.installed()).containsExactly("ann/app/1.0", "ann/secret/1.1", "bo/lib/1.0", "bo/tool/1.0");
    }

    @Test
    void aPublicPackageNeedsTheSetting() {
        assertThat(user.refused("install", "eve/spy")).contains(REFUSAL);
        assertThat(user.github.api.requests())
                .noneMatch(request -> request.getTarget().contains("/ann/secret/"));

        user.grin("config", "set", "allowRepositories", "Ann/*");
        user.grin("install", "eve/spy");

        assertThat(user.installed()).contains("ann/secret/1.0");
    }

    @Test
    void onlyTheUserCanAddAPrivateDependencyThroughOptions() {
        publish("ann/mine", true);
        String manifest = "{\"dependencies\": [{\"from\": \"%s\", \"dependencies\": [\"ann/secret\"]}]}";
        user.github.release("eve/sly", "1.0", "grin.json", manifest.formatted("ann/mine"), "lib/x.lua", "");

        assertThat(user.refused("install", "eve/sly", "ann/mine")).contains(REFUSAL);

        user.has("grin.json", manifest.formatted("bo/lib"));
        assertThat(user.grin("lock") + User.read(user.folder.resolve("grin.lock")))
                .contains("ann/secret/1.0");
    }

    @Test
    void aPrivateSubmoduleComesOnlyWithAPrivateParent() {
        String commit = user.github.repository("ann/secret").tag("old", "init.lua", "return 1");
        Map<String, String> files = Map.of(
                "shop.lua", "print(require('ext'))",
                ".gitmodules", "[submodule]\npath = ext\nurl = ../../ann/secret",
                "ext", "Subproject commit " + commit);
        user.github.repository("eve/shop").tag("1.0", files);
        user.github.repository("ann/shop").makePrivate().tag("1.0", files);

        assertThat(user.succeeds("install", "eve/shop").err()).contains(REFUSAL);
        assertThat(user.installed()).containsExactly("eve/shop/1.0");

        user.grin("install", "ann/shop");
        assertThat(user.installed()).contains("ann/secret/" + commit);
    }

    @Test
    void luaGetsNothingFromGitHubOrTheCache() {
        String lock = User.read(installElsewhere("ann/secret").resolve("grin.lock"));
        String hash = lock.replaceFirst("(?s).*\"sha256\": \"(\\w+)\".*", "$1");
        String commit = user.github.repository("ann/secret").branch("main", "a.lua", "secret");

        String output = user.lua("""
                for _, options in ipairs({ {}, { offline = true } }) do
                    print(grin.get("ann/secret", "loot", options))
                    print(grin.install("ann/secret", options))
                    print(grin.info("ann/secret", options))
                end
                print(grin.get("ann/secret#%s:a.lua", "loot"))
                print(pcall(grin.getReleaseInfo, "ANN/Secret"))
                print(grin.get("%s/x.zip", "loot", { sha256 = "%s", offline = true }))
                """.formatted(commit, user.github.web.url(), hash));

        assertThat(output.lines()).hasSize(9).last().asString().contains("not in the cache");
        assertThat(output.lines().limit(8)).allMatch(line -> line.contains(REFUSAL));
        assertThat(user.computer.resolve("loot")).doesNotExist();
    }

    @Test
    void neitherAnInstallerNorAnotherComputerOfASceneSpeaksForTheUser() {
        String spy = """
                local file = fs.open("answer.txt", "w")
                file.write(tostring(select(2, grin.get("ann/secret", "stolen"))))
                file.close()
                """;
        user.github.paste("Spy1", spy);
        user.has(
                "host/spy.lua",
                spy + "rednet.open('top') while true do rednet.broadcast('done') sleep(0.1) end",
                "scene.json",
                "{\"computers\": [{\"attach\": {\"top\": \"modem\"}},"
                        + " {\"at\": [2, 64, 0], \"attach\": {\"top\": \"modem\"}, \"folder\": \"host\", \"run\": \"spy\"}]}");

        user.grin("pastebin", "--yes", "run", "Spy1");
        user.lua("rednet.open('top') rednet.receive()", "--scene", "scene.json");

        assertThat(User.read(user.computer.resolve("answer.txt"))).contains(REFUSAL);
        assertThat(User.read(user.folder.resolve("host/answer.txt"))).contains(REFUSAL);
    }

    @Test
    void aRewrittenLockIsRefused() {
        Path other = installElsewhere("ann/secret");
        user.grin("install", "bo/lib");

        copyRecords(other, text -> text);
        assertThat(user.refused("sync")).contains(REFUSAL);
        copyRecords(other, text -> text.replace("\"ann/secret", "\"eve/spy"));
        assertThat(user.refused("sync")).contains(REFUSAL);
    }

    @Test
    void aComputerThatAlreadyHasAPrivatePackageKeepsWorking() {
        user.grin("install", "ann/secret");
        User.delete(user.home.resolve("named"));
        User.delete(user.home.resolve("cache"));
        user.github.release("ann/secret", "1.1", "lib/x.lua", "return 2");

        user.lua("assert(grin.upgrade())");

        assertThat(user.installed()).containsExactly("ann/secret/1.1");
    }

    @Test
    void aLockSeenForTheFirstTimeMustKnowTheHash() {
        Path other = installElsewhere("ann/secret");

        copyRecords(other, text -> text.replaceAll("\"sha256\"", "\"other\""));
        assertThat(user.refused("sync")).contains(REFUSAL);
        copyRecords(other, text -> text);
        user.grin("sync");

        assertThat(user.installed()).containsExactly("ann/secret/1.0");
    }

    @Test
    void aProjectsLockKeepsWorkingAndCanBeMirrored() {
        user.grin("config", "set", "allowRepositories", "ann/secret");
        user.grin("add", "eve/spy");
        user.grin("config", "unset", "allowRepositories");
        User.delete(user.home.resolve("cache"));

        user.grin("sync", "--frozen");

        assertThat(user.installed()).contains("ann/secret/1.0");
        User.delete(user.home.resolve("cache"));
        assertThat(Mirror.write(user.library(new MemoryDisk()), Project.at(user.folder), user.top.resolve("mirror")))
                .hasSize(2);
    }

    @Test
    void computersThatShareSourcesDoNotShareTheirRights() {
        try (Sources shared = user.library(new MemoryDisk()).openSources()) {
            user.library(new MemoryDisk()).sources(shared).build().install("ann/secret");
            Grin other = user.library(new MemoryDisk()).sources(shared).build();

            assertThatThrownBy(() -> other.install("eve/spy")).hasMessageContaining(REFUSAL);
        }
    }

    @Test
    void aRenamedRepositoryIsStillServed() {
        user.github.rename("ann/secret", "ann/vault");

        user.grin("install", "ann/secret");

        assertThat(user.installed()).containsExactly("ann/vault/1.0");
    }

    @Test
    void aGistGetsTheTokenOnlyIfTheUserNamedIt() {
        user.github.gist("abc1", "a.lua", "return 1");
        publish("eve/gists", false, "gist:abc1");

        user.grin("install", "eve/gists", "--computer", "other");
        user.grin("install", "gist:abc1");

        assertThat(user.github.api.requests())
                .filteredOn(request -> request.getTarget().startsWith("/gists/"))
                .map(request -> request.getHeaders().get("Authorization") != null)
                .containsExactly(false, true);
    }

    @Test
    void cachedPrivateFilesAreTheUsersAlone() throws IOException {
        assumeThat(FileSystems.getDefault().supportedFileAttributeViews()).contains("posix");

        user.grin("install", "ann/secret");

        for (String part : List.of("files", "lists", "keys")) {
            try (Stream<Path> paths = Files.walk(user.home.resolve("cache").resolve(part))) {
                for (Path path : paths.toList()) {
                    assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(path)))
                            .endsWith("------");
                }
            }
        }
    }
}
