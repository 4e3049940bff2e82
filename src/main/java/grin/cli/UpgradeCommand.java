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
        description = "Upgrade packages, within the versions that you asked for.",
        footer = {
            "  grin upgrade",
            "  grin upgrade Team-CC-Corp/ClamShell --latest",
            "  grin upgrade --world ./world --all"
        })
final class UpgradeCommand extends WorldChangeCommand {
    @Parameters(paramLabel = "NAME", description = "The packages to upgrade. Default: all.")
    List<String> names = new ArrayList<>();

    @Option(
            names = "--latest",
            description = "Take the best release even if it is outside the range that you asked for.")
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
