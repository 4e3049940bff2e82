package grin.cli;

import static org.assertj.core.api.Assertions.assertThat;

import grin.kit.StandInGitHub;
import grin.kit.User;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class MaintenanceTest {
    private static final String APP =
            "{\"dependencies\": {\"u/lib\": \"^1\"}, \"keep\": \"*.cfg\", \"description\": \"Sorts\"}";

    @AutoClose
    private final User user = new User();

    private final StandInGitHub github = user.github;
    private final Path packages = user.computer.resolve("grin/packages");

    @BeforeEach
    void install() {
        github.release("u/app", "1.0", "grin.json", APP, "bin/app.lua", "print(1)", "app.cfg", "default");
        github.release("u/lib", "1.0", "lib.lua", "return 1");
        user.grin("install", "u/app@^1");
    }

    @Test
    void removeDropsWhatNothingNeedsAndRefusesWhatIsNeeded() {
        assertThat(user.refused("remove", "u/lib")).contains("u/lib 1.0 is still needed by u/app 1.0");
        assertThat(user.refused("remove", "u")).contains("u is not installed");
        github.forgetRequests();

        assertThat(user.grin("remove", "app").lines()).containsExactly("Removed u/app 1.0", "Removed u/lib 1.0");
        assertThat(packages.resolve("u")).doesNotExist();
        assertThat(github.requests()).isZero();
    }

    @Test
    void upgradeStaysInTheRangeUnlessToldOtherwise() {
        github.release("u/app", "1.1", "grin.json", APP);
        github.release("u/app", "2.0", "grin.json", APP);
        github.release("u/lib", "1.1", "lib.lua", "");
        assertThat(user.grin("list", "--outdated")).contains("1.0 -> 2.0", "1.0 -> 1.1");

        User.Result upgrade = user.succeeds("upgrade", "u/app");
        assertThat(upgrade.err()).contains("2.0 is out", "--latest");
        assertThat(user.installed()).containsExactly("u/app/1.1", "u/lib/1.0");
        user.grin("upgrade", "--latest");
        assertThat(user.installed()).containsExactly("u/app/2.0", "u/lib/1.1");
        assertThat(User.read(user.computer.resolve("grin/grin.json"))).contains("\"u/app\": \"^2.0\"");
    }

    @Test
    void undoGoesBackFromTheCacheAndASecondUndoRedoes() {
        user.grin("remove", "--all");
        github.forgetRequests();

        user.grin("undo");
        assertThat(user.installed()).containsExactly("u/app/1.0", "u/lib/1.0");
        assertThat(github.requests()).isZero();
        user.grin("undo");
        assertThat(user.installed()).isEmpty();
    }

    @Test
    void anUpgradeCarriesKeptFilesAndSavesOtherEdits() {
        User.write(
                packages, "u/app/1.0/app.cfg", "mine", "u/app/1.0/bin/app.lua", "patched", "u/app/1.0/notes", "added");
        github.release("u/app", "1.1", "grin.json", APP, "bin/app.lua", "print(2)", "app.cfg", "new default");

        assertThat(user.succeeds("upgrade").err()).contains("(bin/app.lua)", "/grin/saved/u/app/1.0");
        assertThat(user.packageFile("u/app/1.1/notes")).isEqualTo("added");
        assertThat(user.packageFile("u/app/1.1/app.cfg")).isEqualTo("mine");
        assertThat(User.files(user.computer.resolve("grin/saved/u/app/1.0")))
                .isEqualTo(Map.of("bin/", "", "bin/app.lua", "patched"));
        assertThat(user.grin("verify")).contains("Every file");

        github.release("u/app", "1.2", "grin.json", APP, "app.cfg", "newer default");
        user.grin("upgrade");
        assertThat(user.packageFile("u/app/1.2/app.cfg")).isEqualTo("mine");
    }

    @Test
    void verifyFindsDamageAndRepairMendsIt() {
        User.write(packages, "u/app/1.0/bin/app.lua", "print(9)", "u/app/1.0/notes", "added");
        User.delete(packages.resolve("u/lib"));

        User.Result found = user.tries("verify");
        assertThat(found.code()).isEqualTo(1);
        assertThat(found.out().lines())
                .containsExactly("u/app/1.0: bin/app.lua is changed", "u/lib/1.0: its folder is missing");
        user.grin("verify", "--repair");
        User.delete(user.computer.resolve("startup/00-grin.lua"));
        assertThat(user.grin("verify", "--repair")).endsWith("Repaired Grin's own files.");
        assertThat(user.grin("verify", "--json")).isEqualTo("[]");
        assertThat(user.packageFile("u/app/1.0/notes")).isEqualTo("added");
        assertThat(user.computer.resolve("grin/saved/u/app/1.0/bin/app.lua")).hasContent("print(9)");
    }

    @Test
    void infoSaysWhyAPackageIsThereWithNoRequest() {
        github.forgetRequests();
        assertThat(user.grin("info", "u/lib")).contains("Versions: 1.0", "needed by u/app/1.0", "1,000 bytes");
        assertThat(user.grin("info", "app")).contains("u/app: Sorts", "you asked for it");
        assertThat(user.grin("info", "app", "--path"))
                .isEqualTo(packages.resolve("u/app/1.0").toString());
        assertThat(github.requests()).isZero();
    }

    @ParameterizedTest
    @ValueSource(strings = {"none", "", "{\"format\": 1, \"requires\": [{\"fr"})
    void everyCommandWorksWithoutAWholeLock(String lock) {
        Path file = user.computer.resolve("grin/grin.lock");
        User.delete(file);
        if (!lock.equals("none")) {
            User.write(user.computer, "grin/grin.lock", lock);
            assertThat(user.succeeds("list").err()).contains("/grin/grin.lock");
        }
        assertThat(user.installed()).containsExactly("u/app/1.0", "u/lib/1.0");
        assertThat(user.grin("run", "app")).isEqualTo("1");
        assertThat(user.grin("info", "u/lib")).contains("needed by u/app/1.0");
        assertThat(user.grin("upgrade")).isEqualTo("Nothing to change.");
        assertThat(file.resolveSibling("grin.lock.damaged").toFile().exists()).isEqualTo(!lock.equals("none"));

        User.write(packages, "u/lib/1.0/lib.lua", "broken");
        user.grin("verify", "--repair");
        assertThat(user.packageFile("u/lib/1.0/lib.lua")).isEqualTo("return 1");
        user.grin("remove", "u/app");
        assertThat(user.installed()).isEmpty();
    }

    @Test
    void aLockFromALaterGrinIsNotRewritten() {
        User.write(user.computer, "grin/grin.lock", "{\"format\": 2}");
        assertThat(user.refused("remove", "u/app")).contains("format 2", "newer Grin");
    }

    @Test
    void lostRequirementsAreRebuiltFromTheLock() {
        User.write(user.computer, "grin/grin.json", "{ broken");
        assertThat(user.succeeds("sync").err()).contains("grin.json.damaged");
        assertThat(User.read(user.computer.resolve("grin/grin.json"))).contains("\"u/app\": \"^1\"");
    }

    @Test
    void syncFollowsRequirementsEditedByHand() {
        User.write(user.computer, "grin/grin.json", "{\"dependencies\": [\"u/lib\"]} // mine");
        assertThat(user.refused("sync", "--frozen")).contains("out of date");
        assertThat(user.grin("sync")).isEqualTo("Removed u/app 1.0");
        assertThat(User.read(user.computer.resolve("grin/grin.json"))).endsWith("// mine");
    }
}
