package grin.resolve;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/** Runs the same work for many items on a few threads. No thread outlives the call that started it. */
@API(status = API.Status.INTERNAL)
public final class Parallel {
    /** This is well under the 100 requests at once that GitHub allows. */
    private static final int MAX_THREADS = 16;

    private static final ThreadLocal<@Nullable Boolean> IS_PROCESSOR_BOUND = new ThreadLocal<>();

    private Parallel() {}

    /** Does the work for each item and waits for it. After a failure no more items start, and the first is thrown. */
    public static <T> void forEach(List<T> items, Consumer<T> work) {
        run(items, IS_PROCESSOR_BOUND.get() == null ? MAX_THREADS : 1, work);
    }

    /** Like {@link #forEach}, for work that keeps a processor busy. A {@code forEach} inside it uses one thread. */
    public static <T> void onEachProcessor(List<T> items, Consumer<T> work) {
        run(items, Math.min(MAX_THREADS, Runtime.getRuntime().availableProcessors()), item -> {
            IS_PROCESSOR_BOUND.set(true);
            try {
                work.accept(item);
            } finally {
                IS_PROCESSOR_BOUND.remove();
            }
        });
    }

    private static <T> void run(List<T> items, int threads, Consumer<T> work) {
        AtomicInteger next = new AtomicInteger();
        AtomicReference<Throwable> failure = new AtomicReference<>();
        Runnable worker = () -> {
            try {
                for (int i = next.getAndIncrement();
                        i < items.size() && failure.get() == null;
                        i = next.getAndIncrement()) {
                    work.accept(items.get(i));
                }
            } catch (RuntimeException | Error e) {
                failure.compareAndSet(null, e);
            }
        };
        List<Thread> helpers = new ArrayList<>();
        for (int i = 1; i < Math.min(threads, items.size()); i++) {
            Thread helper = new Thread(worker, "grin-fetch-" + i);
            helper.setDaemon(true);
            helper.start();
            helpers.add(helper);
        }
        worker.run();
        join(helpers);
        if (failure.get() instanceof RuntimeException e) {
            throw e;
        } else if (failure.get() instanceof Error e) {
            throw e;
        }
    }

    /** An interrupt is passed on to the threads, which are still waited for, so that none outlives the call. */
    private static void join(List<Thread> threads) {
        boolean interrupted = false;
        for (Thread thread : threads) {
            while (thread.isAlive()) {
                try {
                    thread.join();
                } catch (InterruptedException e) {
                    interrupted = true;
                    threads.forEach(Thread::interrupt);
                }
            }
        }
        if (interrupted) {
            Thread.currentThread().interrupt();
        }
    }
}
