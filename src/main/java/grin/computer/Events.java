package grin.computer;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;
import java.util.TreeSet;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.luaj.vm2.Varargs;

/**
 * A computer's event queue and its clock, which ticks 20 times a second. Any thread may add to it. Timers need no
 * thread: those that are due join the queue whenever it is touched.
 */
final class Events {
    static final int TICKS_PER_SECOND = 20;

    private static final long TICK_NANOS = 1_000_000_000L / TICKS_PER_SECOND;
    private static final int CAPACITY = 256;
    private static final int LONGEST_BACKLOG = 1 << 16;

    /** An event that is due at a tick, and carries its id. */
    private record Timer(long tick, String name, int id) implements Comparable<Timer> {
        @Override
        public int compareTo(Timer other) {
            int order = Long.compare(tick, other.tick);
            order = order != 0 ? order : name.compareTo(other.name);
            return order != 0 ? order : Integer.compare(id, other.id);
        }
    }

    private final long start = System.nanoTime();
    private final Deque<Varargs> queue = new ArrayDeque<>();
    private final Deque<Varargs> input = new ArrayDeque<>();
    private final TreeSet<Timer> timers = new TreeSet<>();
    private final Map<String, Timer> timersByName = new HashMap<>();
    private int expected;
    private boolean woken;

    long ticks() {
        return (System.nanoTime() - start) / TICK_NANOS;
    }

    /** Queues an event, its name first. As in the game, it is dropped if the queue is full. */
    synchronized void add(Varargs event) {
        catchUp();
        offer(event);
        wake();
    }

    /** Queues an event once the queue has room to spare, so that fast typing neither is lost nor crowds timers out. */
    synchronized void addInput(Varargs event) {
        if (input.size() < LONGEST_BACKLOG) {
            input.add(event);
        }
        wake();
    }

    /** Queues an event after some ticks, and no sooner than the next. */
    synchronized void schedule(String name, int id, long ticks) {
        Timer timer = new Timer(ticks() + Math.max(1, Math.min(ticks, Integer.MAX_VALUE)), name, id);
        timers.add(timer);
        timersByName.put(name + id, timer);
    }

    synchronized void cancel(String name, int id) {
        catchUp();
        Timer timer = timersByName.remove(name + id);
        if (timer != null) {
            timers.remove(timer);
        }
    }

    synchronized void discard(String name) {
        queue.removeIf(event -> event.arg1().raweq(Values.of(name)));
    }

    /** Counts work that may yet queue an event: up when it starts, and down when it has ended. */
    synchronized void expect(int change) {
        expected = Math.max(0, expected + change);
        wake();
    }

    /** Whether an event is queued, or work that may queue one is under way. */
    synchronized boolean isBusy() {
        return expected > 0 || !queue.isEmpty() || !input.isEmpty();
    }

    synchronized boolean hasTimers() {
        return !timers.isEmpty();
    }

    synchronized @Nullable Varargs poll() {
        catchUp();
        woken = false;
        return queue.poll();
    }

    /** Waits until something has happened since the last {@link #poll}, a timer is due, or the time is up. */
    synchronized void await(long nanos) throws InterruptedException {
        long now = System.nanoTime();
        long longest = timers.isEmpty() ? nanos : Math.min(nanos, timers.first().tick * TICK_NANOS - (now - start));
        for (long left = longest; !woken && left > 0; left = longest - (System.nanoTime() - now)) {
            TimeUnit.NANOSECONDS.timedWait(this, left);
        }
    }

    synchronized void wake() {
        woken = true;
        notifyAll();
    }

    /** Forgets what the last boot left. Input that was typed ahead stays. */
    synchronized void clear() {
        queue.clear();
        timers.clear();
        timersByName.clear();
        expected = 0;
    }

    private void catchUp() {
        while (!timers.isEmpty() && timers.first().tick <= ticks()) {
            Timer timer = timers.first();
            timers.remove(timer);
            timersByName.remove(timer.name + timer.id);
            offer(Values.all(timer.name, timer.id));
        }
        while (!input.isEmpty() && queue.size() < CAPACITY / 4) {
            queue.add(input.remove());
        }
    }

    private void offer(Varargs event) {
        if (queue.size() < CAPACITY) {
            queue.add(event);
        }
    }
}
