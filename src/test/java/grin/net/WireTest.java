package grin.net;

import static grin.net.Loopback.ok;
import static grin.net.Loopback.redirect;
import static grin.net.Loopback.status;
import static grin.net.Loopback.url;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.net.InetAddress;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.FutureTask;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import mockwebserver3.MockResponse;
import mockwebserver3.MockWebServer;
import okhttp3.Dns;
import okhttp3.WebSocketListener;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class WireTest {
    private static final Duration PATIENCE = Duration.ofSeconds(30);

    @RegisterExtension
    final Loopback loopback = new Loopback();

    private final Wire wire = new Wire(AddressPolicy.PUBLIC_ONLY.allowing("127.0.0.1"), Map.of());
    private final BlockingQueue<String> heard = new LinkedBlockingQueue<>();
    private final WebSocket.Listener listener = new WebSocket.Listener() {
        @Override
        public void message(byte[] bytes, boolean binary) {
            heard.add(new String(bytes, UTF_8));
        }

        @Override
        public void closed(int code, String reason) {
            heard.add(code + " " + reason);
        }
    };

    @Test
    void aNameThatTurnsPrivateAfterItWasCheckedIsRefused() throws Exception {
        MockWebServer server = loopback.serving(ok("secret"));
        AtomicInteger lookups = new AtomicInteger();
        // The first answer has no address at all, so that nothing but loopback could ever be connected to.
        Dns changing = host -> lookups.getAndIncrement() == 0 ? List.of() : List.of(InetAddress.getLoopbackAddress());
        Request request = Request.get("http://changing.test:" + server.getPort() + "/");

        try (Wire strict = new Wire(AddressPolicy.PUBLIC_ONLY, Map.of(), changing)) {
            assertThatThrownBy(() -> strict.send(request, true, PATIENCE, 100))
                    .hasMessageContaining("changing.test is a private address");
        }
        assertThat(lookups).hasValue(2);
        assertThat(server.getRequestCount()).isZero();
    }

    @Test
    void redirectsFollowTheGamesRules() throws Exception {
        MockWebServer second = loopback.serving(redirect(303, "/see"), redirect(308, "/never"));
        MockWebServer first = loopback.serving(redirect(302, url(second)));
        Request post =
                Request.of("POST", url(first)).header("Authorization", "mine").body(new byte[] {1});

        assertThat(wire.send(post, true, PATIENCE, 100).status()).isEqualTo(308);

        assertThat(second.takeRequest()).satisfies(resent -> {
            assertThat(resent.getMethod()).isEqualTo("POST");
            assertThat(resent.getHeaders().get("Authorization")).isEqualTo("mine");
        });
        assertThat(second.takeRequest().getMethod()).isEqualTo("GET");
    }

    @Test
    void anErrorIsAnAnswerAndIsNotRetried() throws Exception {
        MockWebServer server = loopback.serving(
                status(500).body("oops").addHeader("X-Tag", "a").addHeader("X-Tag", "b"), ok("unused"));

        Response response = wire.send(Request.get(url(server)), true, PATIENCE, 100);

        assertThat(response.text()).isEqualTo("oops");
        assertThat(response.headers()).containsEntry("X-Tag", "a,b");
    }

    @Test
    void aWebsocketEchoesAndCloses() throws Exception {
        MockWebServer server = loopback.serving(new MockResponse.Builder().webSocketUpgrade(new WebSocketListener() {
            @Override
            public void onMessage(okhttp3.WebSocket socket, String text) {
                socket.send("echo " + text);
                socket.close(1001, "bye");
            }
        }));

        try (WebSocket socket = wire.connect(url(server).replace("http", "ws"), Map.of(), PATIENCE, listener)) {
            socket.send("hi".getBytes(UTF_8), false);

            assertThat(heard.poll(30, TimeUnit.SECONDS)).isEqualTo("echo hi");
            assertThat(heard.poll(30, TimeUnit.SECONDS)).isEqualTo("1001 bye");
        }
    }

    @Test
    void closingBreaksOffRequestsAndWebsockets() throws Exception {
        MockWebServer server = loopback.serving(
                new MockResponse.Builder().webSocketUpgrade(new WebSocketListener() {}),
                ok("half").setHeader("Content-Length", 100));
        wire.connect(url(server).replace("http", "ws"), Map.of(), PATIENCE, listener);
        FutureTask<Response> endless =
                new FutureTask<>(() -> wire.send(Request.get(url(server)), true, Duration.ZERO, 100));
        new Thread(endless).start();
        server.takeRequest();
        server.takeRequest();

        wire.close();

        assertThatThrownBy(() -> endless.get(30, TimeUnit.SECONDS)).hasCauseInstanceOf(NetException.class);
        assertThat(heard.poll(30, TimeUnit.SECONDS)).isEqualTo("-1 ");
    }

    @Test
    void checksAndWebsocketsAreUnderThePolicy() throws Exception {
        MockWebServer server = loopback.serving();
        Wire strict = new Wire(AddressPolicy.PUBLIC_ONLY, Map.of());

        assertThatThrownBy(() -> strict.check(url(server))).hasMessageContaining("private address");
        assertThatThrownBy(() -> strict.connect(url(server).replace("http", "ws"), Map.of(), PATIENCE, listener))
                .hasMessageContaining("private address");
        assertThatThrownBy(() -> strict.check("file:///x")).hasMessageContaining("not an http or https address");
        assertThat(server.getRequestCount()).isZero();
    }
}
