package grin.cli;

import grin.model.GrinException;
import grin.model.Options;
import grin.model.Requirement;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/**
 * The flags that override what Grin infers about a package that it installs: {@code --at}, {@code --all-files} and
 * {@code --keep}. They mean nothing to {@code get}, which unpacks a download as it is.
 */
final class LayoutOptions {
    @Option(
            names = "--at",
            paramLabel = "DIR",
            order = 21,
            description = "Put the files in this folder of the computer's disk, such as /.")
    @Nullable
    String at;

    @Option(names = "--all-files", order = 22, description = "Also install documentation, tests and pictures.")
    boolean allFiles;

    @Option(
            names = "--keep",
            paramLabel = "GLOB",
            order = 23,
            description = "Carry your edits of these files into each new version. Repeatable.")
    @Nullable
    List<String> keep;

    /** Adds the flags to each requirement. {@code programs} holds the values of {@code --program}, if there are any. */
    List<Requirement> applyTo(List<Requirement> requirements, @Nullable List<String> programs) {
        try {
            Options options = Options.NONE
                    .with("at", at)
                    .withList("keep", keep)
                    .withList("program", programs)
                    .withAllFiles(allFiles);
            List<Requirement> changed = new ArrayList<>();
            for (Requirement requirement : requirements) {
                changed.add(new Requirement(requirement.spec(), options.over(requirement.options())));
            }
            return changed;
        } catch (GrinException e) {
            throw new Subcommand.UsageException(e.getMessage());
        }
    }
}
