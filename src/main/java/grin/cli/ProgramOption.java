package grin.cli;

import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flag {@code --program} of the commands that install, which takes only some of a repository's programs. */
final class ProgramOption {
    @Option(
            names = "--program",
            paramLabel = "NAME",
            order = 20,
            description = "Take only this program and what it uses. Repeatable.")
    @Nullable
    List<String> names;
}
