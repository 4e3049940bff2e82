package grin.vm;

/**
 * A Java thread that runs a VM's Lua code. It also gives tables, functions and coroutines their identities, which decide
 * what {@code tostring} shows, and the order of {@code pairs} where they are keys.
 */
final class LuaThread extends Thread {
    private static final long STACK_BYTES = 2L << 20;

    /** An odd number, so that multiplying by it spreads consecutive numbers and never makes two alike. */
    private static final int SPREAD = 0x61c88647;

    private final LuaState state;

    LuaThread(LuaState state, Runnable work) {
        super(null, work, "grin-lua", STACK_BYTES);
        this.state = state;
    }

    /** Returns an identity, never 0, for a value that has none. A repeatable VM gives the same ones in each run. */
    static int newIdentity(Object value) {
        int identity = Thread.currentThread() instanceof LuaThread thread && thread.state.repeatable
                ? (++thread.state.identities * SPREAD) & Integer.MAX_VALUE
                : System.identityHashCode(value);
        return identity == 0 ? 1 : identity;
    }
}
