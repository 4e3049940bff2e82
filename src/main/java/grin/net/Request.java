package grin.net;

import java.util.LinkedHashMap;
import java.util.Map;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * An immutable HTTP request. Start from {@link #get} or {@link #of}; the other methods return changed copies.
 *
 * @param trusted whether the user chose this address. If so it may be private, and a private one may redirect to other
 *     private addresses.
 * @param signed whether to send the GitHub token, which happens only while the request stays on the token's origins
 */
@API(status = API.Status.INTERNAL)
public record Request(
        String method,
        String url,
        Map<String, String> headers,
        @Nullable Bytes body,
        boolean trusted,
        boolean signed) {
    public static Request get(String url) {
        return of("GET", url);
    }

    public static Request of(String method, String url) {
        return new Request(method, url, Map.of(), null, false, false);
    }

    public Request header(String name, String value) {
        Map<String, String> all = new LinkedHashMap<>(headers);
        all.keySet().removeIf(name::equalsIgnoreCase);
        all.put(name, value);
        return new Request(method, url, all, body, trusted, signed);
    }

    public Request body(byte[] bytes) {
        return new Request(method, url, headers, new Bytes(bytes), trusted, signed);
    }

    public Request trusted(boolean chosenByUser) {
        return new Request(method, url, headers, body, chosenByUser, signed);
    }

    public Request withToken() {
        return new Request(method, url, headers, body, trusted, true);
    }

    /** The request that follows a redirect. Only a 303 turns it into a GET. */
    Request redirected(int status, String location) {
        return status == 303 && !method.equals("HEAD")
                ? new Request("GET", location, headers, null, trusted, signed)
                : new Request(method, location, headers, body, trusted, signed);
    }

    Request withoutCredentials() {
        Map<String, String> all = new LinkedHashMap<>(headers);
        all.keySet().removeIf(name -> name.equalsIgnoreCase("Authorization") || name.equalsIgnoreCase("Cookie"));
        return new Request(method, url, all, body, trusted, false);
    }

    /** A request's body, which is not copied. */
    public static final class Bytes {
        final byte[] array;

        private Bytes(byte[] array) {
            this.array = array;
        }
    }
}
