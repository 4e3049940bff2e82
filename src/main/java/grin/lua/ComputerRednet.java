package grin.lua;

import grin.model.GrinException;
import grin.model.Text;
import grin.source.Rednet;
import java.util.ArrayDeque;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.luaj.vm2.LuaValue;
import org.luaj.vm2.Varargs;

/**
 * Lets the threads of one {@link BackgroundTask} use the computer's modems. Only Lua's thread may touch those, so each
 * call waits in a queue until that thread runs it through Grin's Lua client.
 */
final class ComputerRednet implements Rednet {
    /** A call that is to run on Lua's thread, and the result that its own thread waits for. */
    private record Call<T>(Function<LuaValue, T> work, CompletableFuture<T> result) {
        void run(LuaValue client) {
            try {
                result.complete(work.apply(client));
            } catch (GrinException e) {
                result.completeExceptionally(e);
            }
        }
    }

    private final LuaValue loadModule;
    private final Runnable wakeLua;
    private final Queue<Call<?>> waiting = new ArrayDeque<>();
    private boolean isClosed;
    private @Nullable LuaValue client;

    private ComputerRednet(LuaValue loadModule, Runnable wakeLua) {
        this.loadModule = loadModule;
        this.wakeLua = wakeLua;
    }

    /** Returns null where Lua has no event loop, or Grin's Lua layer has not started. */
    static @Nullable ComputerRednet of(ApiContext context, Runnable wakeLua) {
        LuaValue loadModule = context.table.get("_load");
        return context.host.equals(Host.BLOCKING) || loadModule.isnil()
                ? null
                : new ComputerRednet(loadModule, wakeLua);
    }

    @Override
    public @Nullable String read(String server, String path) {
        return onLuaThread(lua -> {
            Varargs answer = checked(lua.invoke(LuaConversions.fromText(server), LuaConversions.fromText(path)));
            return answer.isnil(1) ? null : textOf(answer.arg1());
        });
    }

    @Override
    public @Nullable PackageCopy fetch(String server, String request) {
        return onLuaThread(lua -> {
            Varargs answer = checked(lua.invoke(LuaValue.varargsOf(
                    LuaConversions.fromText(server), LuaValue.NIL, LuaConversions.fromText(request))));
            return answer.isnil(1) ? null : new PackageCopy(textOf(answer.arg1()), LuaConversions.tree(answer.arg(2)));
        });
    }

    private static String textOf(LuaValue value) {
        return Text.fromBytes(LuaConversions.toJava(value));
    }

    /** Takes the success flag off the client's results, and throws the failure if it is false. */
    private static Varargs checked(Varargs results) {
        if (!results.toboolean(1)) {
            throw new GrinException(
                    GrinException.Kind.valueOf(results.optjstring(3, "NETWORK")),
                    Text.printable(textOf(results.arg(2))));
        }
        return results.subargs(2);
    }

    private <T extends @Nullable Object> T onLuaThread(Function<LuaValue, T> work) {
        Call<T> call = new Call<>(work, new CompletableFuture<>());
        synchronized (this) {
            if (isClosed) {
                throw stopped();
            }
            waiting.add(call);
        }
        wakeLua.run();
        try {
            return call.result().join();
        } catch (CompletionException e) {
            throw e.getCause() instanceof GrinException failure ? failure : e;
        }
    }

    /** Call it on Lua's thread. It yields, and raises "Terminated" if the player stops it. */
    void runWaitingCalls() {
        // A call stays in the queue while it runs, so that close() releases its thread too.
        for (Call<?> call = next(false); call != null; call = next(true)) {
            if (client == null) {
                LuaValue runTask = loadModule.call(LuaConversions.lua("task")).get("run");
                client = runTask.call(loadModule, LuaValue.valueOf("rednet.mirror"))
                        .get("forJavaCore")
                        .call();
            }
            call.run(client);
        }
    }

    private synchronized @Nullable Call<?> next(boolean dropFirst) {
        if (dropFirst) {
            waiting.remove();
        }
        return waiting.peek();
    }

    /** Fails every call that is waiting, and all later ones. */
    synchronized void close() {
        isClosed = true;
        waiting.forEach(call -> call.result().completeExceptionally(stopped()));
    }

    private static GrinException stopped() {
        return new GrinException(GrinException.Kind.NETWORK, "The command was stopped.");
    }
}
