package grin.vm;

import grin.vm.CarrierThread.Signal;
import java.lang.ref.WeakReference;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * Owns a VM's carrier threads and passes control between them, so that exactly one runs at a time.
 *
 * <p>Most programs need only one. A coroutine that yields inside a metamethod, a {@code gsub} callback or a native
 * function still has Java frames on its thread. It is then <em>pinned</em> to that thread, and other coroutines
 * continue on another. The number of threads is limited, and those pinned by unreachable coroutines are reclaimed.
 */
final class ThreadScheduler {
    private static final int MAX_THREADS = 1000;
    private static final int FIRST_SWEEP = 250;

    /** How long closing waits for a native function that ignores its interrupt. */
    private static final long JOIN_TIMEOUT_MILLIS = 5000;

    final CarrierThread host = new CarrierThread();

    private final LuaState state;
    private final List<CarrierThread> all = new CopyOnWriteArrayList<>();
    private final Deque<CarrierThread> idle = new ArrayDeque<>();
    private volatile CarrierThread running = host;
    private int nextSweep = FIRST_SWEEP;

    ThreadScheduler(LuaState state) {
        this.state = state;
    }

    CarrierThread running() {
        return running;
    }

    List<CarrierThread> all() {
        return all;
    }

    /**
     * Records that control is about to leave a pinned coroutine, and reserves a thread for the next one if it needs
     * one. If none is left, this fails before any state has changed.
     */
    void prepareToSwitch(Coroutine pinned, boolean needsThread) {
        if (needsThread && idle.isEmpty() && all.size() >= nextSweep) {
            reclaimAbandonedThreads();
        }
        if (needsThread && idle.isEmpty()) {
            if (all.size() >= MAX_THREADS && !pinned.isHost()) {
                throw new LuaFailure("too many coroutines are suspended inside native functions or metamethods");
            }
            idle.push(start());
        }
        running.pinnedCoroutine = new WeakReference<>(pinned);
    }

    /**
     * Passes control to another thread, and blocks until control comes back.
     *
     * @param pinned the calling thread if a coroutine is pinned to it, or null if it may be reused meanwhile
     * @param wanted the thread to run next, or null for any free one
     */
    void handOver(@Nullable CarrierThread pinned, @Nullable CarrierThread wanted) {
        CarrierThread self = running;
        CarrierThread next = wanted == null ? idle.pop() : wanted;
        if (pinned == null) {
            idle.push(self);
        }
        next.pinnedCoroutine = null;
        running = next;
        next.send(Signal.RUN);
        if (self == host) {
            superviseFromHost();
        } else {
            await(self);
        }
    }

    private void await(CarrierThread self) {
        while (self.signal == Signal.WAIT) {
            // A pending interrupt would make parking spin.
            Thread.interrupted();
            LockSupport.park(this);
            state.watchdog.checkHalted();
        }
        state.watchdog.checkHalted();
        if (self.signal == Signal.EVICT) {
            throw new Halt("The coroutine was abandoned");
        }
        self.signal = Signal.WAIT;
    }

    private void superviseFromHost() {
        while (host.signal == Signal.WAIT) {
            LockSupport.parkNanos(this, Watchdog.TICK_NANOS);
            if (Thread.currentThread().isInterrupted()) {
                state.watchdog.halt("Interrupted");
            }
            state.watchdog.tick();
            state.watchdog.checkHalted();
        }
        host.signal = Signal.WAIT;
        state.watchdog.checkHalted();
    }

    private CarrierThread start() {
        CarrierThread carrier = new CarrierThread();
        Thread thread = new LuaThread(state, new Runnable() {
            @Override
            public void run() {
                work(carrier);
            }
        });
        thread.setDaemon(true);
        carrier.thread = thread;
        all.add(carrier);
        thread.start();
        return carrier;
    }

    private void work(CarrierThread self) {
        while (!state.watchdog.isHalted()) {
            try {
                await(self);
                state.run(null, null);
            } catch (Halt halt) {
                // Either the VM has halted and the loop ends, or this thread was evicted and must report that it is
                // free.
                self.signal = Signal.WAIT;
                LockSupport.unpark(running.thread);
            } catch (OutOfMemoryError e) {
                state.watchdog.halt(Watchdog.OUT_OF_MEMORY);
            } catch (RuntimeException | Error e) {
                state.watchdog.halt("The Lua runtime failed: " + e);
            }
        }
    }

    /** Frees the threads that unreachable coroutines have pinned. It forces a garbage collection to find them. */
    private void reclaimAbandonedThreads() {
        System.gc();
        for (CarrierThread carrier : all) {
            if (carrier.isAbandoned()) {
                carrier.pinnedCoroutine = null;
                carrier.send(Signal.EVICT);
                while (carrier.signal == Signal.EVICT) {
                    LockSupport.parkNanos(this, Watchdog.TICK_NANOS);
                    state.watchdog.checkHalted();
                }
                idle.push(carrier);
            }
        }
        nextSweep = Math.min(MAX_THREADS, 2 * (all.size() - idle.size()) + FIRST_SWEEP);
    }

    /** Wakes the host thread and interrupts a blocked native function, so that both see that the VM has halted. */
    void wakeAfterHalt() {
        CarrierThread now = running;
        if (now != host) {
            if (now.thread != Thread.currentThread()) {
                now.thread.interrupt();
            }
            LockSupport.unpark(host.thread);
        }
    }

    /** Ends the threads of a halted VM one by one, so that native functions still never run side by side. */
    void close() {
        for (CarrierThread carrier : all) {
            if (carrier.thread == Thread.currentThread()) {
                // A native function is closing its own VM. The host ends the threads when its resume returns.
                return;
            }
        }
        endAll();
    }

    private synchronized void endAll() {
        if (all.contains(running)) {
            end(running);
        }
        for (CarrierThread carrier : all) {
            if (carrier != running) {
                end(carrier);
            }
        }
        all.clear();
    }

    private static void end(CarrierThread carrier) {
        carrier.send(Signal.EXIT);
        boolean interrupted = Thread.interrupted();
        try {
            TimeUnit.MILLISECONDS.timedJoin(carrier.thread, JOIN_TIMEOUT_MILLIS);
        } catch (InterruptedException e) {
            interrupted = true;
        }
        if (interrupted) {
            Thread.currentThread().interrupt();
        }
    }
}
