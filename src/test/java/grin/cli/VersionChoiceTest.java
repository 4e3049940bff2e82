package grin.cli;

import static org.assertj.core.api.Assertions.assertThat;

import grin.kit.Repository;
import grin.kit.StandInGitHub;
import grin.kit.User;
import java.nio.file.Path;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

/** What only the Java core does about versions. The rules that both engines follow are in versions_spec.lua. */
class VersionChoiceTest {
    @AutoClose
    private final User user = new User();

    @Test
    void theHostsVersionComesFromTheSettingOrElseTheModsFolder() {
        user.github.release("u/lib", "1.0", "lib.lua", "");
        user.github.release(
                "u/lib", "2.0", "lib.lua", "", "grin.json", "{\"runtimes\": {\"cc-tweaked\": \">=1.115\"}}");
        user.has("server/mods/cc-tweaked-1.20.1-forge-1.116.1.jar", "");
        String computer = "server/world/computercraft/computer/";

        assertThat(user.grin("install", "u/lib")).contains("u/lib 1.0");
        assertThat(user.grin("install", "u/lib", "--computer", computer + 0)).contains("u/lib 2.0");
        user.grin("config", "set", "hostVersion", "1.114.0");
        assertThat(user.grin("install", "u/lib", "--computer", computer + 1)).contains("u/lib 1.0");
        assertThat(user.refused("config", "set", "hostVersion", "newest")).contains("must be a version");
    }

    @Test
    void initStartsAboveTheTagsAndPublishRefusesToGoBelow() {
        Repository repository = user.github.repository("ann/app");
        user.github.release("ann/app", "v1.2.2", "app.lua", "");
        user.environment.put("GITHUB_TOKEN", StandInGitHub.TOKEN);
        user.has(".git/packed-refs", "a".repeat(40) + " refs/tags/v1.2.2\n", ".git/refs/tags/v1.1", "b".repeat(40));
        Path manifest = user.folder.resolve("grin.json");

        user.grin("init", "-y", "--name", "ann/app");
        assertThat(User.read(manifest)).contains("\"1.2.3\"");

        user.has("grin.json", User.read(manifest).replace("1.2.3", "1.1.1"));
        assertThat(user.refused("publish")).contains("already has v1.2.2", "--backport");
        user.grin("publish", "--backport");
        assertThat(repository.releases()).hasSize(2);
        assertThat(repository.latest().tag).isEqualTo("v1.2.2");
    }

    @Test
    void addDoesNotLetOneAddressTakeAnothersName() {
        String ann = user.github.web.file("/ann/main.lua", "return 1");
        String bo = user.github.web.file("/bo/main.lua", "return 2");

        assertThat(user.refused("add", ann, bo)).contains("--name");
        user.grin("add", ann);
        assertThat(user.refused("add", bo)).contains("--name");
        assertThat(User.read(user.folder.resolve("grin.json"))).contains(ann).doesNotContain(bo);
    }

    @Test
    void noCommandOverwritesALockWithAMergeConflict() {
        user.github.release("u/lib", "1.0", "lib.lua", "");
        user.grin("add", "u/lib");
        Path lock = user.folder.resolve("grin.lock");
        String conflicted = "<<<<<<< HEAD\r\n" + User.read(lock) + "=======\r\n{}\r\n>>>>>>> theirs\r\n";
        user.has("grin.lock", conflicted);

        assertThat(user.refused("lock")).contains("merge conflict");
        assertThat(user.refused("add", "u/lib")).contains("merge conflict");
        assertThat(user.refused("sync", "--frozen")).contains("merge conflict");
        assertThat(User.read(lock)).isEqualTo(conflicted);
    }

    @Test
    void aTokenIsNotHeldBackByTheLimitThatWasReachedWithoutIt() {
        user.github.release("u/lib", "1.0", "lib.lua", "");
        user.github.repository("u/lib").makePrivate();
        user.github.requestsLeft(0);
        assertThat(user.refused("install", "u/lib")).contains("GITHUB_TOKEN");

        user.environment.put("GITHUB_TOKEN", StandInGitHub.TOKEN);
        assertThat(user.grin("install", "u/lib")).contains("u/lib 1.0");
    }
}
