package grin.computer;

import java.util.ArrayList;
import java.util.List;
import org.apiguardian.api.API;

/**
 * What a computer is switched on for.
 *
 * @param command a program and its arguments, which are not split again; empty for the shell
 * @param startup whether the computer's own startup files run first
 */
@API(status = API.Status.STABLE)
public record Job(List<String> command, boolean startup) {
    public Job {
        command = List.copyOf(command);
    }

    /** The shell, until it is left or the computer shuts down. */
    public static Job shell() {
        return new Job(List.of(), true);
    }

    /** One program, found as the shell would find it. The job also ends if the program shuts down or reboots. */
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
