package grin.computer;

import java.nio.charset.StandardCharsets;
import org.apiguardian.api.API;

/** What becomes of an HTTP request that the host takes over. The program still sees the address that it asked for. */
@API(status = API.Status.INTERNAL)
public sealed interface Route {
    /** The request goes to another address, under the same address policy. */
    static Route to(String url) {
        return new Elsewhere(url);
    }

    /** The host answers itself, with status 200 and plain text. */
    static Route answer(byte[] body) {
        return new Answer(new String(body, StandardCharsets.ISO_8859_1));
    }

    /** See {@link #to}. */
    record Elsewhere(String url) implements Route {}

    /** See {@link #answer}. The body has one character per byte. */
    record Answer(String body) implements Route {}
}
