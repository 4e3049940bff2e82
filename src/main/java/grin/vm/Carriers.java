package grin.vm;

import grin.vm.Carrier.Signal;
import java.lang.ref.WeakReference;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * A VM's threads, of which exactly one runs at a time. Most programs need only one. Another is taken each time that a
 * coroutine is left with Java frames on its thread: a yield inside a metamethod, a {@code gsub} callback or a native
 * function.
 */
final class Carriers {
    private static final int MAX_THREADS = 1000;
    private static final int FIRST_SWEEP = 250;
    private static final long STACK_BYTES = 2L << 20;

    /** How long closing waits for a native function that ignores its interrupt. */
    private static final long PATIENCE_MILLIS = 5000;

    final Carrier host = new Carrier();

    private final Machine machine;
    private final List<Carrier> all = new CopyOnWriteArrayList<>();
    private final Deque<Carrier> idle = new ArrayDeque<>();
    private volatile Carrier running = host;
    private int nextSweep = FIRST_SWEEP;

    Carriers(Machine machine) {
        this.machine = machine;
    }

    Carrier running() {
        return running;
    }

    List<Carrier> all() {
        return all;
    }

    /** Notes that a tied coroutine is about to be left, and fails now if the next one needs a thread and none is left. */
    void prepareToLeave(Coroutine tied, boolean needsThread) {
        if (needsThread && idle.isEmpty() && all.size() >= nextSweep) {
            sweep();
        }
        if (needsThread && idle.isEmpty()) {
            if (all.size() >= MAX_THREADS && !tied.isHost()) {
                throw new LuaFailure("too many coroutines are suspended inside native functions or metamethods");
            }
            idle.push(start());
        }
        running.guest = new WeakReference<>(tied);
    }

    /**
     * Passes the turn, and blocks until it comes back.
     *
     * @param tied the calling thread, or null if it is free for any coroutine meanwhile
     * @param wanted the thread to run next, or null for any free one
     */
    void handOver(@Nullable Carrier tied, @Nullable Carrier wanted) {
        Carrier self = running;
        Carrier next = wanted == null ? idle.pop() : wanted;
        if (tied == null) {
            idle.push(self);
        }
        next.guest = null;
        running = next;
        next.send(Signal.RUN);
        if (self == host) {
            superviseFromHost();
        } else {
            await(self);
        }
    }

    private void await(Carrier self) {
        while (self.signal == Signal.WAIT) {
            // A pending interrupt would make parking spin.
            Thread.interrupted();
            LockSupport.park(this);
            machine.watchdog.checkHalted();
        }
        machine.watchdog.checkHalted();
        if (self.signal == Signal.EVICT) {
            throw new Halt("The coroutine was abandoned");
        }
        self.signal = Signal.WAIT;
    }

    private void superviseFromHost() {
        while (host.signal == Signal.WAIT) {
            LockSupport.parkNanos(this, Watchdog.TICK_NANOS);
            if (Thread.currentThread().isInterrupted()) {
                machine.watchdog.halt("Interrupted");
            }
            machine.watchdog.tick();
            machine.watchdog.checkHalted();
        }
        host.signal = Signal.WAIT;
        machine.watchdog.checkHalted();
    }

    private Carrier start() {
        Carrier carrier = new Carrier();
        Thread thread = new Thread(null, null, "grin-lua", STACK_BYTES) {
            @Override
            public void run() {
                work(carrier);
            }
        };
        thread.setDaemon(true);
        carrier.thread = thread;
        all.add(carrier);
        thread.start();
        return carrier;
    }

    private void work(Carrier self) {
        while (!machine.watchdog.isHalted()) {
            try {
                await(self);
                machine.run(null, null);
            } catch (Halt halt) {
                // Either the loop ends, or this thread was evicted and the sweeper waits to hear that it is free.
                self.signal = Signal.WAIT;
                LockSupport.unpark(running.thread);
            } catch (OutOfMemoryError e) {
                machine.watchdog.halt(Watchdog.OUT_OF_MEMORY);
            } catch (RuntimeException | Error e) {
                machine.watchdog.halt("The Lua runtime failed: " + e);
            }
        }
    }

    /** Frees the threads of coroutines that nothing refers to. Only a collection can tell which those are. */
    private void sweep() {
        System.gc();
        for (Carrier carrier : all) {
            if (carrier.isAbandoned()) {
                carrier.guest = null;
                carrier.send(Signal.EVICT);
                while (carrier.signal == Signal.EVICT) {
                    LockSupport.parkNanos(this, Watchdog.TICK_NANOS);
                    machine.watchdog.checkHalted();
                }
                idle.push(carrier);
            }
        }
        nextSweep = Math.min(MAX_THREADS, 2 * (all.size() - idle.size()) + FIRST_SWEEP);
    }

    /** Wakes the host, and a native function that is blocked, to see that the VM has halted. */
    void alert() {
        Carrier now = running;
        if (now != host) {
            if (now.thread != Thread.currentThread()) {
                now.thread.interrupt();
            }
            LockSupport.unpark(host.thread);
        }
    }

    /** Ends the threads of a halted VM one by one, so that native functions still never run side by side. */
    void close() {
        for (Carrier carrier : all) {
            if (carrier.thread == Thread.currentThread()) {
                // A native function is closing its own VM: the host does this when its resume ends.
                return;
            }
        }
        endAll();
    }

    private synchronized void endAll() {
        if (all.contains(running)) {
            end(running);
        }
        for (Carrier carrier : all) {
            if (carrier != running) {
                end(carrier);
            }
        }
        all.clear();
    }

    private static void end(Carrier carrier) {
        carrier.send(Signal.EXIT);
        boolean interrupted = Thread.interrupted();
        try {
            TimeUnit.MILLISECONDS.timedJoin(carrier.thread, PATIENCE_MILLIS);
        } catch (InterruptedException e) {
            interrupted = true;
        }
        if (interrupted) {
            Thread.currentThread().interrupt();
        }
    }
}
