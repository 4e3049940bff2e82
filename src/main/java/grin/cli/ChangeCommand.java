package grin.cli;

import grin.core.Change;
import grin.core.Grin;
import grin.core.Hook;
import grin.core.InstalledPackage;
import grin.core.LinkPolicy;
import grin.core.Setup;
import grin.model.Version;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** A command that changes a computer's packages, and then says what changed. */
abstract class ChangeCommand extends Subcommand {
    @Option(names = "--dry-run", order = 50, description = "Say what would change, and change nothing.")
    boolean dryRun;

    @Option(names = "--no-scripts", order = 51, description = "Skip the packages' prepare and remove scripts.")
    boolean noScripts;

    @Option(names = "--no-links", order = 52, description = "Take releases in place of linked folders.")
    boolean noLinks;

    @Mixin
    NetworkOptions network = new NetworkOptions();

    @Mixin
    QuotaOption quota = new QuotaOption();

    abstract Change change(Grin grin);

    final Grin grin() {
        return withFlags(setup()).build();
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
            InstalledPackage old = removed.stream()
                    .filter(other ->
                            other.name().equals(added.name()) || added.aliases().contains(other.name()))
                    .findFirst()
                    .orElse(null);
            removed.remove(old);
            int order = old == null ? 0 : new Version(added.version()).compareTo(new Version(old.version()));
            if (old == null) {
                lines.add(verb("Installed", "install") + added + (added.direct() ? "" : " (dependency)"));
            } else if (order == 0) {
                lines.add(verb("Reinstalled", "reinstall") + added);
            } else {
                lines.add((order > 0 ? verb("Upgraded", "upgrade") : verb("Downgraded", "downgrade")) + old + " -> "
                        + added.version());
            }
        }
        for (InstalledPackage old : removed) {
            lines.add(verb("Removed", "remove") + old);
        }
        for (Hook hook : change.hooks()) {
            lines.add(verb("Ran", "run") + hook);
        }
        List<InstalledPackage> unchanged = new ArrayList<>(change.asked());
        unchanged.removeAll(change.added());
        for (InstalledPackage there : unchanged) {
            lines.add(there + " is already installed.");
        }
        if (change.isEmpty() && unchanged.isEmpty()) {
            lines.add(nothingDone());
        }
        return lines;
    }

    String nothingDone() {
        return "Nothing to change.";
    }

    final String verb(String done, String planned) {
        return dryRun ? "Would " + planned + " " : done + " ";
    }
}
