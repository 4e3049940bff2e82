package grin.vm;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.luaj.vm2.compiler.GameCompiler;

/**
 * Enforces a VM's limits on time and memory, so that no program can hang the host or exhaust its heap. The waiting host
 * thread calls {@link #tick} to measure both. Running code calls {@link #poll} at every call, every backward jump and
 * every step of a long library function, and is interrupted there.
 */
final class Watchdog implements GameCompiler.Interrupts {
    static final long TICK_NANOS = 10_000_000;
    static final String OUT_OF_MEMORY = "Out of memory";

    /** One tick counts for at most this long. A longer gap means that the whole process was paused. */
    private static final long MAX_TICK_NANOS = 250_000_000;

    private static final String TOO_LONG = "Too long without yielding";
    private static final Duration MAX_LIMIT = Duration.ofDays(36_500);

    /** When more than this share of the heap is in use, a garbage collection is forced. */
    private static final double COLLECT_THRESHOLD = 0.75;

    /** If more than this share of the heap is still in use after the collection, the VM halts. */
    private static final double HALT_THRESHOLD = 0.6;
    /** The memory check applies only to a VM that has allocated more than this share of the heap in total. */
    private static final double ALLOCATION_THRESHOLD = 0.25;

    private final LuaState state;
    private final AtomicInteger pauses = new AtomicInteger();
    private volatile long limitNanos = 7_000_000_000L;
    private volatile long graceNanos = 1_500_000_000L;
    private volatile boolean interruptPending;
    private volatile @Nullable Halt halt;

    private long lastTick;
    private long spent;
    private long warnedAt;

    Watchdog(LuaState state) {
        this.state = state;
    }

    void limitTime(Duration limit, Duration grace) {
        limitNanos = nanos(limit);
        graceNanos = nanos(grace);
    }

    private static long nanos(Duration duration) {
        return (duration.compareTo(MAX_LIMIT) > 0 ? MAX_LIMIT : duration).toNanos();
    }

    <T> T offTheClock(Supplier<T> work) {
        pauses.incrementAndGet();
        try {
            return work.get();
        } finally {
            pauses.decrementAndGet();
        }
    }

    @Override
    public void poll() {
        if (interruptPending) {
            handleInterrupt();
        }
    }

    private void handleInterrupt() {

        // Clear the flag before the check, so that a halt that arrives now leaves it set.
        interruptPending = false;
        checkHalted();
        throw new LuaFailure(TOO_LONG);
    }

    void checkHalted() {
        Halt stop = halt;
        if (stop != null) {
            interruptPending = true;
            throw stop;
        }
    }

    boolean isHalted() {
        return halt != null;
    }

    synchronized void halt(String reason) {
        if (halt == null) {
            halt = new Halt(reason);
            interruptPending = true;
            state.scheduler.wakeAfterHalt();
        }
    }

    void startClock() {
        interruptPending = false;
        checkHalted();
        lastTick = System.nanoTime();
        spent = 0;
        warnedAt = -1;
    }

    void tick() {
        long now = System.nanoTime();
        if (pauses.get() == 0) {
            spent += Math.min(now - lastTick, MAX_TICK_NANOS);
        }
        lastTick = now;
        if (warnedAt < 0 && spent > limitNanos) {
            warnedAt = spent;
            interruptPending = true;
        } else if (warnedAt >= 0 && spent - warnedAt > graceNanos) {
            halt(TOO_LONG);
        }
        if (heapUsed() > COLLECT_THRESHOLD && hasAllocatedHeavily()) {
            System.gc();
            if (heapUsed() > HALT_THRESHOLD) {
                halt(OUT_OF_MEMORY);
            }
        }
    }

    private static double heapUsed() {
        Runtime runtime = Runtime.getRuntime();
        return (double) (runtime.totalMemory() - runtime.freeMemory()) / runtime.maxMemory();
    }

    /** Whether this VM may be what filled the heap, which it shares with the rest of the JVM. */
    private boolean hasAllocatedHeavily() {
        if (!(ManagementFactory.getThreadMXBean() instanceof ThreadMXBean threads)) {
            return true;
        }
        long allocated = 0;
        for (CarrierThread carrier : state.scheduler.all()) {
            allocated += threads.getThreadAllocatedBytes(carrier.thread.getId());
        }
        return allocated > ALLOCATION_THRESHOLD * (double) Runtime.getRuntime().maxMemory();
    }
}
