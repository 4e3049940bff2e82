package grin.store;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.eclipsesource.json.JsonValue;
import grin.disk.Disk;
import grin.disk.GamePath;
import grin.model.GrinException;
import grin.model.Json;
import grin.model.LockFile;
import grin.model.Locked;
import grin.model.PackageId;
import grin.model.PackageName;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Consumer;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * The file operations that take a computer from what is installed to a new state: packages, Grin's own runtime and its
 * records. Creating a plan writes nothing, so it can be checked or shown first. Applying it is a single transaction,
 * and files that the user added or edited are never deleted.
 */
@API(status = API.Status.INTERNAL)
public final class Plan {
    private final Installed installed;
    private final Disk disk;
    private final Layout layout;
    private final Map<PackageId, Incoming> incoming;
    private final Transaction transaction;
    private final List<String> warnings = new ArrayList<>();

    /**
     * Plans a change.
     *
     * @param incoming the files of each added package, except adopted ones, which are restored from their saved folders
     */
    public Plan(Installed installed, State next, Difference difference, Map<PackageId, Incoming> incoming)
            throws IOException {
        this.installed = installed;
        this.disk = installed.disk();
        this.layout = installed.layout();
        this.incoming = incoming;
        this.transaction = new Transaction(disk, layout);

        boolean changed = !next.toJson().equals(installed.state().toJson());
        if (changed
                || !next.lock().packages().isEmpty()
                || !installed.damagedFiles().isEmpty()) {
            RuntimeFiles.update(disk, transaction, warnings::add);
            planPackages(difference);
            planDeletions(next);
            planRecords(next, changed);
        }
    }

    private void planPackages(Difference difference) throws IOException {
        UserFileRescue rescue = new UserFileRescue(installed, transaction, warnings::add);
        Map<PackageId, Map<String, String>> carried = new HashMap<>();
        for (Locked outgoing : difference.removed()) {
            Locked successor = successor(outgoing, difference, carried.keySet());
            if (successor == null) {
                rescue.rescueFrom(outgoing, null, false);
            } else {
                carried.put(
                        successor.id(),
                        rescue.rescueFrom(
                                outgoing,
                                incoming.get(successor.id()),
                                successor.id().equals(outgoing.id())));
            }
        }
        for (Locked entry : difference.added()) {
            Incoming files = incoming.get(entry.id());
            transaction.writeFolder(
                    layout.root(entry.id()),
                    files == null ? null : files.tree(),
                    layout.checksums(entry.id()),
                    files == null ? restore(entry) : carried.getOrDefault(entry.id(), Map.of()));
        }
    }

    /**
     * Finds the added version that replaces a package: the same version if it is reinstalled, otherwise the highest.
     */
    private static @Nullable Locked successor(Locked outgoing, Difference difference, Set<PackageId> taken) {
        Locked successor = null;
        for (Locked entry : difference.added()) {
            if (entry.answersTo(outgoing.name()) && !taken.contains(entry.id())) {
                if (entry.id().equals(outgoing.id())) {
                    return entry;
                }
                if (successor == null || entry.version().compareTo(successor.version()) > 0) {
                    successor = entry;
                }
            }
        }
        return successor;
    }

    private Map<String, String> restore(Locked adopted) throws IOException {
        String saved = installed.lastSaved(adopted.id());
        if (saved == null) {
            throw new GrinException(
                    GrinException.Kind.NOT_FOUND,
                    adopted + " cannot be brought back: its source is unknown, and /" + layout.saved(adopted.id(), 1)
                            + " is gone. Install it anew.");
        }
        Map<String, String> files = new TreeMap<>();
        for (String path : FileSizes.of(disk, saved).keySet()) {
            files.put(path, saved + "/" + path);
        }
        if (!UserFileRescue.hasUnmovableEntries(disk, saved)) {
            transaction.delete(saved);
        }
        transaction.delete(layout.checksums(adopted.id()));
        return files;
    }

    /** Plans to delete the removed packages, and their repository and user folders if those would be left empty. */
    private void planDeletions(State next) throws IOException {
        Set<String> inUse = new HashSet<>();
        for (Locked entry : next.lock().packages()) {
            inUse.add(layout.repository(entry.name()).toLowerCase(Locale.ROOT));
            inUse.add(GamePath.parent(layout.repository(entry.name())).toLowerCase(Locale.ROOT));
        }
        inUse.add(GamePath.parent(layout.repository(PackageName.BUILT_IN)).toLowerCase(Locale.ROOT));

        SortedSet<String> toDelete = new TreeSet<>();
        Set<String> folders = new TreeSet<>();
        for (Locked old : installed.state().lock().packages()) {
            if (next.lock().get(old.id()) == null) {
                toDelete.addAll(List.of(layout.root(old.id()), layout.checksums(old.id())));
                folders.add(layout.repository(old.name()));
                if (Difference.isLast(old, next.lock())) {
                    toDelete.add(layout.releases(old.name()));
                }
            }
        }
        for (int level = 0; level < 2; level++) {
            Set<String> parents = new TreeSet<>();
            for (String folder : folders) {
                if (!inUse.contains(folder.toLowerCase(Locale.ROOT)) && holdsOnly(folder, toDelete)) {
                    toDelete.subSet(folder + "/", folder + "/\uFFFF").clear();
                    toDelete.add(folder);
                    parents.add(GamePath.parent(folder));
                }
            }
            folders = parents;
        }
        for (String path : toDelete) {
            transaction.delete(path);
        }
    }

    private boolean holdsOnly(String folder, Set<String> paths) throws IOException {
        for (String name : disk.isFolder(folder) ? disk.list(folder) : List.<String>of()) {
            if (!paths.contains(folder + "/" + name)) {
                return false;
            }
        }
        return !disk.hidesEntries(folder);
    }

    private void planRecords(State next, boolean changed) throws IOException {
        for (Map.Entry<String, String> damaged : installed.damagedFiles().entrySet()) {
            String aside = damaged.getKey() + ".damaged";
            for (int nth = 2; disk.exists(aside); nth++) {
                aside = damaged.getKey() + ".damaged-" + nth;
            }
            transaction.write(aside, disk.read(damaged.getKey()));
            warnings.add(damaged.getValue() + " It is set aside as /" + aside + ".");
        }
        if (!installed.matchesManifestFile(next.wanted())) {
            write(layout.manifest(), next.wanted().toJson());
        }
        write(layout.lock(), LockFile.toJson(next.lock()));
        if (changed) {
            transaction.write(
                    layout.undo(), installed.state().toJson().toString().getBytes(UTF_8));
        }
    }

    private void write(String path, JsonValue json) throws IOException {
        transaction.write(path, Json.write(json).getBytes(UTF_8));
    }

    /** Adds a package's list of releases to the files that the plan writes. */
    public void storeReleases(PackageName name, JsonValue releases) throws IOException {
        transaction.write(layout.releases(name), releases.toString().getBytes(UTF_8));
    }

    /** Returns the warnings to show the user before the plan is applied. */
    public List<String> warnings() {
        return warnings;
    }

    /** Refuses a plan that needs more space than the disk has. */
    public void checkSpace(long quota) throws IOException {
        transaction.checkSpace(quota, incoming);
    }

    /**
     * Applies the plan. The caller must hold the folder lock.
     *
     * @param toPrepare the packages to pass to {@code prepare} once all files are in place; if that throws, the whole
     *     change is rolled back
     */
    public void apply(List<Locked> toPrepare, Consumer<Locked> prepare) throws IOException {
        if (transaction.isEmpty()) {
            return;
        }
        Transaction.PostCommitStep postCommit = () -> {
            for (Locked entry : toPrepare) {
                Checksums before = Checksums.of(disk, layout.root(entry.id()));
                prepare.accept(entry);
                recordPrepared(entry.id(), before);
            }
        };
        transaction.commit(toPrepare.isEmpty() ? null : postCommit);
    }

    /** Adds a hook's changes to the package's checksums, so that they are not later mistaken for the user's edits. */
    private void recordPrepared(PackageId id, Checksums before) throws IOException {
        Checksums recorded = Checksums.parse(disk.read(layout.checksums(id)));
        Checksums.of(disk, layout.root(id)).files.forEach((path, sum) -> {
            if (!sum.equals(before.files.remove(path))) {
                recorded.files.put(path, sum);
            }
        });
        recorded.files.keySet().removeAll(before.files.keySet());
        disk.write(layout.checksums(id), recorded.toBytes());
    }
}
