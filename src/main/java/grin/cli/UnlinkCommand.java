package grin.cli;

import grin.author.Linker;
import grin.core.Change;
import grin.core.Failures;
import grin.core.Grin;
import grin.model.PackageName;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code grin unlink}: replaces a linked working folder with a release. The folder itself is never touched. */
@Command(
        description = {"Go back from a linked folder to releases.", "The folder itself is not touched."},
        footer = {"  grin unlink", "  grin unlink --forget ann/sorter"})
final class UnlinkCommand extends ChangeCommand {
    @Parameters(paramLabel = "PATH|NAME", description = "Folders or packages. Default: this project.")
    List<String> targets = new ArrayList<>();

    @Option(names = "--all", description = "Unlink every folder from the computer.")
    boolean all;

    @Option(names = "--forget", description = "Also forget the folder, for every computer.")
    boolean forget;

    @Override
    Change change(Grin grin) {
        if (all && !targets.isEmpty()) {
            throw new UsageException("--all takes no names.");
        }
        try {
            Linker linker = new Linker(config(), invocation().workingFolder());
            Set<PackageName> names = all ? linker.on(grin) : linker.names(targets);
            if (!forget) {
                return grin.unlink(names);
            }
            Change change = linker.forget(grin, names, dryRun);
            names.forEach(name -> print((dryRun ? "Would forget " : "Forgot ") + name));
            return change;
        } catch (IOException e) {
            throw Failures.of(e);
        }
    }
}
