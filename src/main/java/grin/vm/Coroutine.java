package grin.vm;

import java.util.Locale;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;
import org.luaj.vm2.LuaValue;

/**
 * A Lua coroutine, created by {@link Vm#coroutine}. Its stack is a chain of frames on the heap, so it needs no Java
 * thread of its own unless it yields from inside a call that Java made.
 */
@API(status = API.Status.INTERNAL)
public final class Coroutine extends LuaValue {
    enum Status {
        SUSPENDED,
        RUNNING,
        NORMAL,
        DEAD;

        String luaName() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    Status status = Status.SUSPENDED;

    /** The top of its stack, saved while another coroutine runs. */
    @Nullable
    StackFrame top;

    @Nullable
    Coroutine resumer;

    /** Whether it was last resumed through {@code coroutine.wrap}. */
    boolean wrapped;

    private @Nullable CarrierThread carrier;
    private int identity;

    /** How many calls from Java into Lua it has in progress. While there are any, it is pinned to its thread. */
    int nesting;

    @Nullable
    DebugHook hook;

    private final boolean host;

    Coroutine(LuaValue function) {
        top = new StackFrame.Root(function);
        host = false;
    }

    private Coroutine(CarrierThread carrier) {
        this.carrier = carrier;
        nesting = 1;
        top = new StackFrame.Boundary(null, false);
        host = true;
    }

    /** Creates the placeholder that represents the host as the outermost resumer. It never runs Lua. */
    static Coroutine host(CarrierThread carrier) {
        return new Coroutine(carrier);
    }

    boolean isHost() {
        return host;
    }

    /** Returns the thread that it is pinned to, or null if it can run on any thread. */
    @Nullable
    CarrierThread carrier() {
        return nesting > 0 ? carrier : null;
    }

    void pinTo(CarrierThread thread) {
        nesting++;
        if (carrier != thread) {
            carrier = thread;
        }
    }

    void unpin() {
        nesting--;
    }

    /** Returns the error message for an attempt to resume it when it is not suspended. */
    String resumeError() {
        return "cannot resume " + status.luaName() + " coroutine";
    }

    @Override
    public int type() {
        return TTHREAD;
    }

    @Override
    public String typename() {
        return "thread";
    }

    @Override
    public boolean isthread() {
        return true;
    }

    @Override
    public String tojstring() {
        return RawValues.address("thread", this);
    }

    @Override
    public int hashCode() {
        if (identity == 0) {
            identity = LuaThread.newIdentity(this);
        }
        return identity;
    }
}
