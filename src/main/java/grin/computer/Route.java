package grin.computer;

import java.nio.charset.StandardCharsets;
import org.apiguardian.api.API;

/**
 * Tells the emulator how to handle an HTTP request that the host intercepts: redirect it, or answer it without the
 * network. Either way, the program still sees the URL that it asked for.
 */
@API(status = API.Status.STABLE)
public sealed interface Route {
    /** Sends the request to another URL, which the address policy must also allow. */
    static Route to(String url) {
        return new Elsewhere(url);
    }

    /** Answers the request with status 200 and this plain-text body. */
    static Route answer(byte[] body) {
        return new Answer(new String(body, StandardCharsets.ISO_8859_1));
    }

    /** A redirect: the request is sent to {@code url} instead. */
    record Elsewhere(String url) implements Route {}

    /** A fixed response, for which no request is sent. The body has one character per byte. */
    record Answer(String body) implements Route {}
}
