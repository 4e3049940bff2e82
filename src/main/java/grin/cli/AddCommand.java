package grin.cli;

import grin.core.Grin;
import grin.core.Project;
import grin.model.Lock;
import grin.model.Requirement;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code grin add}: records dependencies in a project's manifest and lockfile. It installs nothing on a computer. */
@Command(
        description = {
            "Add dependencies to a project's grin.json and lock.",
            "grin remove NAME --project . takes one out."
        },
        footer = {"  grin add migeyel/ccryptolib --include \"ccryptolib/**\"", "  grin add --dev ../test-kit"})
final class AddCommand extends Subcommand {
    @Parameters(
            arity = "1..*",
            paramLabel = "SPEC",
            description = "Packages, as for install. A bare name is recorded as ^VERSION.")
    List<String> specs = new ArrayList<>();

    @Option(names = "--dev", description = "Add to devDependencies, which only the project itself gets.")
    boolean dev;

    @Option(names = "--project", paramLabel = "DIR", description = "The project's folder. Default: this one.")
    @Nullable
    String folder;

    @Option(names = "--dry-run", order = 50, description = "Say what would be added, and write nothing.")
    boolean dryRun;

    @Mixin
    RequirementOptions options = new RequirementOptions();

    @Mixin
    ProgramOption programs = new ProgramOption();

    @Mixin
    LayoutOptions layout = new LayoutOptions();

    @Mixin
    NetworkOptions network = new NetworkOptions();

    @Override
    int run() {
        Grin grin = network.applyTo(setup()).dryRun(dryRun).build();
        Project project = project(folder);
        List<Requirement> requirements = layout.applyTo(options.toRequirements(specs, this), programs.names);
        Lock before = LockDiff.lockOrEmpty(project, this);
        LockDiff.printChanges(before, grin.add(project, requirements, dev), dryRun, this);
        if (!dryRun) {
            reporter().note("grin sync installs them on the computer.");
        }
        return 0;
    }
}
