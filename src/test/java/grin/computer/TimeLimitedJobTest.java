package grin.computer;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.concurrent.Semaphore;
import java.util.function.LongSupplier;
import org.junit.jupiter.api.Test;

/** Covers the restart of a timeout, which gives each test of a spec file the whole limit. */
class TimeLimitedJobTest {
    private final Semaphore expiries = new Semaphore(0);
    private Outcome aborted;

    /** Runs a job that ends only once its time has been up three times, or when it is aborted. */
    private Outcome run(LongSupplier startNanos) {
        return TimeLimitedJob.run(
                () -> {
                    expiries.acquireUninterruptibly(3);
                    return Outcome.SUCCESS;
                },
                Duration.ofMillis(1),
                () -> {
                    expiries.release();
                    return startNanos.getAsLong();
                },
                reason -> {
                    aborted = reason;
                    expiries.release(3);
                });
    }

    @Test
    void aJobOutlastsItsTimeoutWhileThatIsRestarted() {
        assertThat(run(System::nanoTime)).isEqualTo(Outcome.SUCCESS);
        assertThat(aborted).isNull();
    }

    @Test
    void otherwiseItIsAborted() {
        long start = System.nanoTime() - Duration.ofSeconds(1).toNanos();

        run(() -> start);

        assertThat(aborted.kind()).isEqualTo(Outcome.Kind.TIMED_OUT);
    }
}
