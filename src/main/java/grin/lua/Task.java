package grin.lua;

import grin.core.Grin;
import grin.model.GrinException;
import grin.model.Listener;
import grin.model.Text;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.luaj.vm2.LuaError;
import org.luaj.vm2.LuaValue;
import org.luaj.vm2.Varargs;

/** Work that Lua waits for by yielding, so that the computer stays alive. Callbacks run on Lua's own thread. */
final class Task implements Listener {
    private static final String WAKE = "grin_wake";
    private static final int QUEUE_SIZE = 256;
    /** Events that other coroutines must not see twice. */
    private static final List<String> NOT_GIVEN_BACK = List.of(WAKE, "grin_install_status");

    private final Session session;
    private final LuaValue options;
    private final Queue<Varargs> messages = new ConcurrentLinkedQueue<>();
    private final AtomicReference<@Nullable String> progress = new AtomicReference<>();
    /** Set while a wake-up is on its way, so that progress cannot flood the computer's small event queue. */
    private final AtomicBoolean woken = new AtomicBoolean();

    private volatile boolean abandoned;

    /** Takes the options table of a call, which may be nil. */
    Task(Session session, LuaValue options) {
        this.session = session;
        this.options = options.isnil() ? LuaValue.tableOf() : Values.expect("table", options);
    }

    boolean flag(String name) {
        return options.get(name).toboolean();
    }

    LuaValue options() {
        return options;
    }

    <T> T run(Function<Grin, T> work) {
        Grin grin = session.grin.toBuilder()
                .listener(this)
                .dryRun(flag("dryRun"))
                .offline(flag("offline") || session.grin.isOffline())
                .scripts(!flag("noScripts"))
                .computerServers(servers())
                .cancelledWhen(() -> abandoned)
                .build();
        abandoned = false;
        CompletableFuture<T> result = new CompletableFuture<>();
        session.host.inBackground(() -> {
            try {
                result.complete(work.apply(grin));
            } catch (RuntimeException | Error e) {
                result.completeExceptionally(e);
            }
            session.host.queueEvent(WAKE);
        });
        try {
            await(result);
            return result.join();
        } catch (CompletionException e) {
            throw e.getCause() instanceof GrinException failure ? failure : e;
        } finally {
            abandoned = true;
        }
    }

    /** The setting {@code grin.servers}: a list, or a text split at commas and spaces. */
    private List<String> servers() {
        LuaValue settings = session.globals.get("settings");
        LuaValue get = settings.istable() ? settings.get("get") : LuaValue.NIL;
        LuaValue setting = get.isfunction() ? get.call("grin.servers") : LuaValue.NIL;
        if (setting.istable()) {
            return Values.strings(setting);
        }
        return setting.isstring() ? Text.split(Values.java(setting).replaceAll("\\s", ","), ',') : List.of();
    }

    private void await(CompletableFuture<?> result) {
        List<Varargs> missed = new ArrayList<>();
        for (boolean done = false; !done; ) {
            done = result.isDone();
            deliver();
            if (!done) {
                pull(missed);
            }
        }
        if (missed.isEmpty()) {
            return;
        }
        // Empty the queue first, so that the caller's events keep their order.
        LuaValue queueEvent = session.globals.get("os").get("queueEvent");
        LuaValue marker = Values.lua("task " + System.identityHashCode(this));
        queueEvent.call(Values.lua(WAKE), marker);
        for (int left = QUEUE_SIZE; left > 0; left--) {
            if (pull(missed).arg(2).raweq(marker)) {
                break;
            }
        }
        missed.forEach(queueEvent::invoke);
    }

    /** Waits for an event, and keeps it if it is the caller's. */
    private Varargs pull(List<Varargs> missed) {
        Varargs event = session.globals.get("coroutine").get("yield").invoke();
        String name = event.arg1().tojstring();
        if (name.equals("terminate")) {
            throw new LuaError("Terminated", 0);
        } else if (!NOT_GIVEN_BACK.contains(name) && event.arg1().isstring()) {
            missed.add(event);
        }
        return event;
    }

    /** Passes on warnings that came about on Lua's own thread. */
    void tell(List<String> warnings) {
        for (String warning : warnings) {
            call("onMessage", LuaValue.varargsOf(Values.lua(warning), LuaValue.TRUE));
        }
    }

    private void deliver() {
        woken.set(false);
        for (Varargs message = messages.poll(); message != null; message = messages.poll()) {
            call("onMessage", message);
        }
        String text = progress.getAndSet(null);
        if (text != null) {
            call("onProgress", Values.lua(text));
        }
    }

    private void call(String callback, Varargs arguments) {
        if (options.get(callback).isfunction()) {
            options.get(callback).invoke(arguments);
        }
    }

    private void wake() {
        if (!woken.getAndSet(true)) {
            session.host.queueEvent(WAKE);
        }
    }

    @Override
    public void note(String text) {
        messages.add(LuaValue.varargsOf(Values.lua(text), LuaValue.FALSE));
        wake();
    }

    @Override
    public void warning(String text) {
        messages.add(LuaValue.varargsOf(Values.lua(text), LuaValue.TRUE));
        wake();
    }

    @Override
    public void downloading(String what, long bytes, long total) {
        progress.set("Downloading " + what + (bytes > 0 ? ", " + Text.count(bytes, "byte") : ""));
        wake();
    }
}
