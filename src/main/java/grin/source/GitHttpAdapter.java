package grin.source;

import grin.model.GrinException;
import grin.net.Origin;
import grin.net.Progress;
import grin.net.Request;
import grin.net.Response;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.Proxy;
import java.net.URL;
import java.security.SecureRandom;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import javax.net.ssl.HostnameVerifier;
import javax.net.ssl.KeyManager;
import javax.net.ssl.TrustManager;
import org.eclipse.jgit.transport.http.HttpConnection;
import org.eclipse.jgit.transport.http.HttpConnectionFactory;
import org.jspecify.annotations.Nullable;

/**
 * Sends JGit's HTTP requests through Grin's own client, so that the address policy, the proxy settings and the size
 * limits apply to Git repositories too.
 */
final class GitHttpAdapter implements HttpConnectionFactory {
    private final SourceContext context;
    private final boolean trusted;
    private final @Nullable Origin repositoryOrigin;
    private final Progress progress;
    private @Nullable GrinException failure;

    GitHttpAdapter(String repository, SourceContext context, Progress progress) {
        this.context = context;
        this.trusted = context.isTrusted(repository);
        this.repositoryOrigin = Origin.parse(repository);
        this.progress = progress;
    }

    @Override
    public HttpConnection create(URL url) {
        return new Connection(url);
    }

    @Override
    public HttpConnection create(URL url, Proxy proxy) {
        return new Connection(url);
    }

    /** Throws the HTTP client's original error, if there was one, because JGit rewords or swallows it. */
    void rethrowFailure() {
        if (failure != null) {
            throw failure;
        }
    }

    /** One request. Grin's client handles redirects, time-outs and TLS, so JGit's settings for them are ignored. */
    private final class Connection implements HttpConnection {
        private final URL url;
        private final Map<String, String> headers = new HashMap<>();
        private final ByteArrayOutputStream body = new ByteArrayOutputStream();
        private String method = "GET";
        private @Nullable Response response;

        Connection(URL url) {
            this.url = url;
        }

        private Response response() throws IOException {
            if (response == null) {
                try {
                    response = context.http.send(request(), progress);
                } catch (GrinException e) {
                    failure = e;
                    throw new IOException(e);
                }
            }
            return response;
        }

        private Request request() {
            Request request = Request.of(method, url.toString()).body(body.toByteArray());
            for (Map.Entry<String, String> header : headers.entrySet()) {
                // The client sets this header itself, so that its size limit counts the decompressed bytes.
                if (!header.getKey().equalsIgnoreCase("Accept-Encoding")) {
                    request = request.header(header.getKey(), header.getValue());
                }
            }
            return request.trusted(trusted && Objects.equals(Origin.parse(request.url()), repositoryOrigin));
        }

        @Override
        public int getResponseCode() throws IOException {
            return response().status();
        }

        @Override
        public String getResponseMessage() throws IOException {
            return response().message();
        }

        @Override
        public InputStream getInputStream() throws IOException {
            return new ByteArrayInputStream(response().body());
        }

        @Override
        public OutputStream getOutputStream() {
            return body;
        }

        @Override
        public void connect() throws IOException {
            response();
        }

        @Override
        public URL getURL() {
            return url;
        }

        @Override
        public String getRequestMethod() {
            return method;
        }

        @Override
        public void setRequestMethod(String method) {
            this.method = method;
        }

        @Override
        public void setRequestProperty(String name, String value) {
            headers.put(name, value);
        }

        @Override
        public @Nullable String getHeaderField(String name) {
            return response == null ? null : response.header(name);
        }

        @Override
        public List<String> getHeaderFields(String name) {
            String value = getHeaderField(name);
            return value == null ? List.of() : List.of(value);
        }

        @Override
        public Map<String, List<String>> getHeaderFields() {
            Map<String, List<String>> all = new HashMap<>();
            if (response != null) {
                response.headers().forEach((name, value) -> all.put(name, List.of(value)));
            }
            return all;
        }

        @Override
        public @Nullable String getContentType() {
            return getHeaderField("Content-Type");
        }

        @Override
        public int getContentLength() {
            return response == null ? -1 : response.body().length;
        }

        @Override
        public boolean usingProxy() {
            return false;
        }

        @Override
        public void setUseCaches(boolean useCaches) {}

        @Override
        public void setConnectTimeout(int timeout) {}

        @Override
        public void setReadTimeout(int timeout) {}

        @Override
        public void setInstanceFollowRedirects(boolean follow) {}

        @Override
        public void setDoOutput(boolean doOutput) {}

        @Override
        public void setFixedLengthStreamingMode(int length) {}

        @Override
        public void setChunkedStreamingMode(int length) {}

        @Override
        public void configure(KeyManager[] keys, TrustManager[] trust, SecureRandom random) {}

        @Override
        public void setHostnameVerifier(HostnameVerifier verifier) {}
    }
}
