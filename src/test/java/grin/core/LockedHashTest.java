package grin.core;

import static org.assertj.core.api.Assertions.assertThat;

import grin.kit.Archives;
import grin.kit.User;
import grin.kit.WebServer;
import grin.model.Sha256;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

/** A hash from the lock or from {@code --sha256} is checked whenever a package that is installed is fetched again. */
class LockedHashTest {
    private static final byte[] ORIGINAL = Archives.zip("a.lua", "original", "b.lua", "");
    private static final byte[] REPLACED = Archives.zip("a.lua", "replaced", "b.lua", "");

    @AutoClose
    private final User user = new User();

    /** Installs a release, replaces its asset on the server, and empties the cache. Only the lock knows the hash. */
    private void installAndReplaceTheAsset() {
        user.github.repository("u/app").release("1").asset("app.zip", ORIGINAL).digest(null);
        user.grin("install", "u/app");
        user.github.web.file("/u/app/releases/download/1/app.zip", REPLACED);
        User.delete(user.home.resolve("cache"));
    }

    @Test
    void aRepairRefusesAReplacedAsset() {
        installAndReplaceTheAsset();
        User.write(user.computer, "grin/packages/u/app/1/a.lua", "edited");

        assertThat(user.refused("verify", "--repair")).contains(Sha256.of(ORIGINAL), Sha256.of(REPLACED));
    }

    @Test
    void anUpgradeDoesNotTakeAReplacedAsset() {
        installAndReplaceTheAsset();

        assertThat(user.grin("upgrade")).isEqualTo("Nothing to change.");
        assertThat(user.packageFile("u/app/1/a.lua")).isEqualTo("original");
    }

    @Test
    void aPinThatIsWrittenByHandIsCheckedAgainstTheLock() {
        user.github.repository("u/app").release("1").asset("app.zip", ORIGINAL);
        user.grin("install", "u/app");
        String pinned = "{\"dependencies\": {\"u/app\": {\"sha256\": \"" + Sha256.of(REPLACED) + "\"}}}";
        User.write(user.computer, "grin/grin.json", pinned);

        assertThat(user.refused("sync")).contains(Sha256.of(ORIGINAL), Sha256.of(REPLACED));
    }

    @Test
    void takingOtherFilesOfAReplacedAssetIsRefused() {
        installAndReplaceTheAsset();

        assertThat(user.refused("install", "u/app", "--include", "a.lua"))
                .contains(Sha256.of(ORIGINAL), Sha256.of(REPLACED));
    }

    @Test
    void aWrongPinIsRefusedThoughTheVersionIsInstalled() {
        user.github.repository("u/app").release("1").asset("app.zip", ORIGINAL);
        user.grin("install", "u/app");
        user.grin("install", "u/app", "--sha256", Sha256.of(ORIGINAL));

        assertThat(user.refused("install", "u/app", "--sha256", Sha256.of(REPLACED)))
                .contains(Sha256.of(ORIGINAL), Sha256.of(REPLACED));
    }

    @Test
    void aSourceArchiveKeepsItsHashWhileTheSameFilesAreTaken() {
        String manifest = "{\"resources\": {\"ui\": {}}}";
        user.github.repository("u/app").tag("1", "grin.json", manifest, "ui/a.lua", "original");
        user.grin("install", "u/app");
        user.github.web.otherwise(request ->
                WebServer.ok(Archives.zip(Archives.inside("app-1", "grin.json", manifest, "ui/a.lua", "replaced"))));
        User.delete(user.home.resolve("cache"));
        User.write(user.computer, "grin/grin.json", "{\"dependencies\": {\"u/app\": {\"resources\": [\"ui\"]}}}");

        assertThat(user.refused("sync")).contains("SHA-256");
    }

    @Test
    void aNewPinBringsTheNewFilesOfAnAddress() {
        try (WebServer site = new WebServer()) {
            user.grin("install", site.file("/app.zip", ORIGINAL), "--sha256", Sha256.of(ORIGINAL));
            user.grin("install", site.file("/app.zip", REPLACED), "--sha256", Sha256.of(REPLACED));
        }

        assertThat(User.files(user.computer).values()).contains("replaced").doesNotContain("original");
    }

    @Test
    void aPinReplacesAFolderThatWasNeverChecked() {
        user.github.repository("u/app").release("1").asset("app.zip", ORIGINAL);
        User.write(user.computer, "grin/packages/u/app/1/a.lua", "by hand");

        user.grin("install", "u/app", "--include", "a.lua", "--sha256", Sha256.of(ORIGINAL));

        assertThat(user.packageFile("u/app/1/a.lua")).isEqualTo("original");
        assertThat(user.computer.resolve("grin/saved/u/app/1/a.lua")).hasContent("by hand");
    }

    @Test
    void aRepairRefusesAFolderThatHasChangedSince() {
        user.has("lib/a.lua", "original");
        user.grin("install", "./lib");
        user.has("lib/a.lua", "replaced");
        User.write(user.computer, "grin/packages/local/lib/local/a.lua", "edited");

        assertThat(user.refused("verify", "--repair")).contains("has changed since it was installed");

        user.grin("install", "./lib");
        assertThat(user.packageFile("local/lib/local/a.lua")).isEqualTo("replaced");
    }
}
