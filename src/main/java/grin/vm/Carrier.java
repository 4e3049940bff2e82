package grin.vm;

import java.lang.ref.WeakReference;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/** A thread that takes turns at running a VM. Passing the turn also publishes the VM's state to the next thread. */
final class Carrier {
    enum Signal {
        WAIT,
        RUN,
        /** Unwind the Java frames of an abandoned coroutine, then report back. */
        EVICT,
        EXIT
    }

    volatile Thread thread = Thread.currentThread();
    volatile Signal signal = Signal.WAIT;

    /** The suspended coroutine whose Java frames are on this thread. */
    @Nullable
    WeakReference<Coroutine> guest;

    void send(Signal next) {
        signal = next;
        LockSupport.unpark(thread);
    }

    boolean isAbandoned() {
        return guest != null && guest.get() == null;
    }
}
