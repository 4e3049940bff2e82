package grin.computer;

import java.time.Instant;

/**
 * The clock of the computers in one scene, which ticks 20 times a second. An ordinary clock follows real time. A fast
 * one moves only when it is told to, and starts on a fixed date, so that a run can repeat exactly.
 */
final class GameClock {
    static final int TICKS_PER_SECOND = 20;
    static final long TICK_NANOS = 1_000_000_000L / TICKS_PER_SECOND;

    /** Midnight at the start of 2025 in UTC, in seconds. */
    private static final long FAST_START = 1_735_689_600L;

    private static final int STEPS_PER_TICK = 1000;

    final boolean fast;

    private final long start = System.nanoTime();
    private volatile long fastTicks;
    private int steps;

    GameClock(boolean fast) {
        this.fast = fast;
    }

    long nanos() {
        return fast ? fastTicks * TICK_NANOS : System.nanoTime() - start;
    }

    long ticks() {
        return fast ? fastTicks : nanos() / TICK_NANOS;
    }

    /** Returns the date and time of the real world, as programs see it. */
    Instant now() {
        return fast
                ? Instant.ofEpochSecond(FAST_START).plusMillis(fastTicks * (1000 / TICKS_PER_SECOND))
                : Instant.now();
    }

    /** Moves a fast clock forward to a tick. */
    void jumpTo(long tick) {
        fastTicks = Math.max(fastTicks, tick);
        steps = 0;
    }

    /**
     * Counts a round of events, or a reading of the time by a program. A fast clock ticks after a thousand of these, so
     * that time passes also for a program that never sleeps.
     */
    void countStep() {
        if (fast && ++steps == STEPS_PER_TICK) {
            jumpTo(fastTicks + 1);
        }
    }
}
