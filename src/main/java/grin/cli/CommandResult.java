package grin.cli;

import com.eclipsesource.json.JsonValue;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The result of a command on one computer, kept as a value so that the results of many computers can be merged before
 * they are printed.
 *
 * @param json what {@code --json} prints in place of the lines; null without it
 * @param error why the command counts as failed, although it has a result
 */
record CommandResult(
        List<String> lines,
        @Nullable JsonValue json,
        @Nullable String error) {
    static CommandResult of(List<String> lines) {
        return new CommandResult(lines, null, null);
    }

    /** Prints this as the command's only result, and returns the exit code. */
    int print(Subcommand command) {
        if (json != null) {
            command.printJson(json);
        } else {
            lines.forEach(command::print);
        }
        if (error == null) {
            return 0;
        }
        command.reporter().error(error);
        return Main.FAILED;
    }
}
