package grin.cli;

import static org.assertj.core.api.Assertions.assertThat;

import grin.kit.Archives;
import grin.kit.StandInGitHub;
import grin.kit.User;
import grin.model.Sha256;
import java.util.Map;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ProjectTest {
    @AutoClose
    private final User user = new User();

    private final StandInGitHub github = user.github;

    @BeforeEach
    void publish() {
        github.release("u/ui", "v1.2", "ui.lua", "return 1", "grin.json", "{\"dependencies\": \"u/font\"}");
        github.repository("u/font").release("1.0", "font.lua", "return 1");
    }

    private String file(String name) {
        return User.read(user.folder.resolve(name));
    }

    @Test
    void addRecordsACaretRangeAndKeepsComments() {
        user.has("grin.json", "{\n  // mine\n  \"name\": \"me/app\"\n}\n");
        user.grin("add", "u/ui");
        assertThat(file("grin.json")).isEqualTo("""
                {
                  // mine
                  "name": "me/app",
                  "dependencies": {
                    "u/ui": "^1.2"
                  }
                }
                """);
        assertThat(user.grin("lock", "--check")).contains("2 packages");
    }

    @ParameterizedTest
    @ValueSource(strings = {"{\"u/ui\": \"^1\", \"u/tool\": \"*\"}", "[\"u/ui@^1\", \"u/tool\"]", "\"u/ui:u/tool\""})
    void removeTakesADependencyOutOfTheProjectAndSyncOffTheComputer(String dependencies) {
        github.release("u/tool", "1.0", "tool.lua", "");
        user.has("grin.json", "{\n  // mine\n  \"dependencies\": " + dependencies + "\n}\n");
        user.grin("sync");
        Map<String, String> before = User.files(user.folder);

        assertThat(user.refused("remove", "ui", "u/absent", "--project", ".")).contains("u/absent is not among");
        assertThat(user.grin("remove", "ui", "--project", ".", "--dry-run")).contains("Would drop u/ui v1.2");
        assertThat(User.files(user.folder)).isEqualTo(before);

        assertThat(user.grin("remove", "ui", "--project", ".")).contains("Dropped u/ui v1.2");
        assertThat(file("grin.json")).contains("// mine", "u/tool").doesNotContain("u/ui");
        assertThat(user.installed()).hasSize(3);
        user.grin("sync", "--frozen");
        assertThat(user.installed()).containsExactly("u/tool/1.0");
    }

    @Test
    void aShortNameLeavesAProjectAsItWouldAComputer() {
        github.release("v/ui", "1.0", "other.lua", "");
        github.repository("9551-Dev/pixelbox_lite").tag("1.0", "pixelbox_lite.lua", "");
        user.grin("add", "u/ui", "v/ui", "pixelbox");

        assertThat(user.refused("remove", "ui", "--project", ".")).contains("ui could be u/ui, v/ui");
        user.grin("remove", "pixelbox", "--project", ".");
        assertThat(file("grin.json")).contains("u/ui", "v/ui").doesNotContain("pixelbox");
    }

    @Test
    void aFailedAddWritesNothing() {
        user.refused("add", "u/ui", "u/absent");
        assertThat(User.files(user.folder)).isEmpty();
    }

    @Test
    void aLockedInstallAsksTheApiNothingAndGivesTheSameFiles() {
        user.grin("add", "u/ui");
        user.grin("sync", "--computer", "../first");
        github.release("u/ui", "v1.3", "ui.lua", "return 2");
        user.grin("cache", "clean");
        github.forgetRequests();

        user.grin("sync", "--frozen");
        assertThat(github.apiRequests()).isZero();
        assertThat(User.files(user.computer.resolve("grin/packages/u/ui/v1.2")))
                .isEqualTo(User.files(user.top.resolve("first/grin/packages/u/ui/v1.2")))
                .containsEntry("ui.lua", "return 1");
        github.forgetRequests();
        user.grin("sync", "--frozen", "--computer", "../third");
        assertThat(github.requests()).isZero();
    }

    @Test
    void aReplacedAssetIsAHardErrorWithBothHashes() {
        byte[] before = Archives.zip("a.lua", "1");
        byte[] after = Archives.zip("a.lua", "2");
        github.repository("u/x").release("1").asset("x.zip", before);
        user.grin("add", "u/x");
        github.repository("u/x").release("1").asset("x.zip", after);
        user.grin("cache", "clean");

        assertThat(user.refused("sync")).contains("u/x 1", Sha256.of(before), Sha256.of(after));
    }

    @Test
    void aStaleLockFailsTheCheckWithNoRequest() {
        user.has("grin.json", "{\"dependencies\": \"u/font\"}");
        assertThat(user.refused("sync", "--frozen")).contains("grin.lock does not exist. Run grin lock.");
        user.grin("lock");
        github.forgetRequests();

        user.has("grin.json", "{\"dependencies\": \"u/font:u/ui\"}");
        assertThat(user.refused("lock", "--check")).contains("u/ui", "Run grin lock.");
        user.has("grin.json", "{}");
        assertThat(user.refused("lock", "--check")).contains("out of date");
        assertThat(github.requests()).isZero();
    }

    @Test
    void syncReplacesOnlyWhatTheProjectBroughtAndItsLockWins() {
        user.has("grin.json", "{\"dependencies\": \"u/ui\", \"devDependencies\": \"u/kit\"}");
        github.release("u/kit", "1", "kit.lua", "");
        user.grin("lock");
        github.release("u/font", "2.0", "font.lua", "");
        github.release("u/own", "1", "grin.json", "{\"dependencies\": \"u/font\"}");
        user.grin("install", "u/own");

        user.grin("sync");
        assertThat(user.installed()).containsExactly("u/font/1.0", "u/kit/1", "u/own/1", "u/ui/v1.2");
        user.has("grin.json", "{}");
        user.grin("sync");
        assertThat(user.installed()).containsExactly("u/font/1.0", "u/own/1");
    }

    @Test
    void aFolderIsLockedByItsRelativePathAndReadAfresh() {
        user.has("app/grin.json", "{}", "util/util.lua", "return 1");
        user.grin("add", "./util", "--project", "app");
        assertThat(file("app/grin.lock")).contains("\"../util\"").doesNotContain("sha256", user.top.toString());

        user.has("util/util.lua", "return 2");
        user.grin("sync", "app", "--frozen");
        assertThat(user.packageFile("local/util/local/util.lua")).isEqualTo("return 2");
    }

    @Test
    void aDamagedProjectLockIsSetAside() {
        user.has("grin.json", "{\"dependencies\": \"u/font\"}", "grin.lock", "<<<<<<< HEAD");
        assertThat(user.succeeds("lock").err()).contains("grin.lock.damaged");
        assertThat(file("grin.lock.damaged")).isEqualTo("<<<<<<< HEAD");
    }
}
