package grin.net;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import grin.kit.WebServer;
import grin.model.Download;
import grin.model.Options;
import grin.model.PackageName;
import grin.model.Spec;
import grin.source.Sources;
import java.nio.file.Path;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The token goes to the configured API and its upload host, and to no address that only resembles them. */
class TokenScopeTest {
    @AutoClose
    private final WebServer server = new WebServer();

    /** The header that a request arrives with. The server acts as the proxy, so no name is looked up. */
    private @Nullable String authorization(Http.Builder builder, String url) {
        server.forgetRequests();
        try (Http http = builder.environment(Map.of("http_proxy", server.url())).build()) {
            http.send(Request.get(url).trusted(true).withToken());
        }
        return server.requests().get(0).getHeaders().get("Authorization");
    }

    @Test
    void onlyAnApiHostHasAnUploadHost() {
        Http.Builder hosted = Http.builder().token("t0ken", "http://api.grin.test");
        Http.Builder enterprise = Http.builder().token("t0ken", "http://git.grin.test/api/v3");

        assertThat(authorization(hosted, "http://uploads.grin.test/a")).isEqualTo("Bearer t0ken");
        assertThat(authorization(hosted, "http://uploads.grin.test:81/a")).isNull();
        assertThat(authorization(enterprise, "http://uploads.grin.test/a")).isNull();
    }

    @Test
    void aNewTokenDoesNotGoToTheEarlierApi() {
        Http.Builder builder = Http.builder().token("old", "http://old.test").token("new", "http://new.test");

        assertThat(authorization(builder, "http://old.test/a")).isNull();
        assertThat(authorization(builder, "http://new.test/a")).isEqualTo("Bearer new");
    }

    @Test
    void neitherALoginNorAPathPassesForTheHost() {
        assertThat(Origin.parse("https://api.grin.test@other.test/a"))
                .isEqualTo(new Origin("https", "other.test", 443));
        assertThat(Origin.parse("https://other.test/@api.grin.test")).isEqualTo(new Origin("https", "other.test", 443));
    }

    @Test
    void aLockCannotBorrowTheTokenForAnotherPartOfTheApi(@TempDir Path cache) {
        String elsewhere = server.file("/user/repos/a/b/contents/c", "private");
        Download download = new Download(Download.Kind.FILE, null, elsewhere, "c", null, null);

        try (Sources sources =
                Sources.cachingIn(cache).gitHubApi(server.url()).token("t0ken").open()) {
            assertThatThrownBy(() -> sources.fetch(PackageName.parse("a/b"), Spec.parse("a/b"), download, Options.NONE))
                    .hasMessageContaining("has no url");
        }
        assertThat(server.requests()).isEmpty();
    }
}
