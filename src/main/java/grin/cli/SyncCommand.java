package grin.cli;

import grin.core.Change;
import grin.core.Grin;
import grin.core.Project;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        description = {
            "Install a project's dependencies at its locked versions.",
            "Outside a project, bring the computer to its own grin/grin.json."
        },
        footer = {"  grin sync", "  grin sync ./my-project --frozen --computer ./computer"})
final class SyncCommand extends WorldChangeCommand {
    @Parameters(arity = "0..1", paramLabel = "PROJECT", description = "A folder with a grin.json. Default: this one.")
    @Nullable
    String folder;

    @Option(names = "--frozen", description = "Fail if the lock is missing or out of date.")
    boolean frozen;

    @Override
    Change change(Grin grin) {
        Path found = folder != null ? path(folder) : Project.find(invocation().workingFolder());
        return found == null || found.equals(computerFolder().resolve("grin"))
                ? grin.sync(frozen)
                : grin.sync(Project.at(found), frozen);
    }
}
