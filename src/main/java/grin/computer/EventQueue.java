package grin.computer;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;
import org.luaj.vm2.Varargs;

/**
 * Holds a computer's pending events and timers. Any thread may add to it, which wakes the {@link Scheduler}.
 * Timers need no thread of their own: those that are due are queued whenever an event is added or polled.
 */
final class EventQueue {
    private static final int CAPACITY = 256;
    private static final int MAX_INPUT_BACKLOG = 1 << 16;

    /** A timer or alarm, which queues the event {@code name} with its id when the clock reaches {@code tick}. */
    private record Timer(long tick, String name, int id) implements Comparable<Timer> {
        @Override
        public int compareTo(Timer other) {
            int order = Long.compare(tick, other.tick);
            order = order != 0 ? order : name.compareTo(other.name);
            return order != 0 ? order : Integer.compare(id, other.id);
        }
    }

    private final Scheduler scheduler;
    private final Deque<Varargs> queue = new ArrayDeque<>();
    private final Deque<Varargs> input = new ArrayDeque<>();
    private final TreeSet<Timer> timers = new TreeSet<>();
    private final Map<String, Timer> timersByName = new HashMap<>();
    private int pendingWork;

    EventQueue(Scheduler scheduler) {
        this.scheduler = scheduler;
    }

    long ticks() {
        return scheduler.clock.ticks();
    }

    /** Queues an event, whose first value is its name. As in the game, it is dropped if the queue is full. */
    synchronized void add(Varargs event) {
        enqueueDueEvents();
        offer(event);
        wake();
    }

    /**
     * Queues user input. It waits in a backlog until the queue is under a quarter full, so that fast typing is not lost
     * and leaves room for timers.
     */
    synchronized void addInput(Varargs event) {
        if (input.size() < MAX_INPUT_BACKLOG) {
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
        enqueueDueEvents();
        Timer timer = timersByName.remove(name + id);
        if (timer != null) {
            timers.remove(timer);
        }
    }

    synchronized void discard(String name) {
        queue.removeIf(event -> event.arg1().raweq(JavaToLua.of(name)));
    }

    /** Counts background work that may still queue an event. Pass 1 when the work starts, and -1 when it ends. */
    synchronized void adjustPendingWork(int change) {
        pendingWork = Math.max(0, pendingWork + change);
        wake();
    }

    /** Whether an event is queued, or work that may queue one is under way. */
    synchronized boolean isBusy() {
        return pendingWork > 0 || !queue.isEmpty() || !input.isEmpty();
    }

    synchronized boolean hasTimers() {
        return !timers.isEmpty();
    }

    synchronized @Nullable Varargs poll() {
        enqueueDueEvents();
        return queue.poll();
    }

    synchronized boolean hasPendingWork() {
        return pendingWork > 0;
    }

    /** Returns the tick at which the next timer is due, or {@link Long#MAX_VALUE} if there is none. */
    synchronized long nextTimer() {
        return timers.isEmpty() ? Long.MAX_VALUE : timers.first().tick;
    }

    void wake() {
        scheduler.wake();
    }

    /** Drops the events and timers of the last boot. Input that is still in the backlog is kept for the next. */
    synchronized void clear() {
        queue.clear();
        timers.clear();
        timersByName.clear();
        pendingWork = 0;
    }

    private void enqueueDueEvents() {
        while (!timers.isEmpty() && timers.first().tick <= ticks()) {
            Timer timer = timers.first();
            timers.remove(timer);
            timersByName.remove(timer.name + timer.id);
            offer(JavaToLua.all(timer.name, timer.id));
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
