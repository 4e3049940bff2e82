package grin.net;

import grin.model.Text;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.Collections;
import java.util.Map;
import java.util.TreeMap;
import okhttp3.Call;
import okhttp3.Headers;
import okhttp3.HttpUrl;
import org.jspecify.annotations.Nullable;

/**
 * The response to a single request, before its body has been read or any redirect followed. The body can be read once,
 * under a size limit. Closing it releases the connection.
 */
final class StreamingResponse implements AutoCloseable {
    private final Call call;
    private final okhttp3.Response response;

    StreamingResponse(Call call, okhttp3.Response response) {
        this.call = call;
        this.response = response;
    }

    int status() {
        return response.code();
    }

    /** Where a redirect leads, or null if this is none. */
    @Nullable
    String location() {
        String location = response.header("Location");
        if (location == null || !(response.isRedirect() || status() == 305)) {
            return null;
        }
        HttpUrl resolved = response.request().url().resolve(location);
        return resolved == null ? location : resolved.toString();
    }

    /** Copies the body, giving up as soon as it is known to pass the limit. A failed write is thrown unchecked. */
    void copyTo(OutputStream out, long maxBytes, Progress progress) throws NetException {
        long total = response.body().contentLength();
        if (total > maxBytes) {
            throw tooLarge(maxBytes);
        }
        progress.received(0, total);
        InputStream in = response.body().byteStream();
        byte[] buffer = new byte[8192];
        long done = 0;
        for (int count; (count = read(in, buffer)) >= 0; ) {
            done += count;
            if (done > maxBytes) {
                throw tooLarge(maxBytes);
            }
            try {
                out.write(buffer, 0, count);
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
            progress.received(done, total);
        }
    }

    /** Reads the start of an error response's body, which is enough for its message. Returns no bytes if that fails. */
    byte[] readErrorBody() {
        try {
            return response.body().byteStream().readNBytes(64 << 10);
        } catch (IOException e) {
            return new byte[0];
        }
    }

    Response toResponse(byte[] body, boolean redirected) {
        return new Response(
                response.request().url().toString(),
                status(),
                response.message(),
                headersOf(response),
                body,
                redirected);
    }

    static Map<String, String> headersOf(okhttp3.Response response) {
        Map<String, String> joined = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
        Headers headers = response.headers();
        for (int i = 0; i < headers.size(); i++) {
            String before = joined.get(headers.name(i));
            joined.put(headers.name(i), before == null ? headers.value(i) : before + "," + headers.value(i));
        }
        return Collections.unmodifiableMap(joined);
    }

    private int read(InputStream in, byte[] buffer) throws NetException {
        try {
            return in.read(buffer);
        } catch (IOException e) {
            throw NetException.of(e, Wire.hostOf(response.request().url()));
        }
    }

    private NetException tooLarge(long maxBytes) {
        call.cancel();
        return new NetException(NetException.Reason.TOO_LARGE, "it is larger than " + Text.count(maxBytes, "byte"));
    }

    @Override
    public void close() {
        response.close();
    }
}
