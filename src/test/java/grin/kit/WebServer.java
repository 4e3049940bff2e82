package grin.kit;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.SocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import javax.net.ServerSocketFactory;
import mockwebserver3.Dispatcher;
import mockwebserver3.MockResponse;
import mockwebserver3.MockWebServer;
import mockwebserver3.RecordedRequest;
import okio.Buffer;
import org.jspecify.annotations.Nullable;

/** One origin on loopback that serves what a test gives it, counts requests, and fails when told to. */
public final class WebServer implements AutoCloseable {
    /** Answers a request. */
    public interface Handler extends Function<RecordedRequest, MockResponse.Builder> {}

    private record Planned(String pathPart, Fault fault) {}

    private final MockWebServer server = new MockWebServer();
    private final String scheme;
    private final Map<String, Handler> paths = new ConcurrentHashMap<>();
    private final List<Planned> faults = new ArrayList<>();
    private final List<RecordedRequest> requests = new ArrayList<>();
    private final CountDownLatch closing = new CountDownLatch(1);
    private volatile Handler otherwise = request -> status(404);
    private volatile Duration delay = Duration.ZERO;
    private volatile BooleanSupplier mayAnswer = () -> true;

    public WebServer() {
        this(null);
    }

    /** With a certificate it speaks HTTPS. */
    public WebServer(@Nullable LoopbackCertificate certificate) {
        scheme = certificate == null ? "http://" : "https://";
        if (certificate != null) {
            server.useHttps(certificate.serverContext().getSocketFactory());
        }
        server.setServerSocketFactory(new PromptSockets());
        server.setDispatcher(new Dispatcher() {
            @Override
            public MockResponse dispatch(RecordedRequest request) throws InterruptedException {
                Fault fault = record(request);
                boolean closed = closing.await(delay.toMillis(), TimeUnit.MILLISECONDS);
                while (!closed && !mayAnswer.getAsBoolean()) {
                    closed = closing.await(10, TimeUnit.MILLISECONDS);
                }
                Handler handler = paths.getOrDefault(path(request), otherwise);
                return (closed ? status(503) : fault.answer(() -> handler.apply(request))).build();
            }
        });
        try {
            server.start(InetAddress.getByAddress(new byte[] {127, 0, 0, 1}), 0);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** As {@code --allow-host} takes it. */
    public String host() {
        return "127.0.0.1:" + server.getPort();
    }

    public String url() {
        return scheme + host();
    }

    /** Serves a String or byte[] at a path such as {@code /a.zip}, and returns its address. */
    public String file(String path, Object contents) {
        return on(path, request -> ok(contents));
    }

    public String redirect(String path, String location) {
        return on(path, request -> movedTo(302, location));
    }

    public String on(String path, Handler handler) {
        paths.put(path, handler);
        return url() + path;
    }

    /** Answers every path that has no handler of its own. */
    public WebServer otherwise(Handler handler) {
        otherwise = handler;
        return this;
    }

    /** Serves a folder on the host as static files. */
    public WebServer folder(Path folder) {
        return otherwise(request -> {
            Path file = folder.resolve(path(request).substring(1)).normalize();
            try {
                return file.startsWith(folder) && Files.isRegularFile(file)
                        ? ok(Files.readAllBytes(file))
                        : status(404);
            } catch (IOException e) {
                return status(500);
            }
        });
    }

    /** The next requests whose paths contain the text get these faults, one each. */
    public synchronized WebServer fail(String pathPart, Fault... inTurn) {
        for (Fault fault : inTurn) {
            faults.add(new Planned(pathPart, fault));
        }
        return this;
    }

    /** Holds back every answer until a condition is true, so that a test can order events without timing them. */
    public void holdUntil(BooleanSupplier condition) {
        mayAnswer = condition;
    }

    public void delay(Duration eachRequest) {
        delay = eachRequest;
    }

    public synchronized List<RecordedRequest> requests() {
        return List.copyOf(requests);
    }

    public synchronized void forgetRequests() {
        requests.clear();
    }

    private synchronized Fault record(RecordedRequest request) {
        requests.add(request);
        for (int i = 0; i < faults.size(); i++) {
            if (path(request).contains(faults.get(i).pathPart())) {
                return faults.remove(i).fault();
            }
        }
        return Fault.NONE;
    }

    @Override
    public void close() {
        closing.countDown();
        server.close();
    }

    /** The decoded path. */
    public static String path(RecordedRequest request) {
        return "/" + String.join("/", request.getUrl().pathSegments());
    }

    public static MockResponse.Builder ok(Object contents) {
        return status(200).body(new Buffer().write(Archives.bytes(contents)));
    }

    public static MockResponse.Builder status(int code) {
        Map<Integer, String> words =
                Map.of(200, "OK", 401, "Unauthorized", 403, "Forbidden", 404, "Not Found", 502, "Bad Gateway");
        return new MockResponse.Builder().status("HTTP/1.1 " + code + " " + words.getOrDefault(code, "Status"));
    }

    public static MockResponse.Builder movedTo(int code, String location) {
        return status(code).setHeader("Location", location);
    }

    /** Sockets with a long queue and without Nagle's delay, which would add 40 ms to many answers. */
    private static final class PromptSockets extends ServerSocketFactory {
        @Override
        public ServerSocket createServerSocket() throws IOException {
            return new ServerSocket() {
                @Override
                public void bind(SocketAddress address, int backlog) throws IOException {
                    super.bind(address, 1024);
                }

                @Override
                public Socket accept() throws IOException {
                    Socket socket = super.accept();
                    socket.setTcpNoDelay(true);
                    return socket;
                }
            };
        }

        @Override
        public ServerSocket createServerSocket(int port) {
            throw new UnsupportedOperationException();
        }

        @Override
        public ServerSocket createServerSocket(int port, int backlog) {
            throw new UnsupportedOperationException();
        }

        @Override
        public ServerSocket createServerSocket(int port, int backlog, InetAddress address) {
            throw new UnsupportedOperationException();
        }
    }
}
