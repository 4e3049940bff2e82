package grin.net;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import okhttp3.OkHttpClient;
import okhttp3.WebSocketListener;
import okio.ByteString;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * An open WebSocket connection, which the emulator's {@code http.websocket} uses. It sends and receives whole messages
 * as bytes. {@link Wire#connect} creates one.
 */
@API(status = API.Status.INTERNAL)
public final class WebSocket implements AutoCloseable {
    /** Receives messages on the socket's own thread, possibly before {@code connect} has returned. */
    public interface Listener {
        /** A text message arrives as its UTF-8 bytes. */
        void message(byte[] bytes, boolean binary);

        /** Called once, unless this side closed first. The code is -1 if the connection broke. */
        void closed(int code, String reason);
    }

    private final okhttp3.WebSocket socket;
    private final Map<String, String> headers;
    private final ListenerAdapter adapter;

    private WebSocket(okhttp3.WebSocket socket, Map<String, String> headers, ListenerAdapter adapter) {
        this.socket = socket;
        this.headers = headers;
        this.adapter = adapter;
    }

    static WebSocket open(OkHttpClient client, okhttp3.Request request, Listener listener) throws NetException {
        ListenerAdapter adapter = new ListenerAdapter(listener);
        okhttp3.WebSocket socket = client.newWebSocket(request, adapter);
        String host = Wire.hostOf(request.url());
        try {
            return new WebSocket(socket, adapter.opened.get(), adapter);
        } catch (ExecutionException e) {
            throw NetException.of(e.getCause() == null ? e : e.getCause(), host);
        } catch (InterruptedException e) {
            socket.cancel();
            Thread.currentThread().interrupt();
            throw NetException.of(e, host);
        }
    }

    /** The headers of the server's handshake. */
    public Map<String, String> headers() {
        return headers;
    }

    /** Queues a message; text is given as UTF-8. Fails if the socket is closed or its queue is full. */
    public void send(byte[] bytes, boolean binary) throws IOException {
        if (!(binary ? socket.send(ByteString.of(bytes)) : socket.send(new String(bytes, StandardCharsets.UTF_8)))) {
            throw new NetException(NetException.Reason.CUT_SHORT, "the websocket is closed");
        }
    }

    @Override
    public void close() {
        adapter.ended.complete(true);
        socket.close(1000, null);
    }

    private static final class ListenerAdapter extends WebSocketListener {
        final CompletableFuture<Map<String, String>> opened = new CompletableFuture<>();
        final CompletableFuture<Boolean> ended = new CompletableFuture<>();
        private final Listener listener;

        ListenerAdapter(Listener listener) {
            this.listener = listener;
        }

        @Override
        public void onOpen(okhttp3.WebSocket socket, okhttp3.Response response) {
            opened.complete(StreamingResponse.headersOf(response));
        }

        @Override
        public void onMessage(okhttp3.WebSocket socket, String text) {
            listener.message(text.getBytes(StandardCharsets.UTF_8), false);
        }

        @Override
        public void onMessage(okhttp3.WebSocket socket, ByteString bytes) {
            listener.message(bytes.toByteArray(), true);
        }

        @Override
        public void onClosing(okhttp3.WebSocket socket, int code, String reason) {
            socket.close(1000, null);
            if (ended.complete(true)) {
                listener.closed(code, reason);
            }
        }

        @Override
        public void onFailure(okhttp3.WebSocket socket, Throwable failure, okhttp3.@Nullable Response response) {
            if (!opened.completeExceptionally(failure) && ended.complete(true)) {
                listener.closed(-1, "");
            }
        }
    }
}
