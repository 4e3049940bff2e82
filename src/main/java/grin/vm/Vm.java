package grin.vm;

import java.time.Duration;
import java.util.function.Supplier;
import org.apiguardian.api.API;
import org.luaj.vm2.LuaString;
import org.luaj.vm2.LuaTable;
import org.luaj.vm2.LuaValue;
import org.luaj.vm2.Varargs;

/**
 * A sandboxed Lua virtual machine, which shares nothing with any other. One host thread at a time may drive it. Lua
 * code, and the native functions that it calls, run on the VM's own threads, one at a time, while the host thread
 * waits.
 */
@API(status = API.Status.STABLE)
public final class Vm implements AutoCloseable {
    static {
        LuaJClasses.initialize();
    }

    private final LuaState state;

    public Vm() {
        LuaJClasses.requireVersion3();
        state = new LuaState();
        StandardLibraries.install(state);
    }

    /**
     * Returns the globals: the standard libraries without {@code os}, {@code io}, {@code print}, {@code require} or any
     * function that loads a file.
     */
    public LuaTable globals() {
        return state.globals;
    }

    /** Compiles a chunk with the globals as its environment; a syntax error is a {@link LuaFailure}. */
    public LuaValue load(LuaString source, String chunkName) {
        return ChunkLoader.loadTrusted(state, source, Latin1.lua(chunkName));
    }

    @API(status = API.Status.INTERNAL)
    public Coroutine coroutine(LuaValue function) {
        return new Coroutine(function);
    }

    /** Runs a coroutine from the host until it yields or ends. */
    @API(status = API.Status.INTERNAL)
    public Step resume(Coroutine coroutine, Varargs args) {
        return state.resumeFromHost(coroutine, args);
    }

    /** Yields from inside a native function, and returns what the coroutine is resumed with. */
    public Varargs suspend(Varargs values) {
        return new Builtin(state, CoroutineLibrary.YIELD).invoke(values);
    }

    /**
     * Limits the time of each {@link #resume}. After {@code limit} the program gets the error "Too long without
     * yielding", and after {@code grace} more the VM halts. The defaults are the game's, 7 and 1.5 seconds.
     */
    public void limitTime(Duration limit, Duration grace) {
        state.watchdog.limitTime(limit, grace);
    }

    /**
     * Makes the random numbers, the addresses that {@code tostring} shows, and the order of {@code pairs} depend only on
     * the seed and on the program. Call it before any Lua runs.
     */
    @API(status = API.Status.INTERNAL)
    public void makeRepeatable(long seed) {
        state.repeatable = true;
        state.random.seed(seed, 0);
        state.identities = (int) state.random.between(0, Integer.MAX_VALUE);
    }

    /** Stores a table in Lua's registry, where the host's own Lua finds it without a global variable. */
    @API(status = API.Status.INTERNAL)
    public void register(String name, LuaTable table) {
        state.registry.rawset(Latin1.lua(name), table);
    }

    /** Counts the lines that run in the chunks that programs load from now on. */
    @API(status = API.Status.INTERNAL)
    public void measure(LineCoverage coverage) {
        state.coverage = coverage;
    }

    /** Records in {@code trace} where errors are raised from now on. */
    @API(status = API.Status.INTERNAL)
    public void traceErrors(ErrorTrace trace) {
        state.errorTrace = trace;
    }

    /** Drops the traceback that has been recorded so far, so that it is not taken for that of a later failure. */
    @API(status = API.Status.INTERNAL)
    public void forgetErrors() {
        if (state.errorTrace != null) {
            state.errorTrace.clear();
        }
    }

    /** Runs blocking work inside a native function without counting it against the time limit. */
    public <T> T offTheClock(Supplier<T> work) {
        return state.watchdog.offTheClock(work);
    }

    /**
     * Stops the VM for good, from any thread: the resume under way ends as {@link Step.Halted}, and a blocked native
     * function is interrupted.
     */
    public void halt(String reason) {
        state.watchdog.halt(reason);
    }

    /** Halts the VM and ends its threads. */
    @Override
    public void close() {
        halt("The Lua state is closed");
        state.scheduler.close();
    }
}
