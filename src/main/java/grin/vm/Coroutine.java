package grin.vm;

import java.util.Locale;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;
import org.luaj.vm2.LuaValue;

/** A Lua coroutine; see {@link Vm#coroutine}. It is a chain of frames on the heap, and as a rule has no thread. */
@API(status = API.Status.INTERNAL)
public final class Coroutine extends LuaValue {
    enum Status {
        SUSPENDED,
        RUNNING,
        NORMAL,
        DEAD;

        String word() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    Status status = Status.SUSPENDED;

    /** Its stack while another coroutine runs. */
    @Nullable
    Frame top;

    @Nullable
    Coroutine resumer;

    /** Whether it was last resumed through {@code coroutine.wrap}. */
    boolean wrapped;

    private @Nullable Carrier carrier;

    /** How many calls from Java into Lua it has under way. */
    int nesting;

    @Nullable
    Hook hook;

    private final boolean host;

    Coroutine(LuaValue function) {
        top = new Frame.Root(function);
        host = false;
    }

    private Coroutine(Carrier carrier) {
        this.carrier = carrier;
        nesting = 1;
        top = new Frame.Boundary(null, false);
        host = true;
    }

    /** Stands for the host as the resumer of the outermost coroutine. It never runs Lua. */
    static Coroutine host(Carrier carrier) {
        return new Coroutine(carrier);
    }

    boolean isHost() {
        return host;
    }

    /** The thread that holds its Java frames, if it has any. */
    @Nullable
    Carrier carrier() {
        return nesting > 0 ? carrier : null;
    }

    void tieTo(Carrier thread) {
        nesting++;
        if (carrier != thread) {
            carrier = thread;
        }
    }

    void untie() {
        nesting--;
    }

    /** Why it cannot be resumed. */
    String refusal() {
        return "cannot resume " + status.word() + " coroutine";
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
        return Values.address("thread", this);
    }
}
