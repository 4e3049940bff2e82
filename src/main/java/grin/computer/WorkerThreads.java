package grin.computer;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * Runs the background work of one boot of a computer, such as HTTP requests, each piece on its own thread. A running
 * thread counts as pending work in the event queue, so the computer does not seem idle. Nothing starts after
 * {@link #stop}.
 */
final class WorkerThreads {
    private static final long JOIN_TIMEOUT_MILLIS = 3000;

    private final EventQueue events;
    private final Set<Thread> running = new HashSet<>();
    private boolean stopped;

    WorkerThreads(EventQueue events) {
        this.events = events;
    }

    synchronized void start(Runnable work) {
        if (stopped) {
            return;
        }
        Thread thread = new Thread(
                () -> {
                    try {
                        work.run();
                    } finally {
                        ended();
                    }
                },
                "computer worker");
        thread.setDaemon(true);
        running.add(thread);
        events.adjustPendingWork(1);
        thread.start();
    }

    private synchronized void ended() {
        if (running.remove(Thread.currentThread())) {
            events.adjustPendingWork(-1);
        }
    }

    /** Interrupts every thread, and waits up to three seconds for them to end. */
    void stop() {
        List<Thread> threads;
        synchronized (this) {
            stopped = true;
            threads = new ArrayList<>(running);
            running.clear();
        }
        threads.forEach(Thread::interrupt);
        long deadline = System.currentTimeMillis() + JOIN_TIMEOUT_MILLIS;
        try {
            for (Thread thread : threads) {
                thread.join(Math.max(1, deadline - System.currentTimeMillis()));
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }
}
