package grin.computer;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import grin.kit.Lua;
import grin.kit.WebServer;
import grin.net.AddressPolicy;
import java.util.Map;
import mockwebserver3.MockResponse;
import mockwebserver3.RecordedRequest;
import okhttp3.Response;
import okhttp3.WebSocket;
import okhttp3.WebSocketListener;
import okio.ByteString;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class HttpApiTest {
    @AutoClose
    final WebServer server = new WebServer();

    private ComputerBuilder computer() {
        return Lua.computer().http(AddressPolicy.PUBLIC_ONLY.allowing(server.host()), Map.of());
    }

    /** Runs code in which {@code url} is the server's address. */
    private String output(String code) {
        return Lua.run(computer(), "local url = '" + server.url() + "' " + code).output();
    }

    @Test
    void aResponseIsAHandleWithACodeAndHeaders() {
        server.on(
                "/a",
                request -> WebServer.ok("one\r\ntwo").addHeader("X-Kind", "a").addHeader("X-Kind", "b"));

        assertThat(output("""
                        local r = http.get(url .. "/a", nil, true)
                        print(r.read(), r.readLine(), r.readAll(), r.getResponseHeaders()["X-Kind"], r.getResponseCode())
                        """)).isEqualTo("111\tne\ttwo\ta,b\t200\tOK");
    }

    @Test
    void aPostCarriesItsBytesAndTheGamesHeaders() {
        server.file("/form", "");
        output("assert(http.post(url .. '/form', '\\0\\255', { Mine = 'yes' }))");

        RecordedRequest request = server.requests().get(0);
        assertThat(request.getBody()).isEqualTo(ByteString.decodeHex("00ff"));
        assertThat(request.getHeaders().get("Mine")).isEqualTo("yes");
        assertThat(request.getHeaders().get("User-Agent")).isEqualTo("computercraft/1.113.1");
        assertThat(request.getHeaders().get("Content-Type")).startsWith("application/x-www-form-urlencoded");
    }

    @Test
    void anErrorStatusFailsWithAHandleAndAnUnfollowedRedirectSucceeds() {
        server.on("/gone", request -> WebServer.ok("sorry").status("HTTP/1.1 404 Not Found"));
        server.redirect("/moved", server.url() + "/gone");

        assertThat(output("""
                        local ok, why, r = http.get(url .. "/moved")
                        print(ok, why, r.readAll())
                        print((http.get({ url = url .. "/moved", redirect = false }).getResponseCode()))
                        """)).isEqualTo("nil\tNot Found\tsorry\n302");
    }

    @Test
    void aPrivateAddressIsRefusedOnEveryHop() {
        try (WebServer closed = new WebServer()) {
            server.redirect("/out", closed.file("/secret", "secret"));

            assertThat(output("""
                            local closed = "%s"
                            print(select(2, http.checkURL(closed)))
                            print((select(2, http.get(closed))))
                            print((select(2, http.get(url .. "/out"))))
                            print(select(2, http.websocket((closed:gsub("http", "ws")))))
                            """.replace("%s", closed.url())).lines())
                    .hasSize(4)
                    .containsOnly("Domain not permitted");
            assertThat(closed.requests()).isEmpty();
        }
    }

    @Test
    void malformedAndOversizedRequestsFail() {
        server.on("/large", request -> WebServer.ok("").setHeader("Content-Length", 17 << 20));

        assertThat(output("""
                                for _, bad in ipairs({ "host", "file://host/x", url .. "/a b", url .. "/large" }) do
                                    print((select(2, http.get(bad))))
                                end
                                print((select(2, http.post(url, ("x"):rep(5 * 2 ^ 20)))))
                                """).lines())
                .containsExactly(
                        "Must specify http or https",
                        "Invalid protocol 'file'",
                        "URL malformed",
                        "Response is too large",
                        "Request body is too large");
    }

    @Test
    void requestsPastSixteenWaitTheirTurn() {
        server.file("/a", "a");

        assertThat(output("""
                        for i = 1, 40 do http.request(url .. "/a") end
                        for i = 1, 40 do write(select(3, os.pullEvent("http_success")).readAll()) end
                        """)).isEqualTo("a".repeat(40));
    }

    @Test
    void theHostCanAnswerOrMoveARequest() {
        String moved = server.file("/new", "moved");
        ComputerBuilder computer =
                computer().route(url -> url.endsWith("/own") ? Route.answer("own".getBytes(UTF_8)) : Route.to(moved));

        assertThat(Lua.run(
                                computer,
                                "for _, p in ipairs({ '/own', '/old' }) do print(http.get('%s' .. p).readAll()) end"
                                        .formatted(server.url()))
                        .output())
                .isEqualTo("own\nmoved");
    }

    @Test
    void aWebsocketTalksUntilTheServerClosesIt() {
        server.on("/chat", request -> new MockResponse.Builder().webSocketUpgrade(new WebSocketListener() {
            @Override
            public void onOpen(WebSocket socket, Response response) {
                socket.send("welcome");
            }

            @Override
            public void onMessage(WebSocket socket, ByteString bytes) {
                socket.send(bytes);
            }

            @Override
            public void onMessage(WebSocket socket, String text) {
                socket.close(4000, text);
            }
        }));

        assertThat(output("""
                                local ws = assert(http.websocket(url:gsub("http", "ws") .. "/chat"))
                                print(ws.receive())
                                print(ws.receive(0) == nil, pcall(ws.send, ("x"):rep(200000)))
                                ws.send("\\255", true)
                                print(ws.receive())
                                ws.send("bye")
                                print(select(3, os.pullEvent("websocket_closed")))
                                print(pcall(ws.send, "more"))
                                """).lines())
                .containsExactly(
                        "welcome\tfalse",
                        "true\tfalse\t/rom/test.lua:3: Message is too large",
                        "ÿ\ttrue",
                        "bye\t4000",
                        "false\t/rom/test.lua:8: attempt to use a closed file");
    }
}
