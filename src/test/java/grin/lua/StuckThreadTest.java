package grin.lua;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import grin.computer.Computer;
import grin.computer.ComputerBuilder;
import grin.computer.Job;
import grin.computer.Outcome;
import grin.computer.Pipes;
import grin.disk.MemoryDisk;
import grin.model.Listener;
import java.io.InputStream;
import java.io.PrintWriter;
import java.io.Writer;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Semaphore;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** A time limit holds even if the computer's own thread is stuck where no interrupt reaches it. */
@Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class StuckThreadTest {
    private static final Duration LIMIT = Duration.ofMillis(300);

    private final Semaphore release = new Semaphore(0);
    private final ComputerBuilder stuck =
            Computer.builder(new MemoryDisk()).onBoot((computer, vm) -> release.acquireUninterruptibly());

    @AfterEach
    void letGo() {
        release.release();
    }

    @Test
    void aJobTimesOut() {
        PrintWriter unused = new PrintWriter(Writer.nullWriter());

        Outcome outcome = stuck.timeout(LIMIT)
                .build()
                .run(Job.program("id", List.of()), new Pipes(InputStream.nullInputStream(), unused, unused));

        assertThat(outcome.kind()).isEqualTo(Outcome.Kind.TIMED_OUT);
    }

    @Test
    void aCallOfTheUsersLuaTimesOut() {
        Sandbox sandbox = new Sandbox(stuck, "stuck", Listener.SILENT);

        assertThatThrownBy(() -> sandbox.call(LIMIT, value -> value, "load")).hasMessageContaining("still running");
    }
}
