package grin.author;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.eclipsesource.json.Json;
import grin.kit.Fault;
import grin.kit.Lua;
import grin.kit.Repository;
import grin.kit.StandInGitHub;
import grin.kit.User;
import grin.portable.Engines;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.util.List;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PublishTest {
    @AutoClose
    final User user = new User();

    final Repository repository = user.github.repository("ann/app");

    @BeforeEach
    void aPackageAndAToken() {
        repository.branch("main", "README", "");
        user.environment.put("GITHUB_TOKEN", StandInGitHub.TOKEN);
        user.has("bin/app.lua", "print('hi')");
        user.has("grin.json", "{\"name\": \"ann/app\", \"version\": \"1.0\", \"description\": \"a \\\"b\\\"\\n]]\"}");
    }

    private List<String> changes() {
        return user.github.api.requests().stream()
                .filter(request -> !request.getMethod().equals("GET"))
                .map(request -> request.getMethod() + " " + request.getTarget().replaceAll(".*/|\\d+$", ""))
                .toList();
    }

    private List<String> assets() {
        return repository.releases().get(0).assets().stream()
                .map(asset -> asset.name)
                .toList();
    }

    /** The names of the assets of a repository's release, in the order of the API. */
    private List<String> listed(String name) throws IOException {
        try (InputStream in = URI.create(user.github.api.url() + "/repos/" + name + "/releases/latest")
                .toURL()
                .openStream()) {
            return Json.parse(new String(in.readAllBytes(), UTF_8)).asObject().get("assets").asArray().values().stream()
                    .map(asset -> asset.asObject().getString("name", ""))
                    .toList();
        }
    }

    @Test
    void theStandInListsAssetsByTheirNamesInLowerCase() throws IOException {
        Repository.Release release = repository.release("1.0");
        for (String name : List.of("Zoo", "a_b", "a.zip.base64", "a.zip", "aa", "B", "a-b", "0")) {
            release.asset(name, "x");
        }

        assertThat(listed("ann/app")).containsExactly("0", "a-b", "a.zip", "a.zip.base64", "a_b", "aa", "B", "Zoo");
    }

    @ParameterizedTest
    @ValueSource(strings = {"app", "Zoo", "INSTALL", "_x", "0", "0--a", "--x"})
    void aZipBase64IsListedFirstAndTheOtherFilesKeepTheirNames(String repo) throws IOException {
        user.github.repository("ann/" + repo).branch("main", "README", "");
        user.has("grin.json", "{\"name\": \"ann/" + repo + "\", \"version\": \"1.0\"}");

        user.grin("publish", "--installer");

        List<String> names = listed("ann/" + repo);
        assertThat(names.get(0)).endsWith(".zip.base64");
        assertThat(names.subList(1, names.size()))
                .containsExactlyInAnyOrder(repo + ".zip.base64", repo + ".zip", "install.lua");
        assertThat(user.grin("install", "ann/" + repo, "--asset", "*.base64")).contains("Installed");
    }

    @Test
    void theCopyAlsoSortsBeforeTheDraftsOwnFilesAndReplacesAnEarlierCopy() throws IOException {
        repository.release("1.0").asDraft().asset("0-0.png", "mine").asset("0-app.zip.base64", "old");

        user.grin("publish");

        assertThat(listed("ann/app")).containsExactly("-app.zip.base64", "0-0.png", "app.zip", "app.zip.base64");
    }

    @Test
    void aRenamedRepositoryStillInstallsAndItsNextReleaseHasAnArchiveOfItsName() throws IOException {
        user.grin("publish");
        user.github.rename("ann/app", "ann/tool");
        assertThat(user.grin("try", "ann/tool")).isEqualTo("hi");
        assertThat(Lua.run(Engines.stock(user, Engines.diskWithGrin()), "shell.run('grin-get install ann/tool')")
                        .output())
                .isEqualTo("+ ann/tool 1.0");

        user.has("grin.json", "{\"name\": \"app\", \"version\": \"1.1\"}");
        user.has(".git/config", "[remote \"origin\"]\n\turl = git@github.com:ann/tool.git\n");
        user.grin("publish");

        assertThat(listed("ann/tool"))
                .containsExactly("0-app.zip.base64", "app.zip", "app.zip.base64", "tool.zip.base64");
    }

    @Test
    void itDraftsUploadsAndPublishes() {
        user.grin("publish");

        assertThat(changes())
                .containsExactly(
                        "POST releases",
                        "POST assets?name=0-app.zip.base",
                        "POST assets?name=app.zip.base",
                        "POST assets?name=app.zip",
                        "PATCH ");
        assertThat(repository.releases().get(0).notes).isEqualTo("a \"b\"\n]]");
        assertThat(user.grin("try", "ann/app")).isEqualTo("hi");
    }

    @Test
    void aSecondaryLimitIsNotBlamedOnTheToken() {
        user.github.api.fail("/assets", Fault.retryAfter(403, 300));
        assertThat(user.refused("publish")).contains("request limit").doesNotContain("permission");
    }

    @Test
    void afterAFailureItGoesOnWithTheDraft() {
        user.github.api.fail("/assets", Fault.status(502));
        assertThat(user.refused("publish")).contains("still a draft", "again");
        assertThat(repository.releases().get(0).draft).isTrue();

        user.grin("publish");

        assertThat(repository.releases()).singleElement().matches(release -> !release.draft);
        assertThat(assets()).containsExactly("0-app.zip.base64", "app.zip.base64", "app.zip");
    }

    @Test
    void whatWasUploadedWholeIsNotSentAgain() {
        user.grin("pack");
        repository
                .release("1.0")
                .asDraft()
                .asset("app.zip.base64", User.read(user.folder.resolve("dist/app.zip.base64")));

        user.grin("publish");

        assertThat(changes()).containsExactly("POST assets?name=0-app.zip.base", "POST assets?name=app.zip", "PATCH ");
    }

    @Test
    void whatADraftHasOfOtherFilesIsReplacedInOrder() {
        repository
                .release("1.0")
                .asDraft()
                .asset("app.zip", "old")
                .failedUpload("app.zip.base64")
                .notes("By hand");

        user.grin("publish");

        assertThat(assets()).containsExactly("0-app.zip.base64", "app.zip.base64", "app.zip");
        assertThat(repository.releases().get(0).notes).isEqualTo("By hand");
        assertThat(user.grin("try", "ann/app")).isEqualTo("hi");
    }

    @Test
    void aPublishedVersionIsNeverChanged() {
        repository.release("v1.0", "bin/app.lua", "print('old')");

        assertThat(user.refused("publish")).contains("v1.0 is already published", "Raise \"version\"");
        assertThat(changes()).isEmpty();
    }

    @Test
    void aPushedTagGetsTheReleaseOnlyIfItIsCheckedOut() {
        String commit = repository.tag("v1.0", "README", "tagged");
        user.has(".git/HEAD", "ref: refs/heads/main\n", ".git/refs/heads/main", "0".repeat(40) + "\n");
        assertThat(user.refused("publish")).contains("already has the tag v1.0", "Check that tag out");

        user.has(".git/HEAD", commit + "\n");
        assertThat(user.grin("publish", "--tag", "v1.0")).contains("Published ann/app v1.0");
    }

    @Test
    void anAttachedInstallerGivesTheLineThatPlayersType() {
        Players.letDownload(user);
        String line = user.grin("publish", "--installer").replaceFirst("(?s).*Players type: ", "");

        user.grin(("run --stock " + line).split(" "));

        assertThat(user.grin("run", "--stock", "app")).isEqualTo("hi");
    }

    @Test
    void aDryRunChangesNothingAndNeedsNoToken() {
        user.environment.remove("GITHUB_TOKEN");

        assertThat(user.grin("publish", "--dry-run"))
                .contains("Would upload app.zip.base64", "Would publish ann/app 1.0");
        assertThat(user.refused("publish")).contains("GITHUB_TOKEN", "settings/tokens");
        assertThat(changes()).isEmpty();
    }

    @Test
    void whatCannotBePublishedIsToldWithTheNextStep() {
        assertThat(user.refused("publish", "--tag", "2.0")).contains("Make them agree");
        user.has("grin.json", "{\"name\": \"ann/app\"}");
        assertThat(user.refused("publish")).contains("no \"version\"");
        assertThat(user.refused("publish", "--tag", "one two")).contains("Git cannot have a tag");
        user.has("grin.json", "{\"name\": \"app\", \"version\": \"1\"}");
        assertThat(user.refused("publish")).contains("Set \"name\"");
        user.has("grin.json", "{\"name\": \"ann/typo\", \"version\": \"1\"}");
        assertThat(user.refused("publish")).contains("no repository ann/typo");
        user.has("grin.json", "{\"name\": \"ann/app\", \"version\": \"1\", \"dependencies\": [\"../util\"]}");
        assertThat(user.refused("publish")).contains("../util, which players do not have");
        assertThat(user.succeeds("pack").err()).contains("warning: grin.json depends on the path ../util");
        user.has("grin.json", "{\"name\": \"ann/app\", \"version\": \"1\"}");
        user.environment.put("GITHUB_TOKEN", "an-expired-token");
        assertThat(user.refused("publish")).contains("401", "Check GITHUB_TOKEN");
        assertThat(changes()).isEmpty();
    }
}
