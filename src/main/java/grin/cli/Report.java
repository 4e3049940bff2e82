package grin.cli;

import com.eclipsesource.json.JsonValue;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a command has to say of one computer.
 *
 * @param json what {@code --json} prints in place of the lines; null without it
 * @param error why the command counts as failed, although it has a result
 */
record Report(
        List<String> lines,
        @Nullable JsonValue json,
        @Nullable String error) {
    static Report of(List<String> lines) {
        return new Report(lines, null, null);
    }

    /** Prints it for a command on one computer, and returns the exit code. */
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
