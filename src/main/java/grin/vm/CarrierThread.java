package grin.vm;

import java.lang.ref.WeakReference;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * One of the Java threads that can run a VM's Lua code, with the signal that it waits on. Only one runs at a time. The
 * signal is volatile, so sending it also makes the VM's state visible to the thread that receives it.
 */
final class CarrierThread {
    enum Signal {
        WAIT,
        RUN,
        /** Tells the thread to unwind the Java frames of an unreachable coroutine, and then wait again. */
        EVICT,
        EXIT
    }

    volatile Thread thread = Thread.currentThread();
    volatile Signal signal = Signal.WAIT;

    /** The suspended coroutine whose Java frames are on this thread. */
    @Nullable
    WeakReference<Coroutine> pinnedCoroutine;

    void send(Signal next) {
        signal = next;
        LockSupport.unpark(thread);
    }

    boolean isAbandoned() {
        return pinnedCoroutine != null && pinnedCoroutine.get() == null;
    }
}
