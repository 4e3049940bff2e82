package grin.cli;

import grin.core.Change;
import grin.core.Grin;
import grin.core.Hook;
import grin.core.InstalledPackage;
import grin.core.LinkPolicy;
import grin.core.Setup;
import grin.model.Text;
import grin.model.Version;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/**
 * The base of the commands that change a computer's packages. A subclass makes the change, and this class supplies the
 * shared flags and prints one line for each package that was installed, replaced or removed.
 */
abstract class ChangeCommand extends Subcommand {
    @Option(names = "--dry-run", order = 50, description = "Say what would change, and change nothing.")
    boolean dryRun;

    @Option(
            names = "--no-scripts",
            order = 51,
            description = "Skip the packages' prepare and remove scripts, and installers.")
    boolean noScripts;

    @Option(names = "--no-links", order = 52, description = "Take releases in place of linked folders.")
    boolean noLinks;

    @Mixin
    NetworkOptions network = new NetworkOptions();

    @Mixin
    QuotaOption quota = new QuotaOption();

    @Mixin
    InstallerOptions installers = new InstallerOptions();

    /** Makes the change, or in a dry run works out what it would be. */
    abstract Change change(Grin grin);

    final Grin grin() {
        return installers
                .applyTo(withFlags(setup()), new ComputerOptions(), this)
                .build();
    }

    final Setup withFlags(Setup setup) {
        return quota.applyTo(network.applyTo(setup))
                .dryRun(dryRun)
                .scripts(!noScripts)
                .links(noLinks ? LinkPolicy.REFUSE : LinkPolicy.PREFER);
    }

    @Override
    int run() {
        report(change(grin()));
        return 0;
    }

    final void report(Change change) {
        describe(change).forEach(this::print);
    }

    final List<String> describe(Change change) {
        List<String> lines = new ArrayList<>();
        List<InstalledPackage> removed = new ArrayList<>(change.removed());
        for (InstalledPackage added : change.added()) {
            InstalledPackage old = predecessor(added, removed, change);
            removed.removeIf(candidate -> old != null && candidate.id().equals(old.id()));
            if (old == null) {
                lines.add(verb("Installed", "install") + added + (added.direct() ? "" : " (dependency)"));
            } else if (old.version().equals(added.version())) {
                lines.add(verb("Reinstalled", "reinstall") + added);
            } else {
                lines.add(direction(old, added) + old + " -> " + added.version());
            }
        }
        for (InstalledPackage old : removed) {
            lines.add(verb("Removed", "remove") + old);
        }
        for (Hook hook : change.hooks()) {
            lines.add(verb("Ran", "run") + hook);
        }
        List<InstalledPackage> unchanged = new ArrayList<>(change.asked());
        unchanged.removeIf(
                asked -> change.added().stream().anyMatch(added -> added.id().equals(asked.id())));
        for (InstalledPackage existing : unchanged) {
            lines.add(existing + " is already installed.");
        }
        if (change.isEmpty() && unchanged.isEmpty()) {
            lines.add(noChangeMessage());
        }
        lines.replaceAll(Text::oneLine);
        return lines;
    }

    /** Finds the removed version that an added one replaces, or returns null. A reinstalled version replaces itself. */
    private static @Nullable InstalledPackage predecessor(
            InstalledPackage added, List<InstalledPackage> removed, Change change) {
        InstalledPackage found = null;
        for (InstalledPackage old : removed) {
            if (old.id().equals(added.id())) {
                return old;
            }
            boolean related = old.name().equals(added.name())
                    || added.aliases().contains(old.name())
                    || old.aliases().contains(added.name());
            if (found == null
                    && related
                    && change.added().stream().noneMatch(other -> other.id().equals(old.id()))) {
                found = old;
            }
        }
        return found;
    }

    private String direction(InstalledPackage old, InstalledPackage added) {
        if (!isOrdered(old) || !isOrdered(added)) {
            return verb("Replaced", "replace");
        }
        return new Version(added.version()).compareTo(new Version(old.version())) > 0
                ? verb("Upgraded", "upgrade")
                : verb("Downgraded", "downgrade");
    }

    /** Whether the version can be compared with others. Branches, commits and hashes have no order. */
    private static boolean isOrdered(InstalledPackage installed) {
        return new Version(installed.version()).isNumbered()
                && (installed.source().isByName() || !installed.version().matches("[0-9a-f]{7,40}"));
    }

    /** Returns the line to print when no package changed. */
    String noChangeMessage() {
        return "Nothing to change.";
    }

    /** Returns the start of a result line: "Installed ", or in a dry run "Would install ". */
    final String verb(String done, String planned) {
        return dryRun ? "Would " + planned + " " : done + " ";
    }
}
