package grin.net;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import grin.kit.WebServer;
import grin.model.Limits;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What one request may cost in bytes, redirects and tries, and which private hosts it may reach. */
class RequestLimitsTest {
    private static final Duration PATIENCE = Duration.ofSeconds(30);

    @AutoClose
    private final WebServer server = new WebServer();

    private final AddressPolicy policy = AddressPolicy.PUBLIC_ONLY.allowing(server.host());

    @AutoClose
    private final Http http = Http.builder()
            .policy(policy)
            .limits(new Limits(1000, 1, 1, 1, 1, 1))
            .firstPause(Duration.ZERO)
            .build();

    @Test
    void aDownloadToAFileIsHeldToTheLimit(@TempDir Path folder) {
        Path file = folder.resolve("download");
        Request fits = Request.get(server.file("/fits", "x".repeat(1000)));
        Request large = Request.get(server.file("/large", "x".repeat(1001)));

        assertThat(http.download(fits, file, Progress.NONE).status()).isEqualTo(200);
        assertThat(file).hasSize(1000);
        assertThatThrownBy(() -> http.download(large, file, Progress.NONE))
                .hasMessageContaining("limits.downloadBytes");
    }

    @Test
    void onlyTheStartOfAnErrorPageIsKept() {
        String url = server.on("/error", request -> WebServer.status(404).body("x".repeat(100_000)));

        assertThat(http.send(Request.get(url)).body()).hasSize(64 << 10);
    }

    @Test
    void sixteenRedirectsAreFollowedAndNoMore() throws NetException {
        String url = server.file("/0", "arrived");
        for (int hop = 1; hop <= 16; hop++) {
            url = server.redirect("/" + hop, url);
        }
        Request longest = Request.get(url);
        Request tooLong = Request.get(server.redirect("/17", url));

        assertThat(http.send(longest).text()).isEqualTo("arrived");
        assertThatThrownBy(() -> http.send(tooLong)).hasMessageContaining("more than 16 times");
        try (Wire game = new Wire(policy, Map.of())) {
            assertThat(game.send(longest, true, PATIENCE, 100).text()).isEqualTo("arrived");
            assertThatThrownBy(() -> game.send(tooLong, true, PATIENCE, 100))
                    .hasMessageContaining("more than 16 times");
        }
    }

    @Test
    void aServerThatAlwaysAsksForAnotherTryGetsFour() {
        String url = server.on("/busy", request -> WebServer.status(403).addHeader("retry-after", "0"));

        assertThat(http.send(Request.get(url)).status()).isEqualTo(403);
        assertThat(server.requests()).hasSize(4);
    }

    @Test
    void aPrivateNameIsReachedOnlyIfTheUserChoseOrAllowedIt() {
        Request byName = Request.get(server.file("/a", "arrived").replace("127.0.0.1", "localhost"));

        assertThatThrownBy(() -> http.send(byName)).hasMessageContaining("private address");
        assertThat(server.requests()).isEmpty();
        assertThat(http.send(byName.trusted(true)).text()).isEqualTo("arrived");
        http.allow(byName.url());
        assertThat(http.send(byName).text()).isEqualTo("arrived");
    }

    @Test
    void aProxyIsNotAskedForAPrivateAddress() {
        try (WebServer hidden = new WebServer();
                Http proxied = Http.builder()
                        .environment(Map.of("http_proxy", server.url()))
                        .build()) {
            assertThatThrownBy(() -> proxied.send(Request.get(hidden.url()))).hasMessageContaining("private address");
        }
        assertThat(server.requests()).isEmpty();
    }
}
