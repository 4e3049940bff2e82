package grin.cli;

import static org.assertj.core.api.Assertions.assertThat;

import grin.disk.FolderDisk;
import grin.disk.Quota;
import grin.kit.Archives;
import grin.kit.Fault;
import grin.kit.StandInGitHub;
import grin.kit.User;
import grin.kit.WebServer;
import grin.model.Sha256;
import java.io.IOException;
import java.nio.file.Files;
import java.util.Arrays;
import java.util.Map;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class InstallTest {
    @AutoClose
    private final User user = new User();

    private final StandInGitHub github = user.github;

    @Test
    void aPackageComesWithItsDependenciesForOneRequestEach() {
        github.release(
                "u/app", "1.0", "bin/app.lua", "print(require('a'))", "grin.json", "{\"dependencies\": \"u/a:u/b\"}");
        github.release(
                "u/a", "1.0", "lib/a.lua", "return 'a' .. require('b')", "grin.json", "{\"dependencies\": [\"u/b\"]}");
        github.release("u/b", "1.0", "lib/b.lua", "return 'b'", "grin.json", "{\"dependencies\": [\"u/app\"]}");

        assertThat(user.grin("install", "u/app").lines())
                .containsExactly(
                        "Installed u/a 1.0 (dependency)", "Installed u/app 1.0", "Installed u/b 1.0 (dependency)");
        assertThat(github.apiRequests()).isEqualTo(3);
        assertThat(user.grin("run", "app")).isEqualTo("ab");
        assertThat(user.grin("list", "--tree")).isEqualTo("""
                u/app 1.0
                |-- u/a 1.0
                |   `-- u/b 1.0
                |       `-- u/app 1.0 (see above)
                `-- u/b 1.0 (see above)""");
    }

    @Test
    void aBareNameFollowsTheBestReleaseAndATagStandsBesideIt() {
        github.release("u/tool", "1.0", "bin/tool", "print(1)");
        user.grin("install", "U/Tool");
        github.release("u/tool", "2.0", "bin/tool", "print(2)");

        assertThat(user.grin("install", "u/tool")).isEqualTo("Upgraded u/tool 1.0 -> 2.0");
        assertThat(user.grin("install", "u/tool")).isEqualTo("u/tool 2.0 is already installed.");
        user.grin("install", "u/tool/1.0");
        assertThat(user.installed()).containsExactly("u/tool/1.0", "u/tool/2.0");
        assertThat(user.grin("run", "tool")).isEqualTo("2");

        user.grin("install", "u/tool@latest");
        assertThat(user.installed()).containsExactly("u/tool/2.0");
        assertThat(user.grin("install", "u/tool@^1")).isEqualTo("Downgraded u/tool 2.0 -> 1.0");
    }

    @Test
    void aFailingDependencyLeavesNothingAndShowsTheChain() {
        github.release("u/app", "1.0", "grin.json", "{\"dependencies\": [\"u/good\", \"u/gone\"]}");
        github.release("u/good", "1.0", "a.lua", "");

        assertThat(user.refused("install", "u/app")).contains("u/gone", "private", "needed by u/app 1.0");
        assertThat(user.computer).doesNotExist();
    }

    @Test
    void aNearMissOnATagListsTheTags() {
        github.release("u/lib", "v1.0", "a.lua", "");
        assertThat(user.refused("install", "u/lib/1.0")).contains("no version matches 1.0. It has v1.0.");
    }

    @Test
    void damagedDownloadsChangeNothing() {
        github.release("u/fine", "1", "a.lua", "");
        user.grin("install", "u/fine");
        byte[] zip = Archives.zip("a.lua", "return 'some text that is long enough to damage'");
        byte[] damaged = zip.clone();
        damaged[45] ^= 1;
        Map<String, Object> downloads = Map.of(
                "damaged",
                damaged,
                "cut",
                Arrays.copyOf(zip, zip.length - 30),
                "page",
                "<!DOCTYPE html><html>Sign in</html>",
                "empty",
                "",
                "escaping",
                Archives.zip("a.lua", "", "../../../startup.lua", ""));
        downloads.forEach((name, bytes) -> {
            github.repository("u/" + name).release("1").asset(name + ".zip", bytes);
            assertThat(user.refused("install", "u/" + name)).contains("error: u/" + name + " 1");
        });
    }

    @Test
    void aFlakyServerIsRetriedAndEveryByteArrives() throws IOException {
        byte[] all = new byte[256];
        for (int i = 0; i < all.length; i++) {
            all[i] = (byte) i;
        }
        github.release("u/data", "1", "all.bin", all);
        github.storage.fail("", Fault.status(502), Fault.CUT);

        user.grin("install", "u/data");
        assertThat(Files.readAllBytes(user.computer.resolve("grin/packages/u/data/1/all.bin")))
                .isEqualTo(all);
    }

    @Test
    void onlyPrereleasesGiveTheHighestWithANoteAndNoNotesAreStored() {
        github.release("u/beta", "v1.10.10-beta", "a.lua", "").notes("Long notes \uD83D\uDE00");
        github.release("u/beta", "v1.9.20-beta", "a.lua", "");

        assertThat(user.succeeds("install", "u/beta").err()).contains("prerelease v1.10.10-beta");
        assertThat(user.packageFile("u/beta/releases.json"))
                .contains("v1.9.20-beta")
                .doesNotContain("notes");
    }

    @Test
    void theRateLimitFallsBackOnTheCachedList() {
        github.release("u/seen", "1", "a.lua", "");
        github.release("u/new", "1", "a.lua", "");
        user.grin("install", "u/seen", "--computer", "other");
        github.requestsLeft(0);

        assertThat(user.succeeds("install", "u/seen").err()).contains("limit");
        github.hasRefsAndPages = false;
        assertThat(user.refused("install", "u/new")).contains("GITHUB_TOKEN");
    }

    @Test
    void offlineTheCacheServesAnotherComputer() {
        github.release("u/lib", "1", "a.lua", "return 1");
        assertThat(user.refused("install", "--offline", "u/lib")).contains("offline");
        user.grin("--computer", "other", "install", "u/lib");
        github.forgetRequests();

        user.grin("install", "--offline", "u/lib");
        assertThat(github.requests()).isZero();
        assertThat(user.grin("cache", "list")).contains("lib.zip.base64");
        user.grin("cache", "clean");
        assertThat(user.grin("cache", "list", "--json")).isEqualTo("[]");
    }

    @Test
    void aRenamedRepositoryIsOnePackage() {
        github.release("u/old", "1", "lib/a.lua", "x = 1");
        github.rename("u/old", "u/new");
        github.release("u/app", "1", "grin.json", "{\"dependencies\": \"u/new\"}");

        user.grin("install", "u/old", "u/app");
        assertThat(user.installed()).containsExactly("u/app/1", "u/new/1");
        assertThat(user.lua("print(grin.getPackageAPI('u/old', 'a').__package)"))
                .isEqualTo("u/new/1");
    }

    @Test
    void aBranchIsLockedToItsCommit() {
        String first = github.repository("u/lib").branch("main", "a.lua", "return 1");
        user.grin("install", "u/lib#main");
        github.repository("u/lib").branch("main", "a.lua", "return 2");

        user.grin("sync");
        assertThat(User.read(user.computer.resolve("grin/grin.lock"))).contains(first);
        assertThat(user.grin("list", "--outdated")).contains("main -> ");
        user.grin("upgrade");
        assertThat(user.packageFile("u/lib/main/a.lua")).isEqualTo("return 2");
    }

    @Test
    void aLargeRepositoryIsRefusedWithItsLargestFoldersAndFitsWithInclude() {
        github.repository("u/big").release("1", "data/a.bin", new byte[1_500_000], "Lib/init.lua", "return 'small'");

        assertThat(user.refused("install", "u/big")).contains("data/  1,500,000 bytes", "--include");
        user.grin("install", "u/big", "--include", "Lib/**");
        assertThat(user.grin("install", "u/big")).contains("already installed");
        assertThat(user.lua("print(require('Lib'))")).isEqualTo("small");
    }

    @Test
    void spaceIsCountedToTheByte() throws IOException {
        github.release("u/lib", "1", "a/b/c.lua", "x".repeat(700), "d.lua", "");
        user.grin("install", "u/lib", "--computer", "measured");
        long needed = Quota.usage(new FolderDisk(user.folder.resolve("measured")), "");

        assertThat(user.refused("install", "u/lib", "--quota", Long.toString(needed - 1)))
                .contains("Not enough space");
        user.grin("install", "u/lib", "--quota", Long.toString(needed));
    }

    @Test
    void aPackageMayBeReplacedByOneThatWouldNotFitBesideIt() {
        github.release("u/big", "1", "data", "1".repeat(600_000));
        user.grin("install", "u/big");
        github.release("u/big", "2", "data", "2".repeat(600_000));
        assertThat(user.grin("upgrade")).isEqualTo("Upgraded u/big 1 -> 2");
    }

    @Test
    void aDependentTakesOnlyTheResourcesItNames() {
        github.release("u/kit", "1", "init.lua", "", "ui/a.lua", "", "sfx/a.dfpwm", "", "grin.json", """
                {"resources": {"ui": {"dependencies": "u/font"}, "sounds": {"path": "sfx", "dependencies": "u/absent"}},
                 "devDependencies": "u/absent"}""");
        github.release("u/font", "1", "font.lua", "");

        assertThat(user.refused("install", "u/kit", "--resource", "uo")).contains("It has ui, sounds");
        user.grin("install", "u/kit", "--resource", "ui");
        assertThat(user.installed()).containsExactly("u/font/1", "u/kit/1");
        assertThat(User.files(user.computer.resolve("grin/packages/u/kit/1")))
                .containsOnlyKeys("grin.json", "init.lua", "ui/", "ui/a.lua");
    }

    @Test
    void anotherHostIsRefusedBeforeAnythingIsWritten() {
        github.release("u/new", "1", "grin.json", "{\"runtimes\": \"cc-tweaked >=1.120\"}");
        github.release("u/fine", "1", "grin.json", "{\"runtimes\": [\"craftos-pc\", \"cc-tweaked >=1.109\"]}");
        assertThat(user.refused("install", "u/new")).contains("runs on cc-tweaked >=1.120");
        user.grin("install", "u/fine");
    }

    @Test
    void programsOfOneNameAreWarnedOf() {
        github.release("u/a", "1", "bin/tool", "");
        github.release("u/b", "1", "bin/tool.lua", "", "bin/edit.lua", "");
        assertThat(user.succeeds("install", "u/a").err()).doesNotContain("warning");
        assertThat(user.succeeds("install", "u/b").err())
                .contains("u/a also has a program called tool", "The ROM also has a program called edit");
    }

    @Test
    void aDryRunWritesNothing() {
        github.release("u/a", "1", "a.lua", "");
        assertThat(user.grin("install", "u/a", "--dry-run")).isEqualTo("Would install u/a 1");
        assertThat(user.computer).doesNotExist();
    }

    @Test
    void aLocalPackageStandsInForItsNameAndIsReadAgain() {
        user.has("lib/grin.json", "{\"name\": \"u/lib\", \"version\": \"1.1\"}", "lib/a.lua", "return 1");
        user.has("app.zip", Archives.zip("grin.json", "{\"dependencies\": {\"u/lib\": \"^1\"}}"));
        user.grin("install", "./lib", "app.zip");
        assertThat(user.installed()).containsExactly("local/app/local", "u/lib/1.1");

        user.has("lib/a.lua", "return 2");
        assertThat(user.grin("upgrade")).isEqualTo("Reinstalled u/lib 1.1");
        assertThat(user.packageFile("u/lib/1.1/a.lua")).isEqualTo("return 2");
        assertThat(github.requests()).isZero();
    }

    @Test
    void getUnpacksAndRecordsNothing() {
        github.release("u/a", "1", "bin/a.lua", "new", "grin.json", "{\"dependencies\": \"u/absent\"}");
        user.has("out/bin/a.lua", "old", "out/mine", "kept");

        user.grin("get", "u/a", "out");
        assertThat(User.files(user.folder.resolve("out")))
                .containsOnlyKeys("bin/", "bin/a.lua", "grin.json", "mine")
                .containsEntry("bin/a.lua", "new");
        assertThat(user.computer).doesNotExist();
    }

    @Test
    void anAddressPrintsItsHashAndAWrongPinShowsBoth() {
        try (WebServer server = new WebServer()) {
            byte[] zip = Archives.zip("a.lua", "");
            String url = server.file("/tool.zip", zip);
            assertThat(user.refused("install", url, "--sha256", "0".repeat(64)))
                    .contains("0".repeat(64), Sha256.of(zip));
            assertThat(user.succeeds("install", url).err()).contains("--sha256 " + Sha256.of(zip));
            assertThat(user.grin("upgrade")).isEqualTo("Nothing to change.");
        }
    }

    @Test
    void aFileCalledStartupIsLeftAlone() {
        github.release("u/a", "1", "a.lua", "");
        User.write(user.computer, "startup", "print('mine')");
        assertThat(user.succeeds("install", "u/a").err()).contains("Rename it to /startup.lua");
        assertThat(user.computer.resolve("startup")).hasContent("print('mine')");
    }
}
