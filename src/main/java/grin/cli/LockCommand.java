package grin.cli;

import grin.core.Grin;
import grin.core.Project;
import grin.loose.LooseFiles;
import grin.model.Lock;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code grin lock}: writes or checks a project's lockfile, for its packages and loose files. It installs nothing. */
@Command(
        description = {
            "Choose a project's versions, and record them in grin.lock.",
            "Versions that still fit grin.json are kept."
        },
        footer = {"  grin lock", "  grin lock --check"})
final class LockCommand extends Subcommand {
    @Parameters(arity = "0..1", paramLabel = "PROJECT", description = "A folder with a grin.json. Default: this one.")
    @Nullable
    String folder;

    @Option(names = "--check", description = "Write nothing, and fail if the lock is missing or out of date.")
    boolean check;

    @Option(names = "--upgrade", description = "Choose every version again, ignoring the present lock.")
    boolean upgrade;

    @Option(names = "--dry-run", order = 50, description = "Say what would change, and write nothing.")
    boolean dryRun;

    @Mixin
    NetworkOptions network = new NetworkOptions();

    @Override
    int run() {
        if (check && upgrade) {
            throw new UsageException("--check writes nothing, so it cannot go with --upgrade.");
        }
        Grin grin = network.applyTo(setup()).dryRun(dryRun).build();
        Project project = project(folder);
        Lock before = LockDiff.lockOrEmpty(project, this);
        LooseFiles loose = new LooseFiles(grin, project);
        LooseFiles.Pinned after = check ? loose.check() : loose.lock(upgrade);
        after.dropped().forEach(pin -> print((dryRun ? "Would drop " : "Dropped ") + pin));
        after.added().forEach(pin -> print((dryRun ? "Would lock " : "Locked ") + pin));
        LockDiff.printChanges(before, after.packages(), dryRun, this);
        return 0;
    }
}
