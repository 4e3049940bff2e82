package grin.cli;

import grin.core.Change;
import grin.core.Grin;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/**
 * {@code grin upgrade}: moves packages to the best releases that their ranges allow, or with {@code --latest} beyond
 * them.
 */
@Command(
        description = "Move packages to the best releases that their ranges allow.",
        footer = {
            "  grin upgrade",
            "  grin upgrade Team-CC-Corp/ClamShell --latest",
            "  grin upgrade --world ./world --all"
        })
final class UpgradeCommand extends WorldChangeCommand {
    @Parameters(paramLabel = "NAME", description = "The packages to upgrade. Default: all.")
    List<String> names = new ArrayList<>();

    @Option(names = "--latest", description = "Go past the ranges that you asked for, and record new ones.")
    boolean latest;

    @Override
    List<String> names() {
        return names;
    }

    @Override
    Change change(Grin grin) {
        return grin.upgrade(namesOn(grin), latest);
    }
}
