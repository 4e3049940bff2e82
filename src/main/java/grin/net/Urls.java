package grin.net;

import grin.model.Text;
import java.net.URLDecoder;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import org.apiguardian.api.API;

/**
 * Encodes, decodes and shortens URLs as plain text, without loading the HTTP library. No method fails on a malformed
 * URL.
 */
@API(status = API.Status.INTERNAL)
public final class Urls {
    private Urls() {}

    /** Percent-encodes one part of a path or query, slashes included. */
    public static String encode(String part) {
        return URLEncoder.encode(part, StandardCharsets.UTF_8).replace("+", "%20");
    }

    /** Percent-encodes each part of a path and keeps its slashes. */
    public static String encodePath(String path) {
        return encode(path).replace("%2F", "/").replace("%7E", "~").replace("*", "%2A");
    }

    /** The last part of an address's path, decoded. */
    public static String fileName(String url) {
        String path = trimSlashes(withoutQuery(url));
        return decode(path.substring(path.lastIndexOf('/') + 1));
    }

    /** The reverse of {@link #encodePath}. Text that is not well encoded stays as it is. */
    public static String decode(String path) {
        try {
            return URLDecoder.decode(path.replace("+", "%2B"), StandardCharsets.UTF_8);
        } catch (IllegalArgumentException strayPercent) {
            return path;
        }
    }

    public static String trimSlashes(String url) {
        int end = url.length();
        while (end > 0 && url.charAt(end - 1) == '/') {
            end--;
        }
        return url.substring(0, end);
    }

    /**
     * Redacts an address for display, by removing its user name and password, and its query, which may hold a
     * signature.
     */
    public static String shown(String url) {
        String text = Text.oneLine(withoutQuery(url));
        int start = text.indexOf("://") + 3;
        int slash = text.indexOf('/', start);
        int at = text.lastIndexOf('@', slash < 0 ? text.length() : slash);
        return start >= 3 && at >= start ? text.substring(0, start) + text.substring(at + 1) : text;
    }

    private static String withoutQuery(String url) {
        int end = 0;
        while (end < url.length() && url.charAt(end) != '?' && url.charAt(end) != '#') {
            end++;
        }
        return url.substring(0, end);
    }
}
