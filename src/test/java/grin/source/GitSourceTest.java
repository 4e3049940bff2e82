package grin.source;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import grin.kit.Fault;
import grin.kit.GitServer;
import grin.kit.WebServer;
import grin.model.Limits;
import grin.model.Options;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class GitSourceTest extends SourceFixture {
    @AutoClose
    final WebServer server = new WebServer();

    final GitServer git = new GitServer(server, "/ann/tool.git");
    final String spec = "git+" + git.url;

    @Test
    void aBranchIsLockedToItsCommit() {
        String first = git.commit("main", "lib/a.lua", "first");
        Got got = get(spec);
        git.commit("main", "lib/a.lua", "second");
        git.commit("next", "b.lua", "other");
        emptyCache();

        assertThat(got.id()).isEqualTo("git/tool HEAD");
        assertThat(got.fetched().download().commit()).isEqualTo(first);
        assertThat(replay(got).files()).isEqualTo(Map.of("lib/a.lua", "first"));
        assertThat(get(spec + "#next").files()).containsOnlyKeys("b.lua");
        assertThat(get(spec + "#" + first.substring(0, 8)).files()).containsValue("first");
    }

    @Test
    void aServerThatRefusesOneCommitIsAskedForItsBranches() {
        String commit = git.commit("main", "a", "x");
        server.fail("git-upload-pack", Fault.status(400));

        assertThat(get(spec + "#" + commit).files()).containsEntry("a", "x");
    }

    @Test
    void whatWasFetchedWorksOffline() {
        git.commit("main", "a", "x");
        get(spec);
        server.forgetRequests();
        set(settings -> settings.offline(true));

        assertThat(get(spec).files()).containsEntry("a", "x");
        assertThat(server.requests()).isEmpty();
    }

    @Test
    void whatIsMissingIsNamed() {
        git.commit("main", "a", "x");

        assertThatThrownBy(() -> get(spec + "#mian")).hasMessageContainingAll("\"mian\"", "It has main");
        assertThatThrownBy(() -> get(spec + "#" + "a".repeat(40))).hasMessageContaining("has no commit");
        assertThatThrownBy(() -> get("git+" + server.url() + "/none")).hasMessageContaining("no Git repository");
        assertThatThrownBy(() -> get("git+ssh://" + server.host() + "/x")).hasMessageContaining("https address");
    }

    @Test
    void theAddressPolicyHoldsOnEveryHop() {
        git.commit("main", "a", "x");
        github.web.redirect("/moved.git/info/refs", git.url + "/info/refs");

        assertThatThrownBy(() -> getDependency(spec)).hasMessageContaining("private address");
        assertThatThrownBy(() -> getDependency("git+" + github.web.url() + "/moved.git"))
                .hasMessageContaining("private address");
        assertThat(server.requests()).isEmpty();
    }

    @Test
    void linksAndLimitsHoldToo() {
        git.commit("main", "a", "x".repeat(2000), "link", "-> a");

        assertThat(get(spec).files()).containsOnlyKeys("a", "link").containsEntry("link", "x".repeat(2000));
        assertThat(get(spec, Options.NONE.withList("ignore", List.of("link"))).files())
                .containsOnlyKeys("a");

        emptyCache();
        set(settings -> settings.limits(new Limits(10_000, 1000, 10, 10, 10, 10)));
        assertThatThrownBy(() -> get(spec)).hasMessageContaining("limits.unpackedBytes");
    }
}
