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

/** The native part of {@code http}. Each function returns at once, and an event brings the answer. */
final class HttpApi {
    private static final int AT_ONCE = 16;
    private static final int MOST_WAITING = 256;
    private static final int MOST_WEBSOCKETS = 4;
    private static final int LARGEST_RESPONSE = 16 << 20;
    private static final int LARGEST_UPLOAD = 4 << 20;

    private final Boot boot;
    private final Supplier<Wire> wires;
    private final Function<String, @Nullable Route> routes;
    private final Deque<Supplier<Varargs>> waiting = new ArrayDeque<>();
    private final List<Websocket> websockets = new ArrayList<>();
    private @Nullable Wire wire;
    private int active;

    HttpApi(Boot boot, Supplier<Wire> wires, Function<String, @Nullable Route> routes) {
        this.boot = boot;
        this.wires = wires;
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
        websockets.forEach(Websocket::close);
        if (wire != null) {
            wire.close();
        }
    }

    /** The game's words for a failure. */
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
            wire = wires.get();
        }
        return wire;
    }

    private synchronized Varargs submit(String url, Supplier<Varargs> answer) {
        String fault = HttpOptions.faultOf(url, false);
        if (fault != null) {
            return Values.all(false, fault);
        }
        if (waiting.size() >= MOST_WAITING) {
            throw new LuaFailure("Too many ongoing HTTP requests");
        }
        wire();
        waiting.add(answer);
        if (active < AT_ONCE) {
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
            return Values.all("http_check", url, true);
        } catch (NetException e) {
            return Values.all("http_check", url, false, messageOf(e));
        }
    }

    /** The program waits for an event, so it has to get one whatever happens. */
    private Varargs requestOrFail(HttpOptions options) {
        try {
            return request(options);
        } catch (GrinException e) {
            return Values.all("http_failure", options.url(), e.getMessage());
        } catch (OutOfMemoryError e) {
            return Values.all("http_failure", options.url(), "Response is too large");
        }
    }

    private Varargs request(HttpOptions options) {
        Route route = routes.apply(options.url());
        if (route instanceof Route.Answer answer) {
            Map<String, String> headers = Map.of("Content-Type", "text/plain; charset=utf-8");
            return answered(options, 200, "OK", headers, answer.body().getBytes(ISO_8859_1));
        }
        String url = route instanceof Route.Elsewhere other ? other.url() : options.url();
        Request request = Request.of(options.method(), url);
        long upload = options.body() == null ? 0 : options.body().length();
        for (Map.Entry<String, String> header : options.headers().entrySet()) {
            request = request.header(header.getKey(), header.getValue());
            upload += header.getKey().length() + header.getValue().length();
        }
        if (upload > LARGEST_UPLOAD) {
            return Values.all("http_failure", options.url(), "Request body is too large");
        }
        try {
            Response response = wire().send(
                            options.body() == null ? request : request.body(Latin1.bytes(options.body())),
                            options.redirect(),
                            options.timeout(),
                            LARGEST_RESPONSE);
            byte[] body = inflated(response);
            return body.length > LARGEST_RESPONSE
                    ? Values.all("http_failure", options.url(), "Response is too large")
                    : answered(options, response.status(), phraseOf(response), response.headers(), body);
        } catch (IOException e) {
            return Values.all("http_failure", options.url(), messageOf(e));
        }
    }

    /** The client inflates by itself only where the program did not ask for an encoding. */
    private static byte[] inflated(Response response) throws IOException {
        String encoding = response.header("Content-Encoding");
        boolean gzip = "gzip".equalsIgnoreCase(encoding);
        if (response.body().length == 0 || !(gzip || "deflate".equalsIgnoreCase(encoding))) {
            return response.body();
        }
        InputStream packed = new ByteArrayInputStream(response.body());
        try (InputStream in = gzip ? new GZIPInputStream(packed) : new InflaterInputStream(packed)) {
            return in.readNBytes(LARGEST_RESPONSE + 1);
        }
    }

    /** HTTP/2 has no words after the status, but programs show them as the reason for a failure. */
    private static String phraseOf(Response response) {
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

    private static Varargs answered(
            HttpOptions options, int status, String phrase, Map<String, String> headers, byte[] body) {
        Table handle = new FileHandle(MemoryFile.reading(body), options.binary())
                .readable()
                .seekable()
                .table()
                .define("getResponseCode", args -> Values.all(status, phrase))
                .define("getResponseHeaders", args -> Values.of(headers));
        return status >= 200 && status < 400
                ? Values.all("http_success", options.url(), handle)
                : Values.all("http_failure", options.url(), phrase, handle);
    }

    private synchronized Varargs websocket(Args args) {
        HttpOptions options = HttpOptions.ofWebsocket(args);
        String fault = HttpOptions.faultOf(options.url(), true);
        if (fault != null) {
            return Values.all(false, fault);
        }
        websockets.removeIf(Websocket::isClosed);
        if (websockets.size() >= MOST_WEBSOCKETS) {
            throw new LuaFailure("Too many websockets already open");
        }
        Websocket websocket = new Websocket(boot, options);
        websockets.add(websocket);
        Wire network = wire();
        boot.workers.start(() -> websocket.connect(network));
        return LuaValue.TRUE;
    }
}
