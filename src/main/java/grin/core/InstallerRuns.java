package grin.core;

import grin.model.GrinException;
import grin.model.InstallerLine;
import grin.model.Options;
import grin.model.PackageName;
import grin.model.Requirement;
import grin.model.Text;
import grin.store.PlacedRecord;
import grin.store.UndoRecord;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/**
 * Runs the installers that a change has put in place, once that change is over. A package is therefore installed before
 * its script starts, and whatever happens to the script, {@code remove} can take back what it did.
 */
final class InstallerRuns {
    private final Grin grin;
    private final Setup setup;

    InstallerRuns(Grin grin, Setup setup) {
        this.grin = grin;
        this.setup = setup;
    }

    /** Makes a package of a line that the user gave, and runs it without asking. */
    Change install(InstallerLine line, Options options) {
        if (!setup.scripts && line.runsScript()) {
            throw new GrinException(GrinException.Kind.REFUSED, "That line runs a script. Leave out --no-scripts.");
        }
        Options named = options.name() != null
                ? options
                : options.with("name", freeName(line).toString());
        return grin.toBuilder()
                .scripts(true)
                .confirmInstallers(other -> other.toSpec().equals(line.toSpec()) || setup.installerConsent.test(other))
                .build()
                .install(List.of(new Requirement(line.toSpec(), named)));
    }

    /** Another script may have the name already, and must not be replaced for that. */
    private PackageName freeName(InstallerLine line) {
        List<PackageName> taken = new ArrayList<>();
        for (InstalledPackage other : grin.list()) {
            InstallerLine otherLine = InstallerLine.of(other.source());
            if (otherLine == null || !otherLine.address().equals(line.address())) {
                taken.add(other.name());
            }
        }
        PackageName name = line.defaultName();
        for (int number = 2; taken.contains(name); number++) {
            name = PackageName.parse(line.defaultName() + "-" + number);
        }
        return name;
    }

    /**
     * The change has taken the installers' earlier files away, so every one of them runs, even if another fails. A
     * program on the computer runs them itself, with its own screen.
     */
    Change runAll(Change change) {
        InstallerRunner runner = setup.installerRunner;
        if (runner == null || setup.callerRunsInstallers || !setup.scripts) {
            return change;
        }
        List<String> failures = new ArrayList<>();
        for (InstalledPackage added : change.added()) {
            InstallerLine line = InstallerLine.of(added.source());
            if (line != null && setup.dryRun) {
                setup.listener.note("Would run " + line);
            } else if (line != null) {
                setup.listener.note("Recording " + added.name() + ": " + line);
                try {
                    run(runner, added, change.added().size() + change.removed().size() == 1);
                } catch (GrinException e) {
                    if (e.kind() != GrinException.Kind.SCRIPT) {
                        throw e;
                    }
                    failures.add(e.getMessage());
                }
            }
        }
        if (!failures.isEmpty()) {
            throw new GrinException(GrinException.Kind.SCRIPT, String.join("\n", failures));
        }
        return change;
    }

    private void run(InstallerRunner runner, InstalledPackage installer, boolean isWholeChange) {
        try {
            runner.run(installer, grin);
        } catch (GrinException e) {
            PlacedRecord record = report(installer);
            boolean isTakenBack = isWholeChange && record.isEmpty() && takeBack();
            throw new GrinException(
                    GrinException.Kind.SCRIPT,
                    installer.name() + ": its installer stopped: " + e.getMessage() + "\n"
                            + (isTakenBack
                                    ? "Nothing was changed."
                                    : "The upgrade command runs it again, and remove takes back what it did."),
                    e);
        }
        if (report(installer).isEmpty()) {
            setup.listener.warning("The installer of " + installer.name() + " wrote no files.");
        }
        grin.reportInstall(installer.name());
    }

    /**
     * A second undo would bring the failed installer back, so the change is forgotten as well. Returns false if the lock
     * had the installer before, which leaves nothing to undo.
     */
    private boolean takeBack() {
        try {
            UndoRecord record = grin.installed().undoRecord();
            if (record == null || !record.repeated().isEmpty()) {
                return false;
            }
            grin.undo();
            setup.disk.delete(setup.layout.undo());
            return true;
        } catch (IOException e) {
            throw Failures.of(e);
        }
    }

    /** Tells the user what the installer displaced, and returns its record. */
    private PlacedRecord report(InstalledPackage installer) {
        try {
            PlacedRecord record = PlacedRecord.read(setup.disk, setup.layout, installer.id());
            List<String> displaced = new ArrayList<>();
            for (Map.Entry<Integer, String> original : record.displaced.entrySet()) {
                String storedAt = PlacedRecord.originalPath(setup.layout, installer.id(), original.getKey());
                if (setup.disk.exists(storedAt + "/00-grin.lua")) {
                    setup.listener.warning(installer.name() + " has a file called /startup, so the game no longer"
                            + " starts Grin at boot. To start it, run /grin/bin/grin-startup.lua");
                } else {
                    displaced.add("/" + Text.fromBytes(original.getValue()));
                }
            }
            if (!displaced.isEmpty()) {
                setup.listener.warning(installer.name() + " changed " + Text.joinAtMost(displaced, 5)
                        + ". What was there is saved, and comes back when the package is removed.");
            }
            return record;
        } catch (IOException e) {
            throw Failures.of(e);
        }
    }
}
