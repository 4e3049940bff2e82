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

/** Everything that has to happen on a disk to reach a new state. Making one writes nothing. */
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
     * @param incoming the files of each added package, but for adopted ones, which come back from where they were saved
     */
    public Plan(Installed installed, State next, Difference difference, Map<PackageId, Incoming> incoming)
            throws IOException {
        this.installed = installed;
        this.disk = installed.disk();
        this.layout = installed.layout();
        this.incoming = incoming;
        this.transaction = new Transaction(disk, layout);

        boolean changed = !next.toJson().equals(installed.state().toJson());
        if (changed || !next.lock().packages().isEmpty() || !installed.damaged().isEmpty()) {
            RuntimeFiles.update(disk, transaction, warnings::add);
            planPackages(difference);
            planDeletions(next);
            planRecords(next, changed);
        }
    }

    private void planPackages(Difference difference) throws IOException {
        Salvage salvage = new Salvage(installed, transaction, warnings::add);
        Map<PackageId, Map<String, String>> carried = new HashMap<>();
        for (Locked leaving : difference.removed()) {
            Locked successor = successor(leaving, difference, carried.keySet());
            if (successor == null) {
                salvage.from(leaving, null, false);
            } else {
                carried.put(
                        successor.id(),
                        salvage.from(
                                leaving,
                                incoming.get(successor.id()),
                                successor.id().equals(leaving.id())));
            }
        }
        for (Locked entry : difference.added()) {
            Incoming files = incoming.get(entry.id());
            transaction.writeFolder(
                    layout.root(entry.id()),
                    files == null ? null : files.tree(),
                    layout.sums(entry.id()),
                    files == null ? restore(entry) : carried.getOrDefault(entry.id(), Map.of()));
        }
    }

    /** The added version that takes a package's place: the same one written afresh, else the highest. */
    private static @Nullable Locked successor(Locked leaving, Difference difference, Set<PackageId> taken) {
        Locked successor = null;
        for (Locked entry : difference.added()) {
            if (entry.answersTo(leaving.name()) && !taken.contains(entry.id())) {
                if (entry.id().equals(leaving.id())) {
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
        for (String path : Sums.sizes(disk, saved).keySet()) {
            files.put(path, saved + "/" + path);
        }
        if (!Salvage.holdsOddities(disk, saved)) {
            transaction.delete(saved);
        }
        transaction.delete(layout.sums(adopted.id()));
        return files;
    }

    /** Deletes what is removed, and with it the folders above that would be left with nothing of use. */
    private void planDeletions(State next) throws IOException {
        Set<String> inUse = new HashSet<>();
        for (Locked entry : next.lock().packages()) {
            inUse.add(layout.repository(entry.name()).toLowerCase(Locale.ROOT));
            inUse.add(GamePath.parent(layout.repository(entry.name())).toLowerCase(Locale.ROOT));
        }
        inUse.add(GamePath.parent(layout.repository(PackageName.BUILT_IN)).toLowerCase(Locale.ROOT));

        SortedSet<String> doomed = new TreeSet<>();
        Set<String> folders = new TreeSet<>();
        for (Locked old : installed.state().lock().packages()) {
            if (next.lock().get(old.id()) == null) {
                doomed.addAll(List.of(layout.root(old.id()), layout.sums(old.id())));
                folders.add(layout.repository(old.name()));
                if (Difference.isLast(old, next.lock())) {
                    doomed.add(layout.releases(old.name()));
                }
            }
        }
        for (int level = 0; level < 2; level++) {
            Set<String> parents = new TreeSet<>();
            for (String folder : folders) {
                if (!inUse.contains(folder.toLowerCase(Locale.ROOT)) && holdsOnly(folder, doomed)) {
                    doomed.subSet(folder + "/", folder + "/\uFFFF").clear();
                    doomed.add(folder);
                    parents.add(GamePath.parent(folder));
                }
            }
            folders = parents;
        }
        for (String path : doomed) {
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
        for (Map.Entry<String, String> damaged : installed.damaged().entrySet()) {
            String aside = damaged.getKey() + ".damaged";
            for (int nth = 2; disk.exists(aside); nth++) {
                aside = damaged.getKey() + ".damaged-" + nth;
            }
            transaction.write(aside, disk.read(damaged.getKey()));
            warnings.add(damaged.getValue() + " It is set aside as /" + aside + ".");
        }
        if (!installed.isWritten(next.wanted())) {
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

    /** Also stores a package's list of releases. */
    public void storeReleases(PackageName name, JsonValue releases) throws IOException {
        transaction.write(layout.releases(name), releases.toString().getBytes(UTF_8));
    }

    /** What the user must hear before the plan is carried out. */
    public List<String> warnings() {
        return warnings;
    }

    /** Refuses a plan that needs more space than the disk has. */
    public void checkSpace(long quota) throws IOException {
        transaction.checkSpace(quota, incoming);
    }

    /**
     * Carries the plan out. The caller holds the disk's turn.
     *
     * @param toPrepare packages to hand to {@code prepare} once all is in place. If it throws, the change is taken back
     */
    public void apply(List<Locked> toPrepare, Consumer<Locked> prepare) throws IOException {
        if (transaction.isEmpty()) {
            return;
        }
        Transaction.Trial trial = () -> {
            for (Locked entry : toPrepare) {
                Sums before = Sums.of(disk, layout.root(entry.id()));
                prepare.accept(entry);
                recordPrepared(entry.id(), before);
            }
        };
        transaction.commit(toPrepare.isEmpty() ? null : trial);
    }

    /** What a hook did to its package is part of the installation, and no edit of the user's. */
    private void recordPrepared(PackageId id, Sums before) throws IOException {
        Sums recorded = Sums.parse(disk.read(layout.sums(id)));
        Sums.of(disk, layout.root(id)).files.forEach((path, sum) -> {
            if (!sum.equals(before.files.remove(path))) {
                recorded.files.put(path, sum);
            }
        });
        recorded.files.keySet().removeAll(before.files.keySet());
        disk.write(layout.sums(id), recorded.toBytes());
    }
}
