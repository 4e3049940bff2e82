package grin.computer;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import grin.disk.MemoryFile;
import grin.model.GrinException;
import grin.net.NetException;
import grin.net.Request;
import grin.net.Response;
import grin.net.Wire;
import grin.vm.Args;
import grin.vm.Latin1;
import grin.vm.LuaFailure;
import grin.vm.Table;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.zip.GZIPInputStream;
import java.util.zip.InflaterInputStream;
import org.jspecify.annotations.Nullable;
import org.luaj.vm2.LuaValue;
import org.luaj.vm2.Varargs;

/**
 * Implements the functions of Lua's {@code http} API that the game writes in Java. Each function returns at once. The
 * request runs on a worker thread, within the game's limits on size and number, and its result arrives as an event.
 */
final class HttpApi {
    private static final int MAX_CONCURRENT_REQUESTS = 16;
    private static final int MAX_QUEUED_REQUESTS = 256;
    private static final int MAX_WEBSOCKETS = 4;
    private static final int MAX_RESPONSE_BYTES = 16 << 20;
    private static final int MAX_UPLOAD_BYTES = 4 << 20;

    private final BootSession boot;
    private final Supplier<Wire> wireFactory;
    private final Function<String, @Nullable Route> routes;
    private final Deque<Supplier<Varargs>> waiting = new ArrayDeque<>();
    private final List<WebSocketHandle> websockets = new ArrayList<>();
    private @Nullable Wire wire;
    private int active;

    HttpApi(BootSession boot, Supplier<Wire> wireFactory, Function<String, @Nullable Route> routes) {
        this.boot = boot;
        this.wireFactory = wireFactory;
        this.routes = routes;
    }

    Table table() {
        return new Table()
                .define("request", args -> {
                    HttpOptions options = HttpOptions.ofRequest(args);
                    return submit(options.url(), () -> requestOrFail(options));
                })
                .define("checkURL", args -> {
                    String url = args.string(1);
                    return submit(url, () -> check(url));
                })
                .define("websocket", this::websocket);
    }

    synchronized void close() {
        waiting.clear();
        websockets.forEach(WebSocketHandle::close);
        if (wire != null) {
            wire.close();
        }
    }

    synchronized boolean wasUsed() {
        return wire != null;
    }

    /** Returns the message that the game gives for a network failure. */
    static String messageOf(IOException failure) {
        if (!(failure instanceof NetException known)) {
            return "Could not connect";
        }
        return switch (known.reason()) {
            case MALFORMED -> "URL malformed";
            case REFUSED -> "Domain not permitted";
            case UNKNOWN_HOST -> "Unknown host";
            case INSECURE -> "Could not create a secure connection";
            case TIMED_OUT -> "Timed out";
            case TOO_LARGE -> "Response is too large";
            case TOO_MANY_REDIRECTS -> "Too many redirects";
            case NO_CONNECTION, CUT_SHORT -> "Could not connect";
        };
    }

    private synchronized Wire wire() {
        if (wire == null) {
            wire = wireFactory.get();
        }
        return wire;
    }

    private synchronized Varargs submit(String url, Supplier<Varargs> answer) {
        String problem = HttpOptions.validationError(url, false);
        if (problem != null) {
            return JavaToLua.all(false, problem);
        }
        if (waiting.size() >= MAX_QUEUED_REQUESTS) {
            throw new LuaFailure("Too many ongoing HTTP requests");
        }
        wire();
        waiting.add(answer);
        if (active < MAX_CONCURRENT_REQUESTS) {
            active++;
            boot.workers.start(() -> {
                for (Supplier<Varargs> next = take(); next != null; next = take()) {
                    boot.queue(next.get());
                }
            });
        }
        return LuaValue.TRUE;
    }

    private synchronized @Nullable Supplier<Varargs> take() {
        active -= waiting.isEmpty() ? 1 : 0;
        return waiting.poll();
    }

    private Varargs check(String url) {
        Route route = routes.apply(url);
        try {
            if (!(route instanceof Route.Answer)) {
                wire().check(route instanceof Route.Elsewhere other ? other.url() : url);
            }
            return JavaToLua.all("http_check", url, true);
        } catch (NetException e) {
            return JavaToLua.all("http_check", url, false, messageOf(e));
        }
    }

    /** Makes a request, and turns a failure into an event too, since the program would otherwise wait forever. */
    private Varargs requestOrFail(HttpOptions options) {
        try {
            return request(options);
        } catch (GrinException e) {
            return JavaToLua.all("http_failure", options.url(), e.getMessage());
        } catch (OutOfMemoryError e) {
            return JavaToLua.all("http_failure", options.url(), "Response is too large");
        }
    }

    private Varargs request(HttpOptions options) {
        Route route = routes.apply(options.url());
        if (route instanceof Route.Answer answer) {
            Map<String, String> headers = Map.of("Content-Type", "text/plain; charset=utf-8");
            return responseEvent(options, 200, "OK", headers, answer.body().getBytes(ISO_8859_1));
        }
        String url = route instanceof Route.Elsewhere other ? other.url() : options.url();
        Request request = Request.of(options.method(), url);
        long upload = options.body() == null ? 0 : options.body().length();
        for (Map.Entry<String, String> header : options.headers().entrySet()) {
            request = request.header(header.getKey(), header.getValue());
            upload += header.getKey().length() + header.getValue().length();
        }
        if (upload > MAX_UPLOAD_BYTES) {
            return JavaToLua.all("http_failure", options.url(), "Request body is too large");
        }
        try {
            Response response = wire().send(
                            options.body() == null ? request : request.body(Latin1.bytes(options.body())),
                            options.redirect(),
                            options.timeout(),
                            MAX_RESPONSE_BYTES);
            byte[] body = inflated(response);
            return body.length > MAX_RESPONSE_BYTES
                    ? JavaToLua.all("http_failure", options.url(), "Response is too large")
                    : responseEvent(options, response.status(), reasonPhrase(response), response.headers(), body);
        } catch (IOException e) {
            return JavaToLua.all("http_failure", options.url(), messageOf(e));
        }
    }

    /** Decompresses the body. The HTTP client does not do so if the program set {@code Accept-Encoding} itself. */
    private static byte[] inflated(Response response) throws IOException {
        String encoding = response.header("Content-Encoding");
        boolean gzip = "gzip".equalsIgnoreCase(encoding);
        if (response.body().length == 0 || !(gzip || "deflate".equalsIgnoreCase(encoding))) {
            return response.body();
        }
        InputStream packed = new ByteArrayInputStream(response.body());
        try (InputStream in = gzip ? new GZIPInputStream(packed) : new InflaterInputStream(packed)) {
            return in.readNBytes(MAX_RESPONSE_BYTES + 1);
        }
    }

    /** Returns the status's reason phrase. HTTP/2 sends none, but programs show it when a request fails. */
    private static String reasonPhrase(Response response) {
        if (!response.message().isEmpty()) {
            return response.message();
        }
        return switch (response.status()) {
            case 200 -> "OK";
            case 400 -> "Bad Request";
            case 401 -> "Unauthorized";
            case 403 -> "Forbidden";
            case 404 -> "Not Found";
            case 429 -> "Too Many Requests";
            case 500 -> "Internal Server Error";
            case 502 -> "Bad Gateway";
            case 503 -> "Service Unavailable";
            default -> "Status " + response.status();
        };
    }

    private static Varargs responseEvent(
            HttpOptions options, int status, String phrase, Map<String, String> headers, byte[] body) {
        Table handle = new FileHandle(MemoryFile.reading(body), options.binary())
                .readable()
                .seekable()
                .table()
                .define("getResponseCode", args -> JavaToLua.all(status, phrase))
                .define("getResponseHeaders", args -> JavaToLua.of(headers));
        return status >= 200 && status < 400
                ? JavaToLua.all("http_success", options.url(), handle)
                : JavaToLua.all("http_failure", options.url(), phrase, handle);
    }

    private synchronized Varargs websocket(Args args) {
        HttpOptions options = HttpOptions.ofWebsocket(args);
        String problem = HttpOptions.validationError(options.url(), true);
        if (problem != null) {
            return JavaToLua.all(false, problem);
        }
        websockets.removeIf(WebSocketHandle::isClosed);
        if (websockets.size() >= MAX_WEBSOCKETS) {
            throw new LuaFailure("Too many websockets already open");
        }
        WebSocketHandle websocket = new WebSocketHandle(boot, options);
        websockets.add(websocket);
        Wire network = wire();
        boot.workers.start(() -> {
            // A route cannot answer a websocket, but whoever watches the requests is to hear of it.
            Route unused = routes.apply(options.url());
            websocket.connect(network);
        });
        return LuaValue.TRUE;
    }
}
