package grin.store;

import grin.archive.Tree;
import grin.disk.Disk;
import grin.disk.GamePath;
import grin.model.Glob;
import grin.model.GrinException;
import grin.model.Lock;
import grin.model.Locked;
import grin.model.Manifest;
import grin.model.PackageId;
import grin.model.Text;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Consumer;

/**
 * Plans what a change does outside {@code grin/packages}: it takes back the files of the packages that leave, and places
 * those of the packages that arrive with {@code --at}. A user's file that is in the way is stored with the package's
 * record, and stays there through upgrades for as long as the package needs its path.
 *
 * <p>Call {@link #takeBack} for each package that leaves, then {@link #place} for each that arrives, then {@link #finish}.
 */
final class Placement {
    /** The file or folder that the game runs at boot. */
    private static final String STARTUP = GamePath.parent(RuntimeFiles.STARTUP);

    /** A package that arrives, with its new record and its files by their paths on the disk. */
    private record Arrival(Locked entry, PlacedRecord record, Map<String, Tree.File> files) {}

    private final Installed installed;
    private final Disk disk;
    private final Layout layout;
    private final Transaction transaction;
    private final PlannedMoves moves;
    private final PathOwners staying = new PathOwners();
    private final PathOwners arriving = new PathOwners();
    /** The folders that any package made. Each package with files in one lists it, so the last to leave removes it. */
    private final Set<String> madeFolders = new HashSet<>();

    private final List<PlacedRemoval> removals = new ArrayList<>();
    private final Map<PackageId, Arrival> arrivals = new LinkedHashMap<>();

    /** Reads the records of the packages of the new lock that the change leaves as they are. */
    Placement(Installed installed, Transaction transaction, Lock next, Difference difference) throws IOException {
        this.installed = installed;
        this.disk = installed.disk();
        this.layout = installed.layout();
        this.transaction = transaction;
        this.moves = transaction.moves();
        Lock added = new Lock(List.of(), difference.added());
        for (Locked entry : next.packages()) {
            if (added.get(entry.id()) == null) {
                PlacedRecord record = PlacedRecord.read(disk, layout, entry.id());
                record.files.keySet().forEach(path -> staying.add(path, entry));
                madeFolders.addAll(record.folders);
            }
        }
    }

    /**
     * Plans to take back what a package placed, if anything.
     *
     * @param keep the files whose edits go on into the version that replaces it
     * @param shipped the paths of that version's files
     * @return the files to carry, as a map from the path in the package to the current path on the disk
     */
    Map<String, String> takeBack(Locked outgoing, List<Glob> keep, List<String> shipped) throws IOException {
        if (!disk.isFolder(layout.placed(outgoing.id()))) {
            return Map.of();
        }
        PlacedRemoval removal = new PlacedRemoval(installed, outgoing, moves);
        removals.add(removal);
        madeFolders.addAll(removal.record.folders);
        return removal.removeFiles(keep, shipped, staying);
    }

    /**
     * Claims the paths of a package that has {@code --at}, or refuses them. Its manifest is not placed, because it stays
     * in the package's own folder.
     *
     * @param carried the user's files that go over the package's
     */
    void place(Locked entry, Tree shipped, Tree carried) throws IOException {
        String at = layout.top(entry);
        Arrival arrival = new Arrival(entry, new PlacedRecord(), new TreeMap<>());
        arrival.record().at = at;
        for (Tree.File file : shipped.with(carried).files()) {
            if (!file.path().equals(Manifest.FILE)) {
                String path = GamePath.child(at, file.path());
                requireOwnable(entry, path, file.path());
                arrival.files().put(path, file);
                Tree.File asShipped = shipped.find(file.path());
                if (asShipped != null) {
                    arrival.record().files.put(path, PlacedRecord.checksum(asShipped.open()));
                }
            }
        }
        arrival.files().keySet().forEach(path -> arriving.add(path, entry));
        arrivals.put(entry.id(), arrival);
    }

    private void requireOwnable(Locked entry, String path, String name) {
        String refusal = entry + " cannot be put at " + entry.at() + ": /" + Text.fromBytes(path) + " belongs to ";
        String advice = ". Choose another folder with --at, or leave the file out with --ignore \""
                + Text.fromBytes(name) + "\".";
        if (!PlacedRecord.mayOwn(layout, path)) {
            throw new GrinException(GrinException.Kind.REFUSED, refusal + "the ROM or to Grin" + advice);
        }
        for (PathOwners owners : List.of(staying, arriving)) {
            Locked owner = owners.overlapping(path);
            if (owner != null) {
                throw new GrinException(GrinException.Kind.CONFLICT, refusal + owner + advice);
            }
        }
    }

    /** Plans the rest, now that every package's files are known. */
    void finish(Consumer<String> notes, Consumer<String> warnings) throws IOException {
        removeEmptiedFolders();
        for (PlacedRemoval removal : removals) {
            for (PlacedRemoval.Original original : removal.originals()) {
                settle(removal, original);
            }
            removal.report(notes, warnings);
        }
        moves.beginPlacing();
        for (Arrival arrival : arrivals.values()) {
            placeFiles(arrival, notes, warnings);
        }
        if (moves.touches(STARTUP)) {
            transaction.cancelWrite(RuntimeFiles.STARTUP);
        }
        Disk.Stat startup = moves.stat(STARTUP);
        if (startup != null && !startup.folder() && staying.overlapping(STARTUP) == null) {
            warnings.accept(RuntimeFiles.STARTUP_FILE_WARNING);
        }
    }

    private void removeEmptiedFolders() throws IOException {
        TreeSet<String> folders = new TreeSet<>();
        removals.forEach(removal -> folders.addAll(removal.record.folders));
        for (String folder : folders.descendingSet()) {
            boolean isEmptied = disk.isFolder(folder) && !disk.hidesEntries(folder);
            for (String name : isEmptied ? disk.list(folder) : List.<String>of()) {
                isEmptied &= moves.stat(folder + "/" + name) == null;
            }
            if (isEmptied) {
                moves.discard(folder);
            }
        }
    }

    /** Hands an original on to the arriving package that needs its path, or else brings it back. */
    private void settle(PlacedRemoval removal, PlacedRemoval.Original original) throws IOException {
        Locked owner = arriving.overlapping(original.path());
        if (owner == null) {
            removal.bringBack(original, staying);
            return;
        }
        Arrival heir = Objects.requireNonNull(arrivals.get(owner.id()));
        if (owner.id().equals(removal.entry.id())) {
            heir.record().displaced.put(original.number(), original.path());
        } else {
            moves.moveAway(original.storedAt(), recordDisplaced(heir, original.path()));
        }
    }

    /** Adds a displaced path to a record, and returns the unused path at which to store it. */
    private String recordDisplaced(Arrival arrival, String path) throws IOException {
        Map<Integer, String> displaced = arrival.record().displaced;
        PackageId id = arrival.entry().id();
        int number = displaced.size() + 1;
        while (displaced.containsKey(number) || disk.exists(PlacedRecord.originalPath(layout, id, number))) {
            number++;
        }
        displaced.put(number, path);
        return PlacedRecord.originalPath(layout, id, number);
    }

    private void placeFiles(Arrival arrival, Consumer<String> notes, Consumer<String> warnings) throws IOException {
        Locked entry = arrival.entry();
        List<String> displaced = new ArrayList<>();
        for (Map.Entry<String, Tree.File> file : arrival.files().entrySet()) {
            String path = file.getKey();
            String top = null;
            for (String folder : FileSizes.parents(path)) {
                Disk.Stat stat = moves.stat(folder);
                boolean isNew = stat == null || !stat.folder();
                if (isNew || madeFolders.contains(folder)) {
                    arrival.record().folders.add(folder);
                }
                // Grin's boot file may be written first, so a startup folder that is missing is not moved in whole.
                if (isNew && top == null && (disk.exists(folder) || !folder.equalsIgnoreCase(STARTUP))) {
                    top = folder;
                }
            }
            top = top == null ? path : top;
            if (top.equals(path) && path.equals(STARTUP)) {
                displaceStartup(arrival, displaced, notes);
            } else if (moves.stat(top) != null) {
                moves.moveAway(top, recordDisplaced(arrival, top));
                displaced.add("/" + top);
            }
            moves.addFile(top, path, file.getValue());
        }
        transaction.write(
                PlacedRecord.path(layout, entry.id()), arrival.record().toBytes());
        if (!displaced.isEmpty()) {
            warnings.accept(entry + " takes the place of " + Text.fromBytes(Text.joinAtMost(displaced, 5))
                    + ". What was there is saved, and comes back when the package is removed.");
        }
    }

    /**
     * Makes way for a file called {@code startup}. The folder of that name is stored with Grin's boot file in it, even on
     * a computer that has neither yet, so that Grin boots again once the package is removed.
     */
    private void displaceStartup(Arrival arrival, List<String> displaced, Consumer<String> notes) throws IOException {
        notes.accept(arrival.entry() + " has a file called /startup, so the game no longer starts Grin at boot."
                + " To start it, run /grin/bin/grin-startup.lua");
        Disk.Stat stat = moves.stat(STARTUP);
        if (stat == null && arrival.record().displaced.containsValue(STARTUP)) {
            return;
        }
        String stored = recordDisplaced(arrival, STARTUP);
        String bootFile = GamePath.name(RuntimeFiles.STARTUP);
        if (stat != null) {
            moves.moveAway(STARTUP, stored);
            if (!stat.folder() || !List.of(bootFile).containsAll(disk.list(STARTUP))) {
                displaced.add("/" + STARTUP);
            }
        }
        if (stat == null || (stat.folder() && !disk.exists(RuntimeFiles.STARTUP))) {
            String path = stored + "/" + bootFile;
            Tree boot = Tree.of(Map.of(path, RuntimeFiles.IMAGE.read(RuntimeFiles.STARTUP)));
            moves.addFile(stat == null ? stored : path, path, boot.files().get(0));
        }
    }
}
