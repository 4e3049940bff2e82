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

    // What a fast clock charges, so that time passes also for a program that never sleeps.
    private static final long ROUND_NANOS = 50_000;
    private static final long READING_NANOS = 5_000;

    /** A turn that takes this long in real time counts in full, so that a program sees when it is time to yield. */
    private static final long LONG_TURN_NANOS = 3_000_000_000L;

    final boolean fast;

    private final long start = System.nanoTime();
    private volatile long fastTicks;
    private long chargedNanos;
    private long turnStartNanos;
    private long turnStartTick;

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
        chargedNanos = 0;
    }

    /** Called before a computer is resumed with an event. */
    void beginTurn() {
        turnStartNanos = System.nanoTime();
        turnStartTick = fastTicks;
    }

    /** Called after each round in which a computer had an event. */
    void countRound() {
        charge(ROUND_NANOS);
    }

    /** Called each time that a program reads the time. */
    void countReading() {
        charge(READING_NANOS);
        long turnNanos = fast ? System.nanoTime() - turnStartNanos : 0;
        if (turnNanos > LONG_TURN_NANOS) {
            jumpTo(turnStartTick + turnNanos / TICK_NANOS);
        }
    }

    private void charge(long nanos) {
        chargedNanos += nanos;
        if (fast && chargedNanos >= TICK_NANOS) {
            jumpTo(fastTicks + 1);
        }
    }
}
