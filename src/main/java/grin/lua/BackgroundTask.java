package grin.lua;

import grin.core.Grin;
import grin.model.GrinException;
import grin.model.Listener;
import grin.model.Spec;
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

/**
 * Runs one slow call of the {@code grin} table on another thread, while the calling Lua yields so that the computer
 * stays responsive. Callbacks run on Lua's own thread. Events that arrive meanwhile are queued again afterwards, in
 * order.
 */
final class BackgroundTask implements Listener {
    private static final String WAKE_EVENT = "grin_wake";
    private static final int EVENT_QUEUE_SIZE = 256;
    /** These events are not queued again, because other coroutines must not see them twice. */
    private static final List<String> NOT_REQUEUED = List.of(WAKE_EVENT, "grin_install_status");

    private final ApiContext context;
    private final LuaValue options;
    private final Queue<Varargs> messages = new ConcurrentLinkedQueue<>();
    private final AtomicReference<@Nullable String> progress = new AtomicReference<>();
    /** Set while a wake-up is on its way, so that progress cannot flood the computer's small event queue. */
    private final AtomicBoolean wakePending = new AtomicBoolean();

    private volatile boolean cancelled;
    private @Nullable ComputerRednet rednet;

    /** Takes the options table of a call, which may be nil. */
    BackgroundTask(ApiContext context, LuaValue options) {
        this.context = context;
        this.options = options.isnil() ? LuaValue.tableOf() : LuaConversions.expect("table", options);
    }

    boolean flag(String name) {
        return options.get(name).toboolean();
    }

    LuaValue options() {
        return options;
    }

    <T> T run(Function<Grin, T> work) {
        LuaValue yes = options.get("yes");
        rednet = ComputerRednet.of(context, this::wake);
        Grin grin = context.grin.toBuilder()
                .listener(this)
                .dryRun(flag("dryRun"))
                .offline(flag("offline") || context.grin.isOffline())
                .scripts(!flag("noScripts"))
                .callerRunsInstallers(context.hasLuaLayer())
                .allowInstallers(yes.raweq(LuaValue.TRUE))
                .confirmInstallers(
                        line -> yes.isstring() && Spec.parse(yes.tojstring()).equals(line.toSpec()))
                .computerServers(listSetting("grin.servers"))
                .computerIndexes(listSetting("grin.indexes"))
                .rednet(rednet)
                .cancelledWhen(() -> cancelled)
                .build();
        cancelled = false;
        CompletableFuture<T> result = new CompletableFuture<>();
        context.host.inBackground(() -> {
            try {
                result.complete(work.apply(grin));
            } catch (RuntimeException | Error e) {
                result.completeExceptionally(e);
            }
            context.host.queueEvent(WAKE_EVENT);
        });
        try {
            await(result);
            return result.join();
        } catch (CompletionException e) {
            throw e.getCause() instanceof GrinException failure ? failure : e;
        } finally {
            cancelled = true;
            if (rednet != null) {
                rednet.close();
            }
        }
    }

    /**
     * Reads a setting of the computer that is a list or a string separated by commas and spaces.
     */
    private List<String> listSetting(String name) {
        LuaValue settings = context.globals.get("settings");
        LuaValue get = settings.istable() ? settings.get("get") : LuaValue.NIL;
        LuaValue setting = get.isfunction() ? get.call(LuaConversions.lua(name)) : LuaValue.NIL;
        if (setting.istable()) {
            return LuaConversions.strings(setting);
        }
        return setting.isstring() ? Text.split(LuaConversions.toJava(setting).replaceAll("\\s", ","), ',') : List.of();
    }

    private void await(CompletableFuture<?> result) {
        List<Varargs> missed = new ArrayList<>();
        for (boolean done = false; !done; ) {
            done = result.isDone();
            runCallbacks();
            if (rednet != null) {
                rednet.runWaitingCalls();
            }
            if (!done) {
                pullEvent(missed);
            }
        }
        if (missed.isEmpty()) {
            return;
        }
        // Empty the queue first, so that the caller's events keep their order.
        LuaValue queueEvent = context.globals.get("os").get("queueEvent");
        LuaValue marker = LuaConversions.lua("task " + System.identityHashCode(this));
        queueEvent.call(LuaConversions.lua(WAKE_EVENT), marker);
        for (int left = EVENT_QUEUE_SIZE; left > 0; left--) {
            if (pullEvent(missed).arg(2).raweq(marker)) {
                break;
            }
        }
        missed.forEach(queueEvent::invoke);
    }

    /** Waits for an event, and adds it to {@code missed} if it has to be queued again for the caller. */
    private Varargs pullEvent(List<Varargs> missed) {
        Varargs event = context.globals.get("coroutine").get("yield").invoke();
        String name = event.arg1().tojstring();
        if (name.equals("terminate")) {
            throw new LuaError("Terminated", 0);
        } else if (!NOT_REQUEUED.contains(name) && event.arg1().isstring()) {
            missed.add(event);
        }
        return event;
    }

    /** Passes warnings to the {@code onMessage} callback at once. Call it only on Lua's thread. */
    void reportWarnings(List<String> warnings) {
        for (String warning : warnings) {
            call("onMessage", LuaValue.varargsOf(LuaConversions.lua(warning), LuaValue.TRUE));
        }
    }

    private void runCallbacks() {
        wakePending.set(false);
        for (Varargs message = messages.poll(); message != null; message = messages.poll()) {
            call("onMessage", message);
        }
        String text = progress.getAndSet(null);
        if (text != null) {
            call("onProgress", LuaConversions.lua(text));
        }
    }

    private void call(String callback, Varargs arguments) {
        if (options.get(callback).isfunction()) {
            options.get(callback).invoke(arguments);
        }
    }

    private void wake() {
        if (!wakePending.getAndSet(true)) {
            context.host.queueEvent(WAKE_EVENT);
        }
    }

    @Override
    public void note(String text) {
        messages.add(LuaValue.varargsOf(LuaConversions.lua(text), LuaValue.FALSE));
        wake();
    }

    @Override
    public void warning(String text) {
        messages.add(LuaValue.varargsOf(LuaConversions.lua(text), LuaValue.TRUE));
        wake();
    }

    @Override
    public void downloading(String what, long bytes, long total) {
        progress.set("Downloading " + what + (bytes > 0 ? ", " + Text.count(bytes, "byte") : ""));
        wake();
    }
}
