package grin.computer;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** The threads that work for one boot of a computer. While one runs, the computer expects an event. */
final class Workers {
    private static final long PATIENCE_MILLIS = 3000;

    private final Events events;
    private final Set<Thread> running = new HashSet<>();
    private boolean stopped;

    Workers(Events events) {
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
        events.expect(1);
        thread.start();
    }

    private synchronized void ended() {
        if (running.remove(Thread.currentThread())) {
            events.expect(-1);
        }
    }

    /** Interrupts them all, and gives them a moment to end. */
    void stop() {
        List<Thread> threads;
        synchronized (this) {
            stopped = true;
            threads = new ArrayList<>(running);
            running.clear();
        }
        threads.forEach(Thread::interrupt);
        long deadline = System.currentTimeMillis() + PATIENCE_MILLIS;
        try {
            for (Thread thread : threads) {
                thread.join(Math.max(1, deadline - System.currentTimeMillis()));
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }
}
