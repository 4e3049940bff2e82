package grin.net;

import grin.model.GrinException;
import java.nio.charset.StandardCharsets;
import java.util.Map;
import java.util.function.Function;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * A complete HTTP response with any status, after redirects have been followed. {@link #orFail} turns an error status
 * into a message for the user.
 */
@API(status = API.Status.INTERNAL)
public final class Response {
    private final String url;
    private final int status;
    private final String message;
    private final Map<String, String> headers;
    private final byte[] body;
    private final boolean redirected;

    Response(String url, int status, String message, Map<String, String> headers, byte[] body, boolean redirected) {
        this.url = url;
        this.status = status;
        this.message = message;
        this.headers = headers;
        this.body = body;
        this.redirected = redirected;
    }

    /** The address that answered, after any redirects. */
    public String url() {
        return url;
    }

    public boolean redirected() {
        return redirected;
    }

    public int status() {
        return status;
    }

    /** The words after the status, which HTTP/2 leaves empty. */
    public String message() {
        return message;
    }

    /** Names are spelled as the server did and looked up ignoring case. Repeats are joined by commas. */
    public Map<String, String> headers() {
        return headers;
    }

    public @Nullable String header(String name) {
        return headers.get(name);
    }

    /** Returns the body, which is empty if it was streamed to a file. */
    public byte[] body() {
        return body;
    }

    public String text() {
        return new String(body, StandardCharsets.UTF_8);
    }

    public boolean ok() {
        return status / 100 == 2;
    }

    /** A header's value as a whole number, or -1. */
    public long number(String header) {
        try {
            return Long.parseLong(headers.getOrDefault(header, "-1").strip());
        } catch (NumberFormatException e) {
            return -1;
        }
    }

    /**
     * Whether this reports one of GitHub's rate limits, which come with status 403 or 429.
     *
     * @param complaint extracts the error message from the body; it is called only if the headers do not decide
     */
    public boolean isRateLimit(Function<Response, String> complaint) {
        return status == 429
                || (status == 403
                        && (number("x-ratelimit-remaining") == 0
                                || header("retry-after") != null
                                || complaint.apply(this).contains("rate limit")));
    }

    /** Returns this response if it is a success, and otherwise throws an error that names the requested address. */
    public Response orFail(String asked) {
        if (ok()) {
            return this;
        }
        String said = Urls.shown(asked) + " answered " + (status + " " + message).strip() + ". ";
        throw switch (status) {
            case 404, 410 -> new GrinException(GrinException.Kind.NOT_FOUND, said + "Check the address.");
            case 429 ->
                new GrinException(
                        GrinException.Kind.RATE_LIMITED, said + "It has had too many requests; try again later.");
            case 401, 403 -> new GrinException(GrinException.Kind.NETWORK, said + "Check that the file is public.");
            case 407 ->
                new GrinException(
                        GrinException.Kind.NETWORK, said + "Check the name and password in the proxy variable.");
            default ->
                new GrinException(
                        GrinException.Kind.NETWORK, said + (status >= 500 ? "Try again later." : "Check the address."));
        };
    }
}
