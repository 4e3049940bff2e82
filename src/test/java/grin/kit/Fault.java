package grin.kit;

import java.util.function.Supplier;
import mockwebserver3.MockResponse;
import mockwebserver3.SocketEffect;

/** Something that goes wrong with one request. */
public interface Fault {
    Fault NONE = Supplier::get;

    /** The connection closes half-way through the body. */
    Fault CUT = usual -> usual.get().onResponseBody(SocketEffect.ShutdownConnection.INSTANCE);

    Fault NO_BYTES = usual -> WebServer.ok("");

    Fault HTML_PAGE = usual -> WebServer.ok("<!DOCTYPE html>\n<html><body>Are you human?</body></html>")
            .setHeader("Content-Type", "text/html; charset=utf-8");

    MockResponse.Builder answer(Supplier<MockResponse.Builder> usual);

    static Fault status(int code) {
        return usual -> WebServer.status(code);
    }

    /** GitHub's secondary limit, which comes as a 403 or a 429. */
    static Fault retryAfter(int code, int seconds) {
        return usual -> WebServer.status(code)
                .setHeader("retry-after", seconds)
                .body("{\"message\": \"You have exceeded a secondary rate limit.\"}");
    }
}
