package grin.cli.screen;

import grin.computer.Computer;
import grin.computer.Job;
import grin.computer.Outcome;
import grin.computer.Pipes;
import org.apiguardian.api.API;

/**
 * Runs a job on an emulated computer for the user. It draws the computer's screen if input and output are a usable
 * terminal, and falls back on plain text through pipes if they are not.
 */
@API(status = API.Status.INTERNAL)
public final class TerminalRunner {
    private TerminalRunner() {}

    /** Runs the job. With {@code fitToTerminal}, the computer's screen takes the terminal's size, and follows it. */
    public static Outcome run(Computer computer, Job job, Pipes pipes, boolean fitToTerminal) {
        Outcome onScreen = isTerminal() ? TerminalScreen.run(computer, job, fitToTerminal) : null;
        return onScreen != null ? onScreen : computer.run(job, pipes);
    }

    @SuppressWarnings("SystemConsoleNull")
    private static boolean isTerminal() {
        java.io.Console console = System.console();
        if (console == null || "dumb".equals(System.getenv("TERM"))) {
            return false;
        }
        try {
            // From Java 22 on there can be a console without a terminal.
            return (Boolean) java.io.Console.class.getMethod("isTerminal").invoke(console);
        } catch (ReflectiveOperationException olderJava) {
            return true;
        }
    }
}
