package grin.computer;

import java.time.Duration;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import java.util.function.Supplier;

/**
 * Runs a computer's job on a thread of its own while the caller keeps the time. So the limit holds whatever that thread
 * is doing, even if it is stuck in the host's code or in a write that nobody reads. Such a thread is left behind.
 */
final class TimeLimitedJob {
    /** How long an aborted job has to shut its computer down. */
    private static final long GRACE_MILLIS = 2000;

    private TimeLimitedJob() {}

    /**
     * Returns the job's outcome, or throws what it threw.
     *
     * @param startNanos gives the {@link System#nanoTime} from which the timeout counts, which may move forward
     * @param abort tells the job to stop with an outcome, and must not block
     */
    static Outcome run(Supplier<Outcome> job, Duration timeout, LongSupplier startNanos, Consumer<Outcome> abort) {
        FutureTask<Outcome> task = new FutureTask<>(job::get);
        Thread thread = new Thread(task, "computer");
        thread.setDaemon(true);
        thread.start();
        long millis = timeout.toMillis();
        String seconds = millis % 1000 == 0 ? Long.toString(millis / 1000) : Double.toString(millis / 1000.0);
        boolean interrupted = false;
        for (long left = millis; left > 0 && !interrupted && thread.isAlive(); ) {
            interrupted = !join(thread, left);
            left = millis - TimeUnit.NANOSECONDS.toMillis(System.nanoTime() - startNanos.getAsLong());
        }
        Outcome stopped = interrupted
                ? new Outcome(Outcome.Kind.STOPPED, "the computer was interrupted.")
                : new Outcome(Outcome.Kind.TIMED_OUT, "timed out after " + seconds + " s.");
        if (!task.isDone()) {
            abort.accept(stopped);
            interrupted |= !join(thread, GRACE_MILLIS);
        }
        if (interrupted) {
            Thread.currentThread().interrupt();
        }
        return task.cancel(true) ? stopped : resultOf(task);
    }

    /** Returns false if the wait was interrupted. */
    private static boolean join(Thread thread, long millis) {
        try {
            TimeUnit.MILLISECONDS.timedJoin(thread, millis);
            return true;
        } catch (InterruptedException e) {
            return false;
        }
    }

    private static Outcome resultOf(FutureTask<Outcome> finished) {
        try {
            return finished.get();
        } catch (ExecutionException | InterruptedException e) {
            if (e.getCause() instanceof Error error) {
                throw error;
            }
            throw e.getCause() instanceof RuntimeException failure ? failure : new IllegalStateException(e);
        }
    }
}
