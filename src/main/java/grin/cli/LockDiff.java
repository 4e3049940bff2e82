package grin.cli;

import grin.core.Project;
import grin.model.GrinException;
import grin.model.Lock;
import grin.model.Locked;
import grin.model.Text;
import java.util.Objects;

/** Tells the user how a command changed a project's lockfile. It only reads and prints. */
final class LockDiff {
    private LockDiff() {}

    /**
     * Reads the project's lock, to compare with later. A missing or damaged one counts as empty here, because locking
     * reports the damage itself.
     */
    static Lock lockOrEmpty(Project project, Subcommand command) {
        try {
            return Objects.requireNonNullElse(project.lock(command.config().limits()), Lock.EMPTY);
        } catch (GrinException damaged) {
            return Lock.EMPTY;
        }
    }

    /** Prints the packages that the lock lost and gained. */
    static void printChanges(Lock before, Lock after, boolean dryRun, Subcommand command) {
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
