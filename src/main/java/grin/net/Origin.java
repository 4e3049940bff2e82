package grin.net;

import java.util.Locale;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * The scheme, host and port of an address, used to decide whether two addresses are on the same server. It accepts the
 * short forms that users write in settings, and parsing one does not load the HTTP library.
 */
@API(status = API.Status.INTERNAL)
public record Origin(String scheme, String host, int port) {
    public static final int ANY_PORT = -1;

    /** Reads {@code [SCHEME://][USER@]HOST[:PORT][/PATH]}; null if it is not that. A missing scheme is empty. */
    public static @Nullable Origin parse(String address) {
        String text = address.toLowerCase(Locale.ROOT);
        int mark = text.indexOf("://");
        String scheme = mark < 0 ? "" : text.substring(0, mark);
        int start = mark < 0 ? 0 : mark + 3;
        int end = start;
        while (end < text.length() && "/?#\\".indexOf(text.charAt(end)) < 0) {
            end++;
        }
        String host = text.substring(Math.max(start, text.lastIndexOf('@', end - 1) + 1), end);
        int port =
                switch (scheme) {
                    case "http", "ws" -> 80;
                    case "https", "wss" -> 443;
                    default -> ANY_PORT;
                };
        int colon = host.lastIndexOf(':');
        if (colon >= 0 && (host.startsWith("[") ? colon > host.indexOf(']') : colon == host.indexOf(':'))) {
            try {
                port = Integer.parseInt(host.substring(colon + 1));
            } catch (NumberFormatException e) {
                return null;
            }
            if (port < 1 || port > 65535) {
                return null;
            }
            host = host.substring(0, colon);
        }
        if (host.startsWith("[") && host.endsWith("]")) {
            host = host.substring(1, host.length() - 1);
        }
        return host.isEmpty() || host.contains(" ") ? null : new Origin(scheme, host, port);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Origin that
                && scheme.equals(that.scheme)
                && host.equals(that.host)
                && port == that.port;
    }

    @Override
    public int hashCode() {
        return host.hashCode() * 31 + port;
    }
}
