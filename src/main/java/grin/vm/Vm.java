package grin.vm;

import java.time.Duration;
import java.util.function.Supplier;
import org.apiguardian.api.API;
import org.luaj.vm2.LuaString;
import org.luaj.vm2.LuaTable;
import org.luaj.vm2.LuaValue;
import org.luaj.vm2.Varargs;

/**
 * One Lua state, which shares nothing with any other. One host thread at a time drives it; Lua code and the native
 * functions it calls run on the VM's own threads, one at a time, while the host waits.
 */
@API(status = API.Status.INTERNAL)
public final class Vm implements AutoCloseable {
    private final Machine machine = new Machine();

    public Vm() {
        Libraries.install(machine);
    }

    /** The standard libraries, without {@code os}, {@code io}, {@code print}, {@code require} or file loaders. */
    public LuaTable globals() {
        return machine.globals;
    }

    /** Compiles a chunk with the globals as its environment; a syntax error is a {@link LuaFailure}. */
    public LuaValue load(LuaString source, String chunkName) {
        return Chunks.loadTrusted(machine, source, Latin1.lua(chunkName));
    }

    public Coroutine coroutine(LuaValue function) {
        return new Coroutine(function);
    }

    /** Runs a coroutine from the host until it yields or ends. */
    public Step resume(Coroutine coroutine, Varargs args) {
        return machine.resumeFromHost(coroutine, args);
    }

    /** Yields from inside a native function, and returns what the coroutine is resumed with. */
    public Varargs suspend(Varargs values) {
        return new Builtin(machine, CoroutineLibrary.YIELD).invoke(values);
    }

    /**
     * Bounds each {@link #resume}: the error "Too long without yielding" after {@code limit}, and a halt after
     * {@code grace} more. The defaults are the game's, 7 and 1.5 seconds.
     */
    public void limitTime(Duration limit, Duration grace) {
        machine.watchdog.limitTime(limit, grace);
    }

    /** Runs blocking work inside a native function without counting it against the time limit. */
    public <T> T offTheClock(Supplier<T> work) {
        return machine.watchdog.offTheClock(work);
    }

    /**
     * Stops the VM for good, from any thread: the resume under way ends as {@link Step.Halted}, and a blocked native
     * function is interrupted.
     */
    public void halt(String reason) {
        machine.watchdog.halt(reason);
    }

    /** Halts the VM and ends its threads. */
    @Override
    public void close() {
        halt("The Lua state is closed");
        machine.carriers.close();
    }
}
