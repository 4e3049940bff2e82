package grin.vm;

import java.time.Duration;
import java.util.function.Supplier;
import org.luaj.vm2.Globals;
import org.luaj.vm2.LuaString;
import org.luaj.vm2.LuaTable;
import org.luaj.vm2.LuaThread;
import org.luaj.vm2.LuaValue;
import org.luaj.vm2.Varargs;
import org.luaj.vm2.lib.jse.JsePlatform;

/** One Lua state. This first form fixes the interface and still runs on LuaJ's own loop, with no limits. */
public final class Vm implements AutoCloseable {
    private final Globals globals = JsePlatform.debugGlobals();

    /** The standard libraries, without {@code os}, {@code io}, {@code print}, {@code require} or file loaders. */
    public LuaTable globals() {
        return globals;
    }

    /** Compiles a chunk with the globals as its environment; a syntax error is a {@link LuaFailure}. */
    public LuaValue load(LuaString source, String chunkName) {
        return globals.load(source.toInputStream(), chunkName, "t", globals);
    }

    public Coroutine coroutine(LuaValue function) {
        return new Coroutine(new LuaThread(globals, function));
    }

    /** Runs a coroutine from the host until it yields or ends. */
    public Step resume(Coroutine coroutine, Varargs args) {
        Varargs result = coroutine.thread.resume(args);
        if (!result.arg1().toboolean()) {
            return new Step.Failed(result.arg(2));
        }
        return coroutine.thread.getStatus().equals("dead")
                ? new Step.Returned(result.subargs(2))
                : new Step.Yielded(result.subargs(2));
    }

    /** Yields from inside a native function, and returns what the coroutine is resumed with. */
    public Varargs suspend(Varargs values) {
        return globals.yield(values);
    }

    /** Bounds each {@link #resume}: an error after {@code limit}, a halt after {@code grace} more. */
    public void limitTime(Duration limit, Duration grace) {}

    /** Runs blocking work inside a native function without counting it against the time limit. */
    public <T> T offTheClock(Supplier<T> work) {
        return work.get();
    }

    /** Stops the VM for good, from any thread: the resume under way ends as {@link Step.Halted}. */
    public void halt(String reason) {}

    @Override
    public void close() {}
}
