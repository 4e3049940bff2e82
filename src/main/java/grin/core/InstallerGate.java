package grin.core;

import grin.model.Download;
import grin.model.GrinException;
import grin.model.InstallerLine;
import grin.model.Listener;
import grin.model.Lock;
import grin.model.Locked;
import grin.model.PackageId;
import grin.model.Requirement;
import grin.store.Difference;
import grin.store.Installed;
import grin.store.PlacedRecord;
import grin.store.UndoRecord;
import java.io.IOException;
import java.util.HashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Decides, between the lock stage and the fetch stage, which installers a change runs and whether it may. A line that
 * has not run on this computer needs a yes, and so does a new script that the user did not ask for by upgrading. The
 * change itself only puts the script in the package's folder, and {@link InstallerRuns} runs it afterwards.
 */
final class InstallerGate {
    private final Setup setup;
    private final Installed installed;
    private final TrustedSources sources;
    private final Listener log;

    InstallerGate(Setup setup, Installed installed, TrustedSources sources, Listener log) {
        this.setup = setup;
        this.installed = installed;
        this.sources = sources;
        this.log = log;
    }

    /** Keeps an upgrade from taking back the work of an installer that could not then run again. */
    ResolutionRequest keepUnrunnable(ResolutionRequest request) {
        if (setup.canRunInstallers() && !setup.isOffline()) {
            return request;
        }
        Set<PackageId> kept = new HashSet<>();
        for (Locked entry : installed.present().packages()) {
            if (InstallerLine.isHeldBy(entry.source()) && request.unlock().test(entry)) {
                kept.add(entry.id());
                log.warning(entry + " is left as it is, since its installer cannot run here.");
            }
        }
        return kept.isEmpty() ? request : request.withUnlock(request.unlock().and(entry -> !kept.contains(entry.id())));
    }

    /** Returns the packages to unpack again: those of the request, and the installers that run again. */
    Set<PackageId> check(ResolutionRequest request, Lock lock) throws IOException {
        Set<PackageId> reinstall = new HashSet<>(request.reinstall());
        StringBuilder unconfirmed = new StringBuilder();
        for (Locked entry : lock.packages()) {
            InstallerLine line = InstallerLine.of(entry.source());
            if (line == null) {
                continue;
            }
            Locked old = installed.present().get(entry.id());
            boolean waits = installed.isWaitingInstaller(entry);
            if (old != null
                    && ((request.unlock().test(old) && isWorthRepeating(entry, line))
                            || (waits && setup.allowsEveryInstaller)
                            || !old.source().equals(entry.source()))) {
                reinstall.add(entry.id());
            }
            // Every installer that the change adds is run, so this has to be the fetch stage's own test.
            boolean runs =
                    Difference.between(installed, lock, reinstall).added().contains(entry);
            boolean isUndo = request.exactLock() != null;
            Locked earlier = findEarlierRun(entry);
            boolean isAllowed = (isUndo && wasConfirmedBeforeLastChange(entry))
                    || (earlier != null
                            && (hashOf(earlier).equals(hashOf(entry))
                                    || request.unlock().test(earlier)));
            if (runs && !setup.scripts && earlier != null) {
                throw refusal(entry.name() + " can be changed only by its installer. Leave out --no-scripts.");
            } else if (runs ? !setup.scripts : waits) {
                log.warning(entry + " has not run its installer. To run it: sync --yes");
            } else if (runs && !setup.canRunInstallers()) {
                throw refusal(entry.name() + " comes from an installer: " + line + "\nAn installer runs in the"
                        + " foreground and may ask questions, so it needs one emulated computer, as --computer gives."
                        + " It cannot run with --world, or in a host that has not set a runner for installers.");
            } else if (runs && !isAllowed) {
                requireSameScript(entry);
                if (!setup.dryRun && !setup.allowsEveryInstaller && !setup.installerConsent.test(line)) {
                    unconfirmed.append(entry.name() + " would run: " + line + "\n");
                }
            }
            if (runs && isUndo && setup.scripts && unconfirmed.isEmpty()) {
                log.warning(entry + " comes back by running its installer, so its files may differ from before.");
            }
        }
        if (!unconfirmed.isEmpty()) {
            throw refusal(unconfirmed + "To allow that, add --yes.");
        }
        return reinstall;
    }

    /** What a script downloads is not pinned, so an old script from the cache would not give the old package either. */
    private void requireSameScript(Locked entry) {
        if (setup.isOffline()) {
            return;
        }
        Requirement requirement = LockQueries.anyVersionOf(entry);
        String served = sources.bestRelease(requirement)
                .download()
                .apply(entry.options())
                .sha256();
        if (!hashOf(entry).equals(served)) {
            throw new GrinException(
                    GrinException.Kind.HASH_MISMATCH,
                    entry + ": its script does not have the SHA-256 hash that it should.\n  expected " + hashOf(entry)
                            + "\n  got      " + served + "\nIt was changed. If you trust the change, upgrade it.");
        }
    }

    private static String hashOf(Locked entry) {
        Download download = entry.download();
        return download == null ? "" : String.valueOf(download.sha256());
    }

    private boolean wasConfirmedBeforeLastChange(Locked entry) throws IOException {
        UndoRecord record = installed.undoRecord();
        return record != null && record.confirmed().contains(entry.id().toString());
    }

    private @Nullable Locked findEarlierRun(Locked entry) throws IOException {
        for (Locked old : installed.present().packages()) {
            if (old.source().equals(entry.source()) && !installed.isWaitingInstaller(old)) {
                return old;
            }
        }
        return null;
    }

    /** A script may download something new each time. A line that only saves a file has nothing to add while that is there. */
    private boolean isWorthRepeating(Locked entry, InstallerLine line) throws IOException {
        PlacedRecord record = PlacedRecord.read(setup.disk, setup.layout, entry.id());
        return line.runsScript() || record.files.isEmpty() || !setup.disk.exists(record.files.firstKey());
    }

    private static GrinException refusal(String message) {
        return new GrinException(GrinException.Kind.REFUSED, message);
    }
}
