package grin.computer;

import java.util.ArrayList;
import java.util.List;
import org.apiguardian.api.API;

/**
 * Says what a computer is to run once it has booted: the interactive shell, or one program.
 *
 * @param command a program and its arguments, which are not split again; empty for the shell
 * @param startup whether the computer's own startup files run first
 */
@API(status = API.Status.STABLE)
public record Job(List<String> command, boolean startup) {
    public Job {
        command = List.copyOf(command);
    }

    /** Returns a job that runs the shell until the user exits or the computer shuts down. */
    public static Job shell() {
        return new Job(List.of(), true);
    }

    /**
     * Returns a job that runs one program, found as the shell would find it. The job ends when the program returns,
     * shuts the computer down or reboots it.
     */
    public static Job program(String name, List<String> arguments) {
        List<String> command = new ArrayList<>(List.of(name));
        command.addAll(arguments);
        return new Job(command, true);
    }

    public Job withoutStartup() {
        return new Job(command, false);
    }

    public boolean isShell() {
        return command.isEmpty();
    }
}
