package grin.computer;

import grin.net.NetException;
import grin.net.WebSocket;
import grin.net.Wire;
import grin.vm.Args;
import grin.vm.Latin1;
import grin.vm.LuaFailure;
import grin.vm.Table;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.luaj.vm2.LuaValue;
import org.luaj.vm2.Varargs;

/**
 * Connects one WebSocket to a Lua program. It builds the handle with {@code send}, {@code receive} and {@code close},
 * and turns what the server sends into events. No message is queued before {@code websocket_success}.
 */
final class WebSocketHandle implements WebSocket.Listener {
    private static final int MAX_MESSAGE_BYTES = 128 << 10;
    private static final int MAX_EARLY_EVENTS = 256;

    private final BootSession boot;
    private final HttpOptions options;

    /** The events that arrived before {@code websocket_success} was queued. They are queued right after it. */
    private final List<Varargs> earlyEvents = new ArrayList<>();

    private @Nullable WebSocket socket;
    private boolean closed;

    WebSocketHandle(BootSession boot, HttpOptions options) {
        this.boot = boot;
        this.options = options;
    }

    void connect(Wire wire) {
        String url = options.url().contains("://") ? options.url() : "ws://" + options.url();
        try {
            opened(wire.connect(url, options.headers(), options.timeout(), this));
        } catch (NetException e) {
            close();
            boot.queue(JavaToLua.all("websocket_failure", options.url(), HttpApi.messageOf(e)));
        }
    }

    private synchronized void opened(WebSocket opened) {
        socket = opened;
        if (closed) {
            opened.close();
        } else {
            boot.events.adjustPendingWork(1);
        }
        Table handle = new Table().define("receive", this::receive).define("send", this::send);
        handle.define("close", args -> {
            close();
            return LuaValue.NONE;
        });
        boot.queue(JavaToLua.all("websocket_success", options.url(), handle));
        earlyEvents.forEach(boot::queue);
        earlyEvents.clear();
    }

    synchronized boolean isClosed() {
        return closed;
    }

    synchronized void close() {
        if (!closed && socket != null) {
            socket.close();
            boot.events.adjustPendingWork(-1);
        }
        closed = true;
    }

    @Override
    public synchronized void message(byte[] bytes, boolean binary) {
        if (bytes.length > MAX_MESSAGE_BYTES) {
            closed(-1, "Received a too-large message");
        } else {
            emit(JavaToLua.all("websocket_message", options.url(), bytes, binary));
        }
    }

    @Override
    public synchronized void closed(int code, String reason) {
        byte[] reasonBytes = reason.isEmpty() ? null : reason.getBytes(StandardCharsets.UTF_8);
        emit(JavaToLua.all("websocket_closed", options.url(), reasonBytes, code < 0 ? null : code));
        close();
    }

    private void emit(Varargs event) {
        if (closed) {
            return;
        }
        if (socket != null) {
            boot.queue(event);
        } else if (earlyEvents.size() < MAX_EARLY_EVENTS) {
            earlyEvents.add(event);
        }
    }

    private synchronized WebSocket requireOpen() {
        if (closed || socket == null) {
            throw FileHandle.closed();
        }
        return socket;
    }

    private Varargs send(Args args) {
        WebSocket target = requireOpen();
        byte[] message = args.text(1).getBytes(StandardCharsets.ISO_8859_1);
        if (message.length > MAX_MESSAGE_BYTES) {
            throw new LuaFailure("Message is too large");
        }
        try {
            target.send(message, args.bool(2, false));
        } catch (IOException e) {
            throw FileHandle.closed();
        }
        return LuaValue.NONE;
    }

    private Varargs receive(Args args) {
        requireOpen();
        int timer = args.has(1) ? boot.time.startTimer(args.finite(1)) : -1;
        LuaValue url = Latin1.lua(options.url());
        while (true) {
            Args event = new Args(boot.vm.suspend(LuaValue.NONE));
            String name = event.text(1);
            boolean isThisSocket = event.get(2).raweq(url);
            if (name.equals("terminate")) {
                throw new LuaFailure(Latin1.lua("Terminated"), 0);
            }
            if (isThisSocket && name.equals("websocket_message")) {
                boot.events.cancel("timer", timer);
                return event.all().subargs(3);
            }
            if ((isThisSocket && name.equals("websocket_closed") && isClosed())
                    || (name.equals("timer") && event.get(2).raweq(JavaToLua.of(timer)))) {
                boot.events.cancel("timer", timer);
                return LuaValue.NONE;
            }
        }
    }
}
