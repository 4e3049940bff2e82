package grin.cli;

import grin.core.Grin;
import grin.core.Project;
import grin.loose.LooseFiles;
import grin.model.GrinException;
import grin.model.Lock;
import grin.model.Locked;
import grin.model.Text;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        description = {"Write a project's grin.lock.", "Versions that still fit grin.json are kept."},
        footer = {"  grin lock", "  grin lock --check"})
final class LockCommand extends Subcommand {
    @Parameters(arity = "0..1", paramLabel = "PROJECT", description = "A folder with a grin.json. Default: this one.")
    @Nullable
    String folder;

    @Option(names = "--check", description = "Write nothing, and fail if the lock is missing or out of date.")
    boolean check;

    @Option(names = "--upgrade", description = "Choose every version afresh.")
    boolean upgrade;

    @Option(names = "--dry-run", order = 50, description = "Say what would change, and write nothing.")
    boolean dryRun;

    @Mixin
    NetworkOptions network = new NetworkOptions();

    @Override
    int run() {
        if (check && upgrade) {
            throw new WrongUsage("--check writes nothing, so it cannot go with --upgrade.");
        }
        Grin grin = network.applyTo(setup()).dryRun(dryRun).build();
        Project project = project(folder);
        Lock before = readable(project, this);
        LooseFiles loose = new LooseFiles(grin, project);
        LooseFiles.Pinned after = check ? loose.check() : loose.lock(upgrade);
        after.dropped().forEach(pin -> print((dryRun ? "Would drop " : "Dropped ") + pin));
        after.added().forEach(pin -> print((dryRun ? "Would lock " : "Locked ") + pin));
        report(before, after.packages(), dryRun, this);
        return 0;
    }

    /** The project's lock, to compare with; locking itself reports one that is damaged. */
    static Lock readable(Project project, Subcommand command) {
        try {
            return Objects.requireNonNullElse(project.lock(command.config().limits()), Lock.EMPTY);
        } catch (GrinException damaged) {
            return Lock.EMPTY;
        }
    }

    static void report(Lock before, Lock after, boolean dryRun, Subcommand command) {
        for (Locked entry : before.packages()) {
            if (after.get(entry.id()) == null) {
                command.print((dryRun ? "Would drop " : "Dropped ") + entry);
            }
        }
        for (Locked entry : after.packages()) {
            if (before.get(entry.id()) == null) {
                command.print((dryRun ? "Would lock " : "Locked ") + entry);
            }
        }
        if (!dryRun) {
            command.print("grin.lock is up to date, with "
                    + Text.count(after.packages().size(), "package") + ".");
        }
    }
}
