package grin.net;

import java.io.IOException;
import java.net.InetAddress;
import java.util.ArrayList;
import java.util.List;
import mockwebserver3.MockResponse;
import mockwebserver3.MockWebServer;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;

/** Servers with scripted answers, closed after each test. */
final class Loopback implements AfterEachCallback {
    private final List<MockWebServer> servers = new ArrayList<>();

    MockWebServer serving(MockResponse.Builder... answers) throws IOException {
        MockWebServer server = new MockWebServer();
        server.start(InetAddress.getLoopbackAddress(), 0);
        for (MockResponse.Builder answer : answers) {
            server.enqueue(answer.build());
        }
        servers.add(server);
        return server;
    }

    static String url(MockWebServer server) {
        return "http://127.0.0.1:" + server.getPort() + "/file";
    }

    static MockResponse.Builder ok(String body) {
        return new MockResponse.Builder().body(body);
    }

    static MockResponse.Builder status(int code) {
        return new MockResponse.Builder().code(code);
    }

    static MockResponse.Builder redirect(int code, String location) {
        return status(code).addHeader("Location", location);
    }

    @Override
    public void afterEach(ExtensionContext context) {
        servers.forEach(MockWebServer::close);
    }
}
