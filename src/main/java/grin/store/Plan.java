package grin.store;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.eclipsesource.json.JsonValue;
import grin.archive.Tree;
import grin.disk.Disk;
import grin.disk.GamePath;
import grin.model.Glob;
import grin.model.GrinException;
import grin.model.Json;
import grin.model.LockFile;
import grin.model.Locked;
import grin.model.Manifest;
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
    private final List<String> notes = new ArrayList<>();
    private final List<String> warnings = new ArrayList<>();

    /** Plans a change after which no installer is run. */
    public Plan(Installed installed, State next, Difference difference, Map<PackageId, Incoming> incoming)
            throws IOException {
        this(installed, next, difference, incoming, false);
    }

    /**
     * Plans a change.
     *
     * @param incoming the files of each added package, except adopted ones, which are restored from their saved folders
     * @param runsScripts whether the installers among the added packages are run afterwards
     */
    public Plan(
            Installed installed,
            State next,
            Difference difference,
            Map<PackageId, Incoming> incoming,
            boolean runsScripts)
            throws IOException {
        this.installed = installed;
        this.disk = installed.disk();
        this.layout = installed.layout();
        this.incoming = incoming;
        this.transaction = new Transaction(disk, layout);

        boolean changed = !next.toJson().equals(installed.state().toJson());
        if (changed
                || !next.lock().packages().isEmpty()
                || !installed.damagedFiles().isEmpty()
                || !RuntimeFiles.faults(disk).isEmpty()) {
            RuntimeFiles.update(disk, transaction);
            planPackages(next, difference);
            planDeletions(next);
            new StartupRecords(installed).planRemovals(installed.state().lock(), next.lock(), transaction);
            planRecords(next, changed, UndoRecord.before(installed, runsScripts ? difference.added() : List.of()));
        }
    }

    private void planPackages(State next, Difference difference) throws IOException {
        Placement placement = new Placement(installed, transaction, next.lock(), difference);
        Map<PackageId, Map<String, String>> carried = new HashMap<>();
        for (Locked outgoing : outgoing(next, difference)) {
            planOutgoing(outgoing, successor(outgoing, difference, carried.keySet()), placement, carried);
        }
        for (Locked entry : difference.added()) {
            planIncoming(entry, placement, carried.getOrDefault(entry.id(), Map.of()));
        }
        placement.finish(notes::add, warnings::add);
    }

    /** Returns the packages that leave, with those whose folder is gone but whose placed files are still recorded. */
    private List<Locked> outgoing(State next, Difference difference) throws IOException {
        List<Locked> leaving = new ArrayList<>(installed.state().lock().packages());
        leaving.removeIf(old -> next.lock().get(old.id()) != null);
        leaving.addAll(difference.added());
        List<Locked> outgoing = new ArrayList<>(difference.removed());
        for (Locked entry : leaving) {
            if (!installed.has(entry.id()) && disk.isFolder(layout.placed(entry.id()))) {
                outgoing.add(entry);
            }
        }
        return outgoing;
    }

    /** Plans what becomes of the user's files in a package that leaves, and adds those that go on to {@code carried}. */
    private void planOutgoing(
            Locked outgoing,
            @Nullable Locked successor,
            Placement placement,
            Map<PackageId, Map<String, String>> carried)
            throws IOException {
        Incoming files = successor == null ? null : incoming.get(successor.id());
        List<String> patterns = new ArrayList<>();
        if (successor != null && files != null) {
            patterns.addAll(files.manifest().keep());
            patterns.addAll(successor.keep());
            patterns.addAll(installed.manifestOrEmpty(outgoing.id()).keep());
            patterns.addAll(outgoing.keep());
        }
        List<Glob> keep = Glob.forDisk(patterns);
        List<String> shipped = files == null ? null : files.tree().paths();
        Map<String, String> toCarry =
                new TreeMap<>(placement.takeBack(outgoing, keep, shipped == null ? List.of() : shipped));
        if (installed.has(outgoing.id())) {
            boolean isSameVersion = successor != null && successor.id().equals(outgoing.id());
            toCarry.putAll(new UserFileRescue(installed, transaction, warnings::add)
                    .rescueFrom(outgoing, keep, shipped, isSameVersion));
        }
        if (successor != null) {
            carried.put(successor.id(), toCarry);
        }
    }

    private void planIncoming(Locked entry, Placement placement, Map<String, String> carried) throws IOException {
        Incoming files = incoming.get(entry.id());
        Tree tree = files == null ? null : files.tree();
        Map<String, String> copies = new TreeMap<>(files == null ? restore(entry) : carried);
        if (entry.at() == null) {
            transaction.delete(layout.placed(entry.id()));
        } else {
            placement.place(entry, tree == null ? read(copies) : tree, read(copies));
            tree = tree == null ? null : tree.filter(Manifest.FILE::equals);
            copies.keySet().retainAll(Set.of(Manifest.FILE));
        }
        transaction.writeFolder(layout.root(entry.id()), tree, layout.checksums(entry.id()), copies);
    }

    /** Reads files of the disk, given as a map from the path in a package to the path on the disk. */
    private Tree read(Map<String, String> paths) throws IOException {
        Map<String, byte[]> contents = new HashMap<>();
        for (Map.Entry<String, String> file : paths.entrySet()) {
            contents.put(file.getKey(), disk.read(file.getValue()));
        }
        return Tree.of(contents);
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
                toDelete.addAll(List.of(layout.root(old.id()), layout.checksums(old.id()), layout.placed(old.id())));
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

    private void planRecords(State next, boolean changed, UndoRecord undo) throws IOException {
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
        if (changed || !undo.repeated().isEmpty()) {
            transaction.write(layout.undo(), undo.toJson().toString().getBytes(UTF_8));
        }
    }

    private void write(String path, JsonValue json) throws IOException {
        transaction.write(path, Json.write(json).getBytes(UTF_8));
    }

    /** Adds a package's list of releases to the files that the plan writes. */
    public void storeReleases(PackageName name, JsonValue releases) throws IOException {
        transaction.write(layout.releases(name), releases.toString().getBytes(UTF_8));
    }

    /**
     * Adds the hashes of private downloads to the record that keeps a rednet server from offering them. Nothing leaves
     * that record, since a mirror may later supply the same download.
     */
    public void recordPrivate(Set<String> hashes) throws IOException {
        if (hashes.isEmpty()) {
            return;
        }
        String path = GamePath.child(layout.folder(), "private.txt");
        Set<String> recorded = new TreeSet<>(hashes);
        if (disk.isFile(path)) {
            new String(disk.read(path), UTF_8).lines().forEach(recorded::add);
        }
        transaction.write(path, (String.join("\n", recorded) + "\n").getBytes(UTF_8));
    }

    /** Returns what the user should know about the plan, though nothing is wrong. */
    public List<String> notes() {
        return notes;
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
                PlacedRecord placed = PlacedRecord.read(disk, layout, entry.id());
                Map<String, String> placedBefore = placed.checksumsOnDisk(disk);
                prepare.accept(entry);
                boolean hasChangedPlacedFiles = placed.acceptChangesSince(placedBefore, disk);
                recordPrepared(entry.id(), before, hasChangedPlacedFiles);
                if (hasChangedPlacedFiles) {
                    disk.write(PlacedRecord.path(layout, entry.id()), placed.toBytes());
                }
            }
        };
        transaction.commit(toPrepare.isEmpty() ? null : postCommit);
    }

    /** Adds a hook's changes to the package's checksums, so that they are not later mistaken for the user's edits. */
    private void recordPrepared(PackageId id, Checksums before, boolean hasChangedPlacedFiles) throws IOException {
        // The script may have deleted the record, which lies beside its package.
        String record = layout.checksums(id);
        Checksums recorded = Checksums.parse(disk.exists(record) ? disk.read(record) : before.toBytes());
        recorded.isChangedByPrepare = hasChangedPlacedFiles;
        Checksums.of(disk, layout.root(id)).files.forEach((path, sum) -> {
            if (sum.equals(before.files.remove(path))) {
                return;
            }
            if (recorded.files.put(path, sum) == null) {
                recorded.addedByPrepare.add(path);
            } else {
                recorded.isChangedByPrepare = true;
            }
        });
        recorded.isChangedByPrepare |= recorded.files.keySet().removeAll(before.files.keySet());
        disk.write(layout.checksums(id), recorded.toBytes());
    }
}
