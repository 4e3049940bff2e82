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

/** One websocket of a computer: its events, and the handle that Lua gets. */
final class Websocket implements WebSocket.Listener {
    private static final int LARGEST_MESSAGE = 128 << 10;
    private static final int MOST_EARLY = 256;

    private final Boot boot;
    private final HttpOptions options;

    /** What the server said before the program was told of the connection. */
    private final List<Varargs> early = new ArrayList<>();

    private @Nullable WebSocket socket;
    private boolean closed;

    Websocket(Boot boot, HttpOptions options) {
        this.boot = boot;
        this.options = options;
    }

    void connect(Wire wire) {
        String url = options.url().contains("://") ? options.url() : "ws://" + options.url();
        try {
            opened(wire.connect(url, options.headers(), options.timeout(), this));
        } catch (NetException e) {
            close();
            boot.queue(Values.all("websocket_failure", options.url(), HttpApi.messageOf(e)));
        }
    }

    private synchronized void opened(WebSocket opened) {
        socket = opened;
        if (closed) {
            opened.close();
        } else {
            boot.events.expect(1);
        }
        Table handle = new Table().define("receive", this::receive).define("send", this::send);
        handle.define("close", args -> {
            close();
            return LuaValue.NONE;
        });
        boot.queue(Values.all("websocket_success", options.url(), handle));
        early.forEach(boot::queue);
        early.clear();
    }

    synchronized boolean isClosed() {
        return closed;
    }

    synchronized void close() {
        if (!closed && socket != null) {
            socket.close();
            boot.events.expect(-1);
        }
        closed = true;
    }

    @Override
    public synchronized void message(byte[] bytes, boolean binary) {
        if (bytes.length > LARGEST_MESSAGE) {
            closed(-1, "Received a too-large message");
        } else {
            tell(Values.all("websocket_message", options.url(), bytes, binary));
        }
    }

    @Override
    public synchronized void closed(int code, String reason) {
        byte[] words = reason.isEmpty() ? null : reason.getBytes(StandardCharsets.UTF_8);
        tell(Values.all("websocket_closed", options.url(), words, code < 0 ? null : code));
        close();
    }

    private void tell(Varargs event) {
        if (closed) {
            return;
        }
        if (socket != null) {
            boot.queue(event);
        } else if (early.size() < MOST_EARLY) {
            early.add(event);
        }
    }

    private synchronized WebSocket open() {
        if (closed || socket == null) {
            throw FileHandle.closed();
        }
        return socket;
    }

    private Varargs send(Args args) {
        WebSocket target = open();
        byte[] message = args.text(1).getBytes(StandardCharsets.ISO_8859_1);
        if (message.length > LARGEST_MESSAGE) {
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
        open();
        int timer = args.has(1) ? boot.time.startTimer(args.finite(1)) : -1;
        LuaValue url = Latin1.lua(options.url());
        while (true) {
            Args event = new Args(boot.vm.suspend(LuaValue.NONE));
            String name = event.text(1);
            boolean mine = event.get(2).raweq(url);
            if (name.equals("terminate")) {
                throw new LuaFailure(Latin1.lua("Terminated"), 0);
            }
            if (mine && name.equals("websocket_message")) {
                boot.events.cancel("timer", timer);
                return event.all().subargs(3);
            }
            if ((mine && name.equals("websocket_closed") && isClosed())
                    || (name.equals("timer") && event.get(2).raweq(Values.of(timer)))) {
                boot.events.cancel("timer", timer);
                return LuaValue.NONE;
            }
        }
    }
}
