package grin.vm;

import org.luaj.vm2.LuaThread;

/** A Lua coroutine; see {@link Vm#coroutine}. */
public final class Coroutine {
    final LuaThread thread;

    Coroutine(LuaThread thread) {
        this.thread = thread;
    }
}
