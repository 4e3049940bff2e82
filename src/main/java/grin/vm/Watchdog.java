package grin.vm;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.luaj.vm2.compiler.GameCompiler;

/**
 * The bounds on time and memory. The waiting host calls {@link #tick}; running code calls {@link #poll} at every call,
 * backward jump and step of a long library function.
 */
final class Watchdog implements GameCompiler.Interrupts {
    static final long TICK_NANOS = 10_000_000;
    static final String OUT_OF_MEMORY = "Out of memory";

    /** A longer gap means that the whole process was stopped, which is not the program's doing. */
    private static final long LONGEST_TICK_NANOS = 250_000_000;

    private static final String TOO_LONG = "Too long without yielding";
    private static final Duration LONGEST = Duration.ofDays(36_500);

    /** Shares of the heap: in use before a collection is forced; still in use after it; made by this VM. */
    private static final double CROWDED = 0.75;

    private static final double FULL = 0.6;
    private static final double SUSPECT = 0.25;

    private final Machine machine;
    private final AtomicInteger pauses = new AtomicInteger();
    private volatile long limitNanos = 7_000_000_000L;
    private volatile long graceNanos = 1_500_000_000L;
    private volatile boolean alarm;
    private volatile @Nullable Halt halt;

    private long lastTick;
    private long spent;
    private long warnedAt;

    Watchdog(Machine machine) {
        this.machine = machine;
    }

    void limitTime(Duration limit, Duration grace) {
        limitNanos = nanos(limit);
        graceNanos = nanos(grace);
    }

    private static long nanos(Duration duration) {
        return (duration.compareTo(LONGEST) > 0 ? LONGEST : duration).toNanos();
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
        if (alarm) {
            sound();
        }
    }

    private void sound() {

        // Cleared before the check, so that a halt arriving now leaves the alarm set.
        alarm = false;
        checkHalted();
        throw new LuaFailure(TOO_LONG);
    }

    void checkHalted() {
        Halt stop = halt;
        if (stop != null) {
            alarm = true;
            throw stop;
        }
    }

    boolean isHalted() {
        return halt != null;
    }

    synchronized void halt(String reason) {
        if (halt == null) {
            halt = new Halt(reason);
            alarm = true;
            machine.carriers.alert();
        }
    }

    void startClock() {
        alarm = false;
        checkHalted();
        lastTick = System.nanoTime();
        spent = 0;
        warnedAt = -1;
    }

    void tick() {
        long now = System.nanoTime();
        if (pauses.get() == 0) {
            spent += Math.min(now - lastTick, LONGEST_TICK_NANOS);
        }
        lastTick = now;
        if (warnedAt < 0 && spent > limitNanos) {
            warnedAt = spent;
            alarm = true;
        } else if (warnedAt >= 0 && spent - warnedAt > graceNanos) {
            halt(TOO_LONG);
        }
        if (heapUsed() > CROWDED && isSuspect()) {
            System.gc();
            if (heapUsed() > FULL) {
                halt(OUT_OF_MEMORY);
            }
        }
    }

    private static double heapUsed() {
        Runtime runtime = Runtime.getRuntime();
        return (double) (runtime.totalMemory() - runtime.freeMemory()) / runtime.maxMemory();
    }

    /** The heap is the whole JVM's: a VM that never allocated much is not the one that filled it. */
    private boolean isSuspect() {
        if (!(ManagementFactory.getThreadMXBean() instanceof ThreadMXBean threads)) {
            return true;
        }
        long allocated = 0;
        for (Carrier carrier : machine.carriers.all()) {
            allocated += threads.getThreadAllocatedBytes(carrier.thread.getId());
        }
        return allocated > SUSPECT * (double) Runtime.getRuntime().maxMemory();
    }
}
