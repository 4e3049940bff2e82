package grin.net;

import static grin.net.Loopback.ok;
import static grin.net.Loopback.redirect;
import static grin.net.Loopback.status;
import static grin.net.Loopback.url;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import grin.model.Limits;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import mockwebserver3.MockResponse;
import mockwebserver3.MockWebServer;
import mockwebserver3.SocketEffect;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

class HttpTest {
    @RegisterExtension
    final Loopback loopback = new Loopback();

    private static Http.Builder allowing(MockWebServer server) {
        return Http.builder()
                .policy(AddressPolicy.PUBLIC_ONLY.allowing(url(server)))
                .firstPause(Duration.ZERO);
    }

    private static Request get(MockWebServer server) {
        return Request.get(url(server));
    }

    @Test
    void loopbackIsRefusedByNumberAndByName() throws Exception {
        MockWebServer server = loopback.serving(ok("secret"));
        Http http = Http.builder().build();

        for (String host : List.of("127.0.0.1", "localhost")) {
            assertThatThrownBy(() -> http.send(Request.get("http://" + host + ":" + server.getPort())))
                    .hasMessageContaining("--allow-host " + host + ":" + server.getPort());
        }
        assertThat(server.getRequestCount()).isZero();
    }

    @Test
    void anAllowedHostCannotRedirectToAnotherPrivateOne() throws Exception {
        MockWebServer hidden = loopback.serving(ok("secret"));
        MockWebServer allowed = loopback.serving(redirect(302, url(hidden)));

        assertThatThrownBy(() -> allowing(allowed).build().send(get(allowed))).hasMessageContaining("private address");
        assertThat(hidden.getRequestCount()).isZero();
    }

    @Test
    void theTokenStaysOnTheApiOrigin() throws Exception {
        MockWebServer storage = loopback.serving();
        MockWebServer api = loopback.serving(redirect(301, "/moved"), redirect(302, url(storage)), ok("done"), ok(""));
        storage.enqueue(redirect(308, url(api)).build());
        Http http = allowing(api).token("t0ken", url(api)).build();

        assertThat(http.send(get(api).trusted(true).withToken()).text()).isEqualTo("done");
        http.send(get(api));

        assertThat(api.takeRequest().getHeaders().get("Authorization")).isEqualTo("Bearer t0ken");
        assertThat(api.takeRequest().getHeaders().get("Authorization")).isEqualTo("Bearer t0ken");
        assertThat(storage.takeRequest().getHeaders().get("Authorization")).isNull();
        assertThat(api.takeRequest().getHeaders().get("Authorization"))
                .as("sent back by another host")
                .isNull();
        assertThat(api.takeRequest().getHeaders().get("Authorization"))
                .as("not asked for")
                .isNull();
    }

    @Test
    void aBusyThenBrokenThenCutDownloadArrivesWhole(@TempDir Path folder) throws Exception {
        String body = "x".repeat(50_000);
        MockWebServer server = loopback.serving(
                status(429).addHeader("retry-after", "0"),
                status(502),
                ok(body).onResponseBody(new SocketEffect.CloseSocket()),
                ok(body));
        List<String> notes = new ArrayList<>();

        allowing(server).build().download(get(server), folder.resolve("f"), new Progress() {
            @Override
            public void retrying(String why) {
                notes.add(why);
            }
        });

        assertThat(folder.resolve("f")).hasContent(body);
        assertThat(notes).hasSize(3);
        assertThat(notes.get(2)).contains("stopped short");
    }

    @Test
    void retriesAreBounded() throws Exception {
        MockWebServer server = loopback.serving(status(500), status(500), status(500), status(500), ok("too late"));

        assertThatThrownBy(() -> allowing(server).build().send(get(server)).orFail(url(server)))
                .hasMessageContaining("answered 500");
        assertThat(server.getRequestCount()).isEqualTo(4);
    }

    @Test
    void aLongWaitOrAPlainRefusalIsNotRetried() throws Exception {
        MockWebServer server = loopback.serving(
                status(429).addHeader("retry-after", "1800"),
                status(429).addHeader("x-ratelimit-remaining", "0"),
                status(403));
        Http http = allowing(server).build();

        assertThat(List.of(http.send(get(server)), http.send(get(server)), http.send(get(server))))
                .extracting(Response::status)
                .containsExactly(429, 429, 403);
    }

    @Test
    void aPostThatMayHaveTakenEffectIsNotRepeated() throws Exception {
        MockWebServer server = loopback.serving(status(502), ok("twice"));

        Response response =
                allowing(server).build().send(Request.of("POST", url(server)).body("data".getBytes(UTF_8)));

        assertThat(response.status()).isEqualTo(502);
        assertThat(server.takeRequest().getBody().utf8()).isEqualTo("data");
    }

    @Test
    void aSilentServerTimesOut() throws Exception {
        MockResponse.Builder silence = ok("").onResponseStart(SocketEffect.Stall.INSTANCE);
        MockWebServer server = loopback.serving(silence, silence);

        assertThatThrownBy(() ->
                        allowing(server).timeout(Duration.ofMillis(100)).build().send(get(server)))
                .hasMessageContaining("did not answer in time");
    }

    @Test
    void aRedirectLoopEnds() throws Exception {
        MockWebServer server = loopback.serving();
        for (int i = 0; i <= Wire.MAX_REDIRECTS; i++) {
            server.enqueue(redirect(302, "/file").build());
        }

        assertThatThrownBy(() -> allowing(server).build().send(get(server))).hasMessageContaining("more than 16 times");
    }

    @Test
    void theSizeLimitHoldsWhetherOrNotTheSizeIsAnnounced() throws Exception {
        MockWebServer server = loopback.serving(
                ok("x".repeat(1000)),
                ok("x".repeat(1001)),
                new MockResponse.Builder().chunkedBody("x".repeat(1001), 500));
        Http http = allowing(server).limits(new Limits(1000, 1, 1, 1, 1, 1)).build();

        assertThat(http.send(get(server)).body()).hasSize(1000);
        for (int i = 0; i < 2; i++) {
            assertThatThrownBy(() -> http.send(get(server)))
                    .hasMessageContainingAll("1,000 bytes", "limits.downloadBytes");
        }
    }

    @Test
    void offlineNothingIsAsked() throws Exception {
        MockWebServer server = loopback.serving(ok(""));

        assertThatThrownBy(() -> allowing(server).offline(true).build().send(get(server)))
                .hasMessageContaining("--offline");
        assertThat(server.getRequestCount()).isZero();
    }

    @Test
    void aProxyIsUsedWithItsLoginAndUnderThePolicy() throws Exception {
        MockWebServer target = loopback.serving(ok("direct"));
        MockWebServer hidden = loopback.serving();
        MockWebServer proxy = loopback.serving(status(407), ok("proxied"));
        String address = "http://ann:pw@127.0.0.1:" + proxy.getPort();
        Http http = allowing(target).environment(Map.of("HTTP_PROXY", address)).build();
        Http excepted = allowing(target)
                .environment(Map.of("http_proxy", address, "no_proxy", ".example.com, 127.0.0.1"))
                .build();

        assertThat(http.send(get(target)).text()).isEqualTo("proxied");
        assertThat(excepted.send(get(target)).text()).isEqualTo("direct");
        assertThatThrownBy(() -> http.send(get(hidden))).hasMessageContaining("private address");

        assertThat(proxy.takeRequest().getTarget()).isEqualTo(url(target));
        assertThat(proxy.takeRequest().getHeaders().get("Proxy-Authorization")).isEqualTo("Basic YW5uOnB3");
        assertThat(proxy.getRequestCount()).isEqualTo(2);
    }
}
