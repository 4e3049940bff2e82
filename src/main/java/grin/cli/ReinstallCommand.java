package grin.cli;

import grin.core.Change;
import grin.core.Grin;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

/** {@code grin reinstall}: unpacks the installed versions of packages again, and so runs their prepare scripts again. */
@Command(
        description = {
            "Unpack packages again, and run their prepare scripts again.",
            "The versions stay, and edited files are saved first."
        },
        footer = {"  grin reinstall ann/door"})
final class ReinstallCommand extends WorldChangeCommand {
    @Parameters(paramLabel = "NAME", arity = "1..*", description = "The packages.")
    List<String> names = new ArrayList<>();

    @Override
    List<String> names() {
        return names;
    }

    @Override
    Change change(Grin grin) {
        return grin.reinstall(namesOn(grin));
    }
}
