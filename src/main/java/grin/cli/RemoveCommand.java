package grin.cli;

import grin.core.Change;
import grin.core.Grin;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        description = "Remove packages, and the dependencies that nothing else needs.",
        footer = {"  grin remove Team-CC-Corp/ClamShell", "  grin remove --all"})
final class RemoveCommand extends ChangeCommand {
    @Parameters(paramLabel = "NAME", description = "user/repo, or user/repo/TAG for one version.")
    List<String> names = new ArrayList<>();

    @Option(names = "--all", description = "Remove every package.")
    boolean all;

    @Override
    Change change(Grin grin) {
        if (all != names.isEmpty()) {
            throw new WrongUsage("Name the packages to remove, or give --all; not " + (all ? "both." : "neither."));
        }
        return all ? grin.removeAll() : grin.remove(names.toArray(String[]::new));
    }
}
