package grin.net;

import grin.model.GrinException;
import grin.model.GrinException.Kind;
import grin.model.Limits;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;
import okhttp3.HttpUrl;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * The HTTP client that the package manager uses. It checks every redirect against the address policy, never sends
 * credentials on to another origin, retries temporary failures, and reports errors as {@link GrinException}. It is
 * cheap to create and may be shared by threads.
 */
@API(status = API.Status.INTERNAL)
public final class Http implements AutoCloseable {
    /** Buffering a response takes up to three times its size, and several may be buffered at once. */
    private static final long MAX_IN_MEMORY = Math.min(Runtime.getRuntime().maxMemory() / 8, 1 << 30);

    private final Wire wire;
    private final boolean offline;
    private final long maxBytes;
    private final Duration timeout;
    private final Duration firstPause;
    private final @Nullable String token;
    private final List<Origin> tokenOrigins;
    private final Predicate<String> tokenGuard;

    private Http(Builder builder) {
        wire = new Wire(builder.policy, builder.environment);
        offline = builder.offline;
        maxBytes = builder.limits.downloadBytes();
        timeout = builder.timeout;
        firstPause = builder.firstPause;
        token = builder.token;
        tokenOrigins = List.copyOf(builder.tokenOrigins);
        tokenGuard = builder.tokenGuard;
    }

    public static Builder builder() {
        return new Builder();
    }

    public boolean offline() {
        return offline;
    }

    public boolean hasToken() {
        return token != null;
    }

    /** Widens the policy; see {@link AddressPolicy#allowing(String)}. */
    public void allow(String host) {
        wire.allow(host);
    }

    /** Sends a request and returns the response in memory, whatever its status. */
    public Response send(Request request) {
        return send(request, Progress.NONE);
    }

    public Response send(Request request, Progress progress) {
        return sendWithRetries(request, null, progress);
    }

    /** Sends a request once, without the token, and returns even a redirect as it is. Nothing is retried. */
    public Response sendOnce(Request request) {
        String shown = Urls.shown(request.url());
        if (offline) {
            throw new GrinException(Kind.NETWORK, shown + " cannot be asked, as Grin is offline.");
        }
        try (StreamingResponse streaming =
                wire.open(request.header("User-Agent", "Grin"), request.trusted(), timeout)) {
            return streaming.toResponse(
                    streaming.status() == 200 ? receive(streaming, null, Progress.NONE) : new byte[0], false);
        } catch (NetException e) {
            throw explain(shown, e, true);
        }
    }

    /**
     * Streams a successful response's body into a file, without any compression that the server added. An error response is returned without being
     * saved.
     */
    public Response download(Request request, Path file, Progress progress) {
        Response response = sendWithRetries(request.header("Accept-Encoding", "identity"), file, progress);
        String encoding = response.header("Content-Encoding");
        if (response.ok() && encoding != null) {
            try {
                ContentEncoding.decode(encoding, request.url(), file, maxBytes);
            } catch (IOException e) {
                throw cannotSave(file, e);
            }
        }
        return response;
    }

    /** Cancels the requests that are still running. */
    @Override
    public void close() {
        wire.close();
    }

    private Response sendWithRetries(Request request, @Nullable Path file, Progress progress) {
        String shown = Urls.shown(request.url());
        if (offline) {
            throw new GrinException(
                    Kind.NETWORK, shown + " is not in the cache, and Grin is offline. Run it again without --offline.");
        }
        RetryPolicy retries = new RetryPolicy(request, firstPause);
        while (true) {
            Duration pause;
            String why;
            try {
                Response response = followRedirects(request, file, progress);
                pause = response.status() < 400 ? null : retries.after(response);
                if (pause == null) {
                    return response;
                }
                why = shown + " answered " + response.status();
            } catch (NetException e) {
                pause = retries.after(e);
                if (pause == null) {
                    throw explain(shown, e, file == null && maxBytes > MAX_IN_MEMORY);
                }
                why = shown + ": " + e.getMessage();
            }
            progress.retrying(
                    why + "; trying again" + (pause.toSeconds() > 0 ? " in " + pause.toSeconds() + " s." : "."));
            sleep(pause);
        }
    }

    private Response followRedirects(Request request, @Nullable Path file, Progress progress) throws NetException {
        HttpUrl from = Wire.parse(request.url());
        boolean allowPrivate = request.trusted();
        Request current = request.header("User-Agent", "Grin");
        if (token != null && request.signed() && !tokenGuard.test(from.toString())) {
            current = current.withoutCredentials();
        }
        for (int hop = 0; hop <= Wire.MAX_REDIRECTS; hop++) {
            try (StreamingResponse streaming = wire.open(addTokenIfAllowed(current, from), allowPrivate, timeout)) {
                String location = streaming.location();
                if (location == null) {
                    return streaming.toResponse(
                            streaming.status() / 100 == 2
                                    ? receive(streaming, file, progress)
                                    : streaming.readErrorBody(),
                            hop > 0);
                }
                HttpUrl to = Wire.parse(location);
                if (from.isHttps() && !to.isHttps()) {
                    throw new NetException(
                            NetException.Reason.REFUSED,
                            "it redirects from https to " + Urls.shown(location)
                                    + ". If you trust that address, name it");
                }
                current = current.redirected(streaming.status(), location);
                if (!originOf(to).equals(originOf(from))) {
                    current = current.withoutCredentials();
                    allowPrivate = allowPrivate && Wire.isPrivate(from.host());
                }
                from = to;
            }
        }
        throw Wire.tooManyRedirects();
    }

    private Request addTokenIfAllowed(Request request, HttpUrl url) {
        return token != null && request.signed() && tokenOrigins.contains(originOf(url))
                ? request.header("Authorization", "Bearer " + token)
                : request;
    }

    private static Origin originOf(HttpUrl url) {
        return new Origin(url.scheme(), url.host(), url.port());
    }

    private byte[] receive(StreamingResponse streaming, @Nullable Path file, Progress progress) throws NetException {
        if (file == null) {
            ByteArrayOutputStream body = new ByteArrayOutputStream();
            streaming.copyTo(body, Math.min(maxBytes, MAX_IN_MEMORY), progress);
            return body.toByteArray();
        }
        try (OutputStream out = Files.newOutputStream(file)) {
            streaming.copyTo(out, maxBytes, progress);
            return new byte[0];
        } catch (NetException e) {
            throw e;
        } catch (UncheckedIOException e) {
            throw cannotSave(file, Objects.requireNonNull(e.getCause()));
        } catch (IOException e) {
            throw cannotSave(file, e);
        }
    }

    private static GrinException cannotSave(Path file, IOException cause) {
        return new GrinException(Kind.IO, "the download cannot be saved in " + file + ": " + cause.getMessage(), cause);
    }

    private static GrinException explain(String url, NetException failure, boolean inMemory) {
        String what = url + ": " + failure.getMessage();
        return switch (failure.reason()) {
            case MALFORMED -> new GrinException(Kind.INVALID_INPUT, failure.getMessage() + ".", failure);
            case REFUSED -> new GrinException(Kind.REFUSED, what + ".", failure);
            case TOO_LARGE ->
                inMemory
                        ? new GrinException(
                                Kind.LIMIT,
                                what
                                        + ", the limit for an answer that is held in memory. Check the address, or give Java more memory with -Xmx.",
                                failure)
                        : Limits.exceeded(what, "downloadBytes");
            case TOO_MANY_REDIRECTS, INSECURE ->
                new GrinException(Kind.NETWORK, what + ". Check the address.", failure);
            default ->
                new GrinException(
                        Kind.NETWORK, what + ". Check the connection and try again, or use --offline.", failure);
        };
    }

    private static void sleep(Duration pause) {
        try {
            Thread.sleep(pause.toMillis());
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new GrinException(Kind.NETWORK, "the request was interrupted.", e);
        }
    }

    /** Configures a client. By default it is online, reaches only public addresses, and has no proxy or token. */
    public static final class Builder {
        private AddressPolicy policy = AddressPolicy.PUBLIC_ONLY;
        private Map<String, String> environment = Map.of();
        private boolean offline;
        private Limits limits = Limits.DEFAULT;
        private Duration timeout = Duration.ofSeconds(20);
        private Duration firstPause = Duration.ofMillis(250);
        private @Nullable String token;
        private final List<Origin> tokenOrigins = new ArrayList<>();
        private Predicate<String> tokenGuard = url -> true;

        private Builder() {}

        public Builder policy(AddressPolicy policy) {
            this.policy = policy;
            return this;
        }

        /** Sets the environment variables, of which only those that configure a proxy are read. */
        public Builder environment(Map<String, String> environment) {
            this.environment = environment;
            return this;
        }

        public Builder offline(boolean offline) {
            this.offline = offline;
            return this;
        }

        public Builder limits(Limits limits) {
            this.limits = limits;
            return this;
        }

        /** Sets how long to wait for a connection, and for each read or write. */
        public Builder timeout(Duration timeout) {
            this.timeout = timeout;
            return this;
        }

        /** The pause before the first retry. Each later one is twice as long. */
        public Builder firstPause(Duration firstPause) {
            this.firstPause = firstPause;
            return this;
        }

        /** The token for a GitHub API and its upload address, which only {@link Request#withToken} requests carry. */
        public Builder token(@Nullable String token, String api) {
            this.token = token == null || token.isBlank() ? null : token.strip();
            tokenOrigins.clear();
            Origin origin = Origin.parse(api);
            if (origin != null) {
                tokenOrigins.add(origin);
                if (origin.host().startsWith("api.")) {
                    tokenOrigins.add(new Origin(
                            origin.scheme(), "uploads" + origin.host().substring(3), origin.port()));
                }
            }
            return this;
        }

        /**
         * Sets what is asked before the token is used. It gets the address as it will be sent, with no {@code ..} left
         * in it. If it answers false the request goes without the token, and it may throw to stop the request.
         */
        public Builder tokenGuard(Predicate<String> guard) {
            tokenGuard = guard;
            return this;
        }

        public Http build() {
            return new Http(this);
        }
    }
}
