package grin.net;

import grin.net.NetException.Reason;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Proxy;
import java.net.UnknownHostException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import okhttp3.Call;
import okhttp3.ConnectionPool;
import okhttp3.ConnectionSpec;
import okhttp3.Dispatcher;
import okhttp3.Dns;
import okhttp3.EventListener;
import okhttp3.Headers;
import okhttp3.HttpUrl;
import okhttp3.OkHttpClient;
import okhttp3.RequestBody;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * The low-level HTTP transport. It opens connections through the configured proxy and enforces an
 * {@link AddressPolicy}, but has no retries, cache or token. Its public methods behave as the game's {@code http} API
 * does. It is cheap to create, because the HTTP library starts on first use and TLS on the first https address.
 */
@API(status = API.Status.INTERNAL)
public final class Wire implements AutoCloseable {
    static final int MAX_REDIRECTS = 16;

    private volatile AddressPolicy policy;
    private final Map<String, String> environment;
    private final Dns resolver;
    private final Dns publicResolver;
    private final Set<Call> running = ConcurrentHashMap.newKeySet();
    private @Nullable OkHttpClient httpClient;
    private @Nullable OkHttpClient httpsClient;
    private volatile boolean closed;

    /** Creates a transport. Only the proxy variables are read from the environment. */
    public Wire(AddressPolicy policy, Map<String, String> environment) {
        this(policy, environment, Dns.SYSTEM);
    }

    Wire(AddressPolicy policy, Map<String, String> environment, Dns resolver) {
        this.policy = policy;
        this.environment = environment;
        this.resolver = resolver;
        this.publicResolver = new PublicDns(resolver);
    }

    /** Has the HTTP library do its one-time work for addresses like this one, TLS included. It connects to nothing. */
    public static void preload(String url) {
        try (Wire wire = new Wire(AddressPolicy.PUBLIC_ONLY, Map.of())) {
            wire.baseClient(url.startsWith("https:"));
        }
    }

    /** Fails if an http or ws address is malformed, unknown or forbidden. It connects to nothing. */
    public void check(String url) throws NetException {
        HttpUrl address = parse(asHttp(url));
        checkPolicy(address, new ProxySettings(environment).choose(address) != null);
    }

    /**
     * Makes a request as the game does: 308 is not followed, and every header is sent again on each hop. Blocks until
     * the whole answer is in memory.
     *
     * @param timeout for connecting and for each silence; zero for none
     */
    public Response send(Request request, boolean followRedirects, Duration timeout, long maxBytes)
            throws NetException {
        Request current = request;
        for (int hop = 0; hop <= MAX_REDIRECTS; hop++) {
            try (StreamingResponse streaming = open(current, false, timeout)) {
                String location = followRedirects && streaming.status() != 308 ? streaming.location() : null;
                if (location == null) {
                    ByteArrayOutputStream body = new ByteArrayOutputStream();
                    streaming.copyTo(body, maxBytes, Progress.NONE);
                    return streaming.toResponse(body.toByteArray(), hop > 0);
                }
                current = current.redirected(streaming.status(), location);
            }
        }
        throw tooManyRedirects();
    }

    /** Opens a ws or wss address, blocking until the handshake is over. */
    public WebSocket connect(String url, Map<String, String> headers, Duration timeout, WebSocket.Listener listener)
            throws NetException {
        Request request = new Request("GET", asHttp(url), headers, null, false, false);
        HttpUrl address = parse(request.url());
        return WebSocket.open(client(address, false, timeout), toOkHttpRequest(request, address), listener);
    }

    /** Breaks off every request and websocket, and drops idle connections. Later requests fail. */
    @Override
    public synchronized void close() {
        closed = true;
        for (Call call : running) {
            call.cancel();
        }
        for (OkHttpClient client : new OkHttpClient[] {httpClient, httpsClient}) {
            if (client != null) {
                client.dispatcher().cancelAll();
                client.dispatcher().executorService().shutdown();
                client.connectionPool().evictAll();
            }
        }
    }

    synchronized void allow(String host) {
        policy = policy.allowing(host);
    }

    /** Sends one request without following redirects. If {@code allowPrivate} is set, the address policy is skipped. */
    StreamingResponse open(Request request, boolean allowPrivate, Duration timeout) throws NetException {
        HttpUrl address = parse(request.url());
        Call call = client(address, allowPrivate, timeout).newCall(toOkHttpRequest(request, address));
        try {
            return new StreamingResponse(call, call.execute());
        } catch (IOException e) {
            boolean proxied = new ProxySettings(environment).choose(address) != null;
            throw NetException.of(e, hostOf(address) + (proxied ? " (through the proxy)" : ""));
        }
    }

    static NetException tooManyRedirects() {
        return new NetException(Reason.TOO_MANY_REDIRECTS, "it redirects more than " + MAX_REDIRECTS + " times");
    }

    static HttpUrl parse(String url) throws NetException {
        HttpUrl address = HttpUrl.parse(url);
        if (address == null) {
            throw new NetException(Reason.MALFORMED, "'" + Urls.shown(url) + "' is not an http or https address");
        }
        return address;
    }

    static String hostOf(HttpUrl url) {
        String host = url.host().contains(":") ? "[" + url.host() + "]" : url.host();
        return url.port() == HttpUrl.defaultPort(url.scheme()) ? host : host + ":" + url.port();
    }

    /** Whether a host is, as far as this machine can tell, off the public internet. */
    static boolean isPrivate(String host) {
        try {
            return anyPrivate(List.of(InetAddress.getAllByName(host)));
        } catch (UnknownHostException e) {
            return AddressPolicy.looksLocal(host);
        }
    }

    private static boolean anyPrivate(List<InetAddress> addresses) {
        for (InetAddress address : addresses) {
            if (AddressPolicy.isPrivate(address)) {
                return true;
            }
        }
        return false;
    }

    private static String asHttp(String url) {
        return url.regionMatches(true, 0, "ws", 0, 2) ? "http" + url.substring(2) : url;
    }

    private void checkPolicy(HttpUrl url, boolean proxied) throws NetException {
        if (policy.allowsHost(url.host(), url.port())) {
            return;
        }
        try {
            if (proxied ? isPrivate(url.host()) : anyPrivate(resolver.lookup(url.host()))) {
                throw refusal(hostOf(url));
            }
        } catch (UnknownHostException e) {
            throw NetException.of(e, url.host());
        }
    }

    private static NetException refusal(String host) {
        return new NetException(
                Reason.REFUSED, host + " is a private address. If you trust it, allow it with --allow-host " + host);
    }

    private OkHttpClient client(HttpUrl url, boolean allowPrivate, Duration timeout) throws NetException {
        if (closed) {
            throw new NetException(Reason.NO_CONNECTION, "the connection was closed");
        }
        ProxySettings.Choice proxy = new ProxySettings(environment).choose(url);
        if (!allowPrivate) {
            checkPolicy(url, proxy != null);
        }
        OkHttpClient.Builder builder = baseClient(url.isHttps())
                .newBuilder()
                .connectTimeout(timeout)
                .readTimeout(timeout)
                .writeTimeout(timeout);
        if (proxy != null) {
            builder.proxy(proxy.proxy());
            if (proxy.authorization() != null) {
                builder.proxyAuthenticator(new ProxyAuthenticator(proxy.authorization()));
            }
        } else if (!allowPrivate && !policy.allowsHost(url.host(), url.port())) {
            builder.dns(publicResolver);
        }
        return builder.build();
    }

    private synchronized OkHttpClient baseClient(boolean https) {
        OkHttpClient client = https ? httpsClient : httpClient;
        if (client == null) {
            client = new OkHttpClient.Builder()
                    .connectionSpecs(List.of(https ? ConnectionSpec.MODERN_TLS : ConnectionSpec.CLEARTEXT))
                    .connectionPool(new ConnectionPool(32, 30, TimeUnit.SECONDS))
                    .dispatcher(new Dispatcher(Executors.newCachedThreadPool(Wire::daemon)))
                    .eventListener(new RunningCallTracker())
                    .dns(resolver)
                    .proxy(Proxy.NO_PROXY)
                    .followRedirects(false)
                    .build();
            client.dispatcher().setMaxRequestsPerHost(client.dispatcher().getMaxRequests());
            if (https) {
                httpsClient = client;
            } else {
                httpClient = client;
            }
        }
        return client;
    }

    /** Creates a daemon thread, because OkHttp's own threads would keep the process alive after the computer stops. */
    private static Thread daemon(Runnable task) {
        Thread thread = new Thread(task, "websocket");
        thread.setDaemon(true);
        return thread;
    }

    private static okhttp3.Request toOkHttpRequest(Request request, HttpUrl address) throws NetException {
        Headers.Builder headers = new Headers.Builder();
        for (Map.Entry<String, String> header : request.headers().entrySet()) {
            String line = header.getKey() + header.getValue();
            try {
                if (line.indexOf('\n') >= 0 || line.indexOf('\r') >= 0) {
                    throw new IllegalArgumentException("line break");
                }
                headers.addUnsafeNonAscii(header.getKey(), header.getValue());
            } catch (IllegalArgumentException e) {
                throw new NetException(Reason.MALFORMED, "the header '" + header.getKey() + "' cannot be sent");
            }
        }
        String method = request.method();
        RequestBody body = null;
        if (request.body() != null && !method.equals("GET") && !method.equals("HEAD")) {
            body = RequestBody.create(request.body().array);
        } else if (Set.of("POST", "PUT", "PATCH").contains(method)) {
            body = RequestBody.create(new byte[0]);
        }
        return new okhttp3.Request.Builder()
                .url(address)
                .headers(headers.build())
                .method(method, body)
                .build();
    }

    /** Tracks calls until their bodies are read, so that closing can cancel them. OkHttp forgets them sooner. */
    private final class RunningCallTracker extends EventListener {
        @Override
        public void callStart(Call call) {
            running.add(call);
            if (closed) {
                call.cancel();
            }
        }

        @Override
        public void callEnd(Call call) {
            running.remove(call);
        }

        @Override
        public void callFailed(Call call, IOException failure) {
            running.remove(call);
        }
    }

    /** Checks the addresses that are actually connected to, because a name may resolve differently the second time. */
    private record PublicDns(Dns resolver) implements Dns {
        @Override
        public List<InetAddress> lookup(String host) throws UnknownHostException {
            List<InetAddress> addresses = resolver.lookup(host);
            if (anyPrivate(addresses)) {
                UnknownHostException failure = new UnknownHostException(host);
                failure.initCause(refusal(host));
                throw failure;
            }
            return addresses;
        }
    }

    private record ProxyAuthenticator(String value) implements okhttp3.Authenticator {
        @Override
        public okhttp3.@Nullable Request authenticate(okhttp3.@Nullable Route route, okhttp3.Response challenge) {
            okhttp3.Request request = challenge.request();
            return request.header("Proxy-Authorization") != null
                    ? null
                    : request.newBuilder().header("Proxy-Authorization", value).build();
        }
    }
}
