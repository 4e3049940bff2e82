package grin.source;

import static grin.kit.Archives.tarGz;
import static grin.kit.Archives.zip;
import static grin.kit.Archives.zipBase64;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import grin.kit.Fault;
import grin.kit.Repository;
import grin.kit.StandInGitHub;
import grin.kit.WebServer;
import grin.model.Download;
import grin.model.Options;
import grin.model.PackageName;
import grin.model.Spec;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class GitHubSourceTest extends SourceFixture {
    private static final String OTHER_HASH = "ab".repeat(32);

    @Test
    void aReleaseCostsOneApiRequestAndALockedOneNone() {
        github.release("Ann/App", "1.0", "bin/app", "print(1)");

        Got got = get("ann/app");
        emptyCache();

        assertThat(got.id()).isEqualTo("Ann/App 1.0");
        assertThat(replay(got).files()).isEqualTo(Map.of("bin/app", "print(1)"));
        assertThat(github.apiRequests()).isEqualTo(1);
    }

    @Test
    void threadsShareOneLookUpAndOneDownload() {
        github.release("ann/app", "1.0", "a", "");
        Sources sources = open();

        IntStream.range(0, 20).parallel().forEach(i -> get(sources, "ann/app", Options.NONE));

        assertThat(github.requests()).isEqualTo(3);
    }

    @Test
    void everyPageIsReadAndNoNotesAreStored() throws IOException {
        github.release("ann/app", "9.0", "a", "");
        for (int i = 0; i < 210; i++) {
            github.repository("ann/app").release("1." + i).notes("🎉 release notes ".repeat(100));
        }
        github.release("ann/app", "10.0", "a", "").asDraft();
        set(settings -> settings.token(StandInGitHub.TOKEN));

        assertThat(get("ann/app").id()).isEqualTo("ann/app 9.0");
        assertThat(github.apiRequests()).isEqualTo(3);
        try (Stream<Path> lists = Files.list(cache().resolve("lists"))) {
            assertThat(lists)
                    .allSatisfy(list -> assertThat(list).content().doesNotContain("notes", StandInGitHub.TOKEN));
        }
    }

    @Test
    void anEndlessChainOfPagesIsRefused() {
        github.api.on("/repos/ann/app/releases", request -> WebServer.ok("[]")
                .setHeader("Link", "<" + request.getUrl() + "0>; rel=\"next\""));

        assertThatThrownBy(() -> get("ann/app")).hasMessageContaining("limit of 100 pages");
    }

    @Test
    void theSecondTimeOnlyTheETagIsChecked() {
        github.release("ann/app", "1.0", "a", "old").digest(null);
        get("ann/app");
        github.forgetRequests();

        get("ann/app");

        assertThat(github.requests()).isEqualTo(1);
        assertThat(github.api.requests().get(0).getHeaders().get("If-None-Match"))
                .isNotEmpty();
        github.release("ann/app", "1.0", "a", "uploaded again").digest(null);
        assertThat(get("ann/app").files()).containsEntry("a", "uploaded again");
    }

    @Test
    void aFullLastPageMayGainANextOneWithoutChanging() {
        String full = "[" + "{},".repeat(99) + "{}]";
        github.release("ann/other", "2.0", "a", "");
        github.repository("ann/app").tag("1.0", "a", "");
        AtomicReference<String> link = new AtomicReference<>("");
        github.api.on(
                "/repos/ann/app/releases",
                request -> request.getHeaders().get("If-None-Match") != null
                        ? WebServer.status(304)
                        : WebServer.ok(full).setHeader("ETag", "same").setHeader("Link", link.get()));
        assertThat(get("ann/app").id()).isEqualTo("ann/app 1.0");

        link.set("<" + github.api.url() + "/repos/ann/other/releases>; rel=\"next\"");

        assertThat(get("ann/app").id()).isEqualTo("ann/app 2.0");
    }

    @Test
    void aPrivateRepositoryMayBeNamedLikeAPartOfTheApi() {
        github.release("ann/contents", "1.0", "a", "asset");
        github.repository("ann/contents").makePrivate();
        set(settings -> settings.token(StandInGitHub.TOKEN));

        assertThat(get("ann/contents").files()).containsEntry("a", "asset");
    }

    @Test
    void pastTheLimitACachedListIsUsedOrTheResetTimeIsGiven() {
        github.release("ann/app", "1.0", "a", "");
        get("ann/app");
        github.requestsLeft(0);

        assertThat(get("ann/app").id()).isEqualTo("ann/app 1.0");
        assertThat(said).singleElement().asString().contains("cached lists");

        emptyCache();
        github.forgetRequests();
        github.hasRefsAndPages = false;
        assertThatThrownBy(() -> get("ann/app")).hasMessageContainingAll("in 30 minutes", "GITHUB_TOKEN");
        assertThat(github.apiRequests()).isEqualTo(1);
    }

    @Test
    void passingFaultsAreRetried() {
        github.release("ann/app", "1.0", "a", "x");
        github.api.fail("releases", Fault.retryAfter(403, 0));
        github.storage.fail("app", Fault.retryAfter(429, 0), Fault.status(502), Fault.CUT);

        assertThat(get("ann/app").files()).containsEntry("a", "x");
    }

    @Test
    void aBadDownloadIsNamedAndNotRemembered() {
        github.release("ann/app", "1.0", "a", "x");
        github.storage.fail("app", Fault.NO_BYTES, Fault.HTML_PAGE);

        assertThatThrownBy(() -> get("ann/app")).hasMessageContaining("has no bytes");
        assertThatThrownBy(() -> get("ann/app")).hasMessageContaining("an HTML page");
        assertThat(get("ann/app").files()).containsEntry("a", "x");
    }

    @Test
    void aWrongDigestShowsBothHashes() {
        github.release("ann/app", "1.0", "a", "x");
        String real = get("ann/app").fetched().download().sha256();
        github.release("ann/app", "1.0", "a", "x").digest("sha256:" + OTHER_HASH);

        assertThatThrownBy(() -> get("ann/app")).hasMessageContainingAll("expected " + OTHER_HASH, real);
    }

    @Test
    void aDamagedCacheEntryIsFetchedAgain() throws IOException {
        github.release("ann/app", "1.0", "a", "x");
        Got got = get("ann/app");
        Files.writeString(cache().resolve("files/" + got.fetched().download().sha256()), "rot");

        assertThat(replay(got).files()).containsEntry("a", "x");
    }

    @Test
    void offlineTakesTheBestThatIsCached() {
        github.release("ann/app", "1.0", "a", "1");
        github.release("ann/app", "2.0", "a", "2");
        get("ann/app@1.0");
        github.forgetRequests();
        set(settings -> settings.offline(true));

        assertThat(get("ann/app").id()).isEqualTo("ann/app 1.0");
        assertThatThrownBy(() -> get("ann/app@2")).hasMessageContaining("not in the cache");
        assertThat(github.requests()).isZero();
    }

    @Test
    void aPrivateRepositoryNeedsTheTokenWhichGoesToTheApiAlone() {
        github.release("ann/app", "1.0", "a", "asset");
        github.repository("ann/app").makePrivate().branch("main", "a", "source", "b.lua", "file");

        assertThatThrownBy(() -> get("ann/app")).hasMessageContainingAll("may be private", "GITHUB_TOKEN");
        set(settings -> settings.token("expired"));
        assertThatThrownBy(() -> get("ann/app")).hasMessageContaining("refused the token");
        set(settings -> settings.token(StandInGitHub.TOKEN));

        assertThat(get("ann/app").files()).containsEntry("a", "asset");
        assertThat(get("ann/app#main").files()).containsEntry("a", "source");
        assertThat(get("ann/app#main:b.lua").files()).containsEntry("b.lua", "file");
        assertThat(github.web.requests())
                .allMatch(request -> request.getHeaders().get("Authorization") == null);
    }

    @Test
    void anEditedLockReachesNoPrivateHostAndBorrowsNoToken() {
        set(settings -> settings.token(StandInGitHub.TOKEN));
        try (WebServer hidden = new WebServer()) {
            for (Download download : List.of(
                    Download.of(Download.Kind.FILE, hidden.file("/secret", "x")),
                    Download.of(Download.Kind.FILE, folder.toUri().toString()),
                    new Download(
                            Download.Kind.FILE,
                            null,
                            github.api.url() + "/repos/a/b/contents/../../../../user",
                            "u",
                            null,
                            null))) {
                assertThatThrownBy(
                                () -> open().fetch(PackageName.parse("a/b"), Spec.parse("a/b"), download, Options.NONE))
                        .hasMessageMatching(".*(private address|not an http|has no url).*");
            }
            assertThat(hidden.requests()).isEmpty();
            assertThat(github.requests()).isZero();
        }
    }

    @Test
    void aRenamedRepositoryGivesItsNewName() {
        github.release("ann/old", "1.0", "a", "");
        github.repository("ann/old").branch("main", "a", "");
        github.rename("ann/old", "bob/New");

        assertThat(get("ann/old").id()).isEqualTo("bob/New 1.0");
        assertThat(get("ann/old#main").release().source()).hasToString("bob/New#main");
    }

    @Test
    void theAssetIsChosenByItsName() {
        Repository app = github.repository("ann/app");
        app.release("1")
                .asset("sums.txt", "x")
                .asset("docs.zip", zip("d", ""))
                .asset("app.zip.base64", zipBase64("a", ""));
        app.release("2").asset("app-docs.zip", zip("d", "")).asset("App.tar.gz", tarGz("b", ""));
        app.release("3", "src/run.lua", "").asset("run.lua", "x").failedUpload("app.zip");
        app.release("4", "source", "").asset("sums.txt", "x").asset("app.pkg", zip("packed", ""));
        app.release("5").asset("a.zip", zip("a", "")).asset("b.zip", zip("b", ""));

        assertThat(get("ann/app@1").files()).containsOnlyKeys("a");
        assertThat(get("ann/app@2").files()).containsOnlyKeys("b");
        assertThat(get("ann/app@3").files()).containsOnlyKeys("run.lua");
        assertThat(get("ann/app@3", Options.NONE.with("export", "src"))
                        .fetched()
                        .download()
                        .kind())
                .isEqualTo(Download.Kind.SOURCE);
        assertThat(get("ann/app@4").files()).containsOnlyKeys("source");
        assertThat(get("ann/app@4", Options.NONE.with("asset", "*.pkg")).files())
                .containsOnlyKeys("packed");
        assertThatThrownBy(() -> get("ann/app@5")).hasMessageContainingAll("a.zip, b.zip", "--asset");
        assertThatThrownBy(() -> get("ann/app@5", Options.NONE.with("asset", "c*")))
                .hasMessageContaining("a.zip, b.zip");
    }

    @Test
    void aReleasesSourcesAreLockedToTheirCommit() {
        github.repository("ann/app").release("1.0", "a", "then");
        Got got = get("ann/app");
        github.repository("ann/app").tag("1.0", "a", "moved");
        emptyCache();

        assertThat(replay(got).files()).containsEntry("a", "then");
    }

    @Test
    void aSourceArchiveIsHashedByItsFiles() {
        github.hasRefsAndPages = false;
        github.repository("ann/app").release("tool/1.0+a#b", "lib/a", "x");
        Got got = get("ann/app");
        emptyCache();

        assertThat(replay(got).files()).isEqualTo(Map.of("lib/a", "x"));

        emptyCache();
        github.repository("ann/app").tag("tool/1.0+a#b", "lib/a", "moved");
        assertThatThrownBy(() -> replay(got))
                .hasMessageContaining("expected " + got.fetched().download().sha256());
    }

    @Test
    void equalFilesFromDifferentLayoutsAreNotConfused() {
        github.repository("ann/a").release("1", "src/x", "same");
        github.repository("ann/b").release("1", "x", "same");
        Got exported = get("ann/a", Options.NONE.with("export", "src"));
        get("ann/b");
        github.forgetRequests();

        assertThat(replay(exported).files()).containsOnlyKeys("x");
        assertThat(github.requests()).isZero();
    }

    @Test
    void withoutReleasesTheTagsAndThenTheDefaultBranchWillDo() {
        Repository app = github.repository("ann/app");
        assertThatThrownBy(() -> get("ann/app")).hasMessageContaining("is empty");

        String commit = app.branch("trunk", "a", "branch");
        assertThat(get("ann/app").fetched().download().commit()).isEqualTo(commit);

        app.tag("v1.10", "a", "tag");
        app.tag("v1.9", "a", "older");
        assertThat(get("ann/app").files()).containsEntry("a", "tag");

        github.release("ann/app", "0.1", "a", "release");
        assertThat(get("ann/app").files()).containsEntry("a", "release");
        assertThat(get("ann/app@^1").files()).containsEntry("a", "tag");
    }

    @Test
    void aBranchIsLockedToItsCommit() {
        String commit = github.repository("ann/app").branch("feature/x", "a", "then", "tools/dig.lua", "dig()");
        Got got = get("ann/app#feature/x");
        github.repository("ann/app").branch("feature/x", "a", "now");
        emptyCache();

        assertThat(replay(got).files()).containsEntry("a", "then");
        assertThat(get("ann/app#feature/x").files()).containsEntry("a", "now");
        assertThat(get("ann/app#" + commit + ":tools/dig.lua").release().name()).hasToString("ann/app.dig");
        assertThatThrownBy(() -> get("ann/app#nope")).hasMessageContainingAll("\"nope\"", "feature/x");
    }

    @Test
    void theWebAddressFollowsTheApis() {
        assertThat(Sources.cachingIn(folder).web()).isEqualTo("https://github.com");
        assertThat(Sources.cachingIn(folder)
                        .gitHubApi("https://git.example.com/api/v3/")
                        .web())
                .isEqualTo("https://git.example.com");
    }
}
