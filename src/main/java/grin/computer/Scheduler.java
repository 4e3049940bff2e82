package grin.computer;

import java.util.ArrayList;
import java.util.List;
import java.util.PriorityQueue;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Runs the computers of one scene in turns, on the thread that runs the first one's job. In each round it does the work
 * that peripherals have scheduled, and gives each computer one event, always in the same order. When nothing is left to
 * do it waits for the next timer, or makes a fast clock jump there. A computer that stands alone has one of its own.
 */
final class Scheduler {
    private static final long NEVER = Long.MAX_VALUE;

    /** How long the first computer waits for others whose startup files keep them from their command line. */
    private static final int BOOT_TICKS = 10 * GameClock.TICKS_PER_SECOND;

    /** How long it then waits for them to run out of events, so that a server is listening by the time it is asked. */
    private static final int SETTLING_TICKS = GameClock.TICKS_PER_SECOND;

    /** How long a fast clock stands still for background work that does not use the network. */
    private static final long HOLD_NANOS = TimeUnit.SECONDS.toNanos(5);

    /** Work for a certain tick. It is dropped if its owner, the boot that asked for it, ends first. */
    private record Task(long tick, long order, @Nullable BootSession owner, Runnable work) implements Comparable<Task> {
        @Override
        public int compareTo(Task other) {
            return tick != other.tick ? Long.compare(tick, other.tick) : Long.compare(order, other.order);
        }
    }

    final GameClock clock;

    private final Computer first;
    private final List<BackgroundComputer> others = new CopyOnWriteArrayList<>();
    private final PriorityQueue<Task> tasks = new PriorityQueue<>();
    private long tasksScheduled;
    private boolean signalled;

    /** The real time that a fast clock has spent waiting for background work, less the ticks that it made of it. */
    private long heldNanos;

    Scheduler(Computer first, boolean fast) {
        this.first = first;
        this.clock = new GameClock(fast);
    }

    /** Adds a computer, which boots at its next turn. */
    void add(BackgroundComputer computer) {
        others.add(computer);
        wake();
    }

    synchronized void schedule(@Nullable BootSession owner, long ticks, Runnable work) {
        tasks.add(new Task(clock.ticks() + ticks, tasksScheduled++, owner, work));
        wake();
    }

    synchronized void cancelTasks(BootSession owner) {
        if (!tasks.isEmpty()) {
            tasks.removeIf(task -> owner.equals(task.owner));
        }
    }

    /** Whether a peripheral or a turtle has yet to finish something for this computer. */
    synchronized boolean hasTasks(Computer computer) {
        for (Task task : tasks) {
            if (task.owner != null && task.owner.computer.equals(computer)) {
                return true;
            }
        }
        return false;
    }

    /** Whether another computer is running or will run again, and so may still send something to the first. */
    boolean othersAreActive() {
        for (BackgroundComputer other : others) {
            EventQueue events = other.computer.events;
            boolean hasWork = events.isBusy() || events.hasTimers() || hasTasks(other.computer);
            if (other.isBooting() || (hasWork && other.computer.isOn())) {
                return true;
            }
        }
        return false;
    }

    synchronized void wake() {
        signalled = true;
        notifyAll();
    }

    /** Runs a job of the first computer until it has an outcome. The others boot before it does. */
    void run(JobRunner job) throws InterruptedException {
        bootOthers(job);
        while (!job.isOver()) {
            beginRound();
            boolean worked = job.step();
            long patience = worked ? 0 : job.idle();
            if (clock.fast && !worked && job.isAboutToGetInput()) {
                sleep(Math.min(patience, GameClock.TICK_NANOS));
            } else {
                endRound(stepOthers(job) || worked, patience);
            }
        }
    }

    /** Stops whichever other computer is running Lua. Any thread may call this. */
    void haltOthers() {
        for (BackgroundComputer other : others) {
            other.halt();
        }
    }

    /** Switches the other computers off. They boot again with the first one's next job. */
    void stopOthers() {
        for (BackgroundComputer other : others) {
            other.reset();
        }
    }

    private void bootOthers(JobRunner job) throws InterruptedException {
        long deadline = clock.ticks() + BOOT_TICKS;
        boolean ready = others.isEmpty();
        while (!ready && !job.isOver() && clock.ticks() < deadline && othersAreActive()) {
            beginRound();
            boolean worked = stepOthers(job);
            if (others.stream().allMatch(BackgroundComputer::hasStarted)) {
                deadline = Math.min(deadline, clock.ticks() + SETTLING_TICKS);
                ready = others.stream().noneMatch(other -> other.computer.events.isBusy());
            }
            endRound(worked || ready, (deadline - clock.ticks()) * GameClock.TICK_NANOS);
        }
    }

    private void beginRound() {
        List<Task> due = new ArrayList<>();
        synchronized (this) {
            signalled = false;
            while (!tasks.isEmpty() && tasks.element().tick <= clock.ticks()) {
                due.add(tasks.remove());
            }
        }
        for (Task task : due) {
            task.work.run();
        }
    }

    private boolean stepOthers(JobRunner job) {
        boolean worked = false;
        for (BackgroundComputer other : others) {
            worked |= !job.isOver() && other.step();
        }
        return worked;
    }

    /** If no computer ran in this round, lets time pass until something happens, for at most {@code patience} ns. */
    private void endRound(boolean worked, long patience) throws InterruptedException {
        if (worked) {
            clock.countRound();
            return;
        }
        long due = first.events.nextTimer();
        boolean pending = first.events.hasPendingWork();
        boolean online = first.hasUsedNetwork();
        for (BackgroundComputer other : others) {
            due = Math.min(due, other.computer.events.nextTimer());
            pending |= other.computer.events.hasPendingWork();
            online |= other.computer.hasUsedNetwork();
        }
        due = Math.min(due, nextTask());
        if (!clock.fast) {
            sleep(due == NEVER ? patience : Math.min(patience, due * GameClock.TICK_NANOS - clock.nanos()));
        } else if (pending) {
            keepPace(online ? 0 : HOLD_NANOS);
        } else if (due == NEVER && patience == NEVER) {
            sleep(NEVER);
        } else if (patience > 0) {
            jump(Math.min(due, clock.ticks() + 1 + (patience - 1) / GameClock.TICK_NANOS));
        }
    }

    private synchronized long nextTask() {
        return tasks.isEmpty() ? NEVER : tasks.element().tick;
    }

    private synchronized void jump(long tick) throws InterruptedException {
        if (Thread.interrupted()) {
            throw new InterruptedException();
        }
        heldNanos = 0;
        if (!signalled) {
            clock.jumpTo(tick);
        }
    }

    /** Lets a fast clock follow real time while background work is under way, after it has stood still for a while. */
    private void keepPace(long standStill) throws InterruptedException {
        long before = System.nanoTime();
        sleep(standStill + GameClock.TICK_NANOS - heldNanos);
        heldNanos += System.nanoTime() - before;
        if (heldNanos >= standStill + GameClock.TICK_NANOS) {
            heldNanos = standStill;
            clock.jumpTo(clock.ticks() + 1);
        }
    }

    /** Waits until something has happened since the round began, or the time is up. */
    private synchronized void sleep(long nanos) throws InterruptedException {
        long start = System.nanoTime();
        for (long left = nanos; !signalled && left > 0; left = nanos - (System.nanoTime() - start)) {
            TimeUnit.NANOSECONDS.timedWait(this, left);
        }
    }
}
