package grin.kit;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import grin.computer.Computer;
import grin.computer.ComputerBuilder;
import grin.computer.Job;
import grin.computer.Outcome;
import grin.computer.Pipes;
import grin.disk.Disk;
import grin.disk.MemoryDisk;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.List;

/** Runs Lua on an emulated computer, and returns what it printed. */
public final class Lua {
    /** A finished job. */
    public record Ran(Outcome outcome, String out, String err) {
        /** The output without its last line feed, of a job that has to have succeeded. */
        public String output() {
            assertThat(outcome.succeeded()).as("%s%n%s%s", outcome, out, err).isTrue();
            return out.endsWith("\n") ? out.substring(0, out.length() - 1) : out;
        }
    }

    private Lua() {}

    /** A computer that cannot hang a test, and that a busy machine does not trip up. */
    public static ComputerBuilder computer(Disk disk) {
        return Computer.builder(disk)
                .timeout(Duration.ofMinutes(2))
                .watchdog(Duration.ofMinutes(1), Duration.ofSeconds(5));
    }

    public static ComputerBuilder computer() {
        return computer(new MemoryDisk());
    }

    /** A disk that holds these paths, each followed by its contents. */
    public static Disk disk(String... pathsAndContents) {
        Disk disk = new MemoryDisk();
        try {
            for (int i = 0; i < pathsAndContents.length; i += 2) {
                disk.write(pathsAndContents[i], pathsAndContents[i + 1].getBytes(ISO_8859_1));
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return disk;
    }

    /** What a program prints on an empty computer. It has to succeed. */
    public static String output(String code) {
        return run(computer(), code).output();
    }

    public static Ran run(ComputerBuilder computer, String code) {
        return run(computer, code, "");
    }

    /** Runs code as the program {@code /rom/test.lua}. */
    public static Ran run(ComputerBuilder computer, String code, String input) {
        return run(computer.romOverlay(disk("test.lua", code)), Job.program("/rom/test.lua", List.of()), input);
    }

    public static Ran run(ComputerBuilder builder, Job job, String input) {
        StringWriter out = new StringWriter();
        StringWriter err = new StringWriter();
        Pipes pipes =
                new Pipes(new ByteArrayInputStream(input.getBytes(UTF_8)), new PrintWriter(out), new PrintWriter(err));
        try (Computer computer = builder.build()) {
            Outcome outcome = computer.run(job, pipes);
            return new Ran(outcome, out.toString(), err.toString());
        }
    }
}
