package grin.store;

import grin.disk.Disk;
import grin.disk.GamePath;
import grin.model.Glob;
import grin.model.Locked;
import grin.model.Text;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Consumer;

/**
 * Plans to take back what one package did outside {@code grin/packages}. Its unchanged files go, and what it displaced
 * returns. Whatever of the user's has to make way for that is moved to {@code grin/saved}, so nothing is lost.
 */
final class PlacedRemoval {
    /** A displaced file or folder: where it is stored, and where it belongs. */
    record Original(int number, String storedAt, String path) {}

    final Locked entry;
    final PlacedRecord record;
    private final Disk disk;
    private final Layout layout;
    private final PlannedMoves moves;
    private final String savedFolder;
    private final List<String> saved = new ArrayList<>();
    private final List<String> returned = new ArrayList<>();

    PlacedRemoval(Installed installed, Locked entry, PlannedMoves moves) throws IOException {
        this.entry = entry;
        this.disk = installed.disk();
        this.layout = installed.layout();
        this.moves = moves;
        this.record = PlacedRecord.read(disk, layout, entry.id());
        this.savedFolder = layout.saved(entry.id(), installed.lastSavedNumber(entry.id()) + 1);
    }

    /**
     * Plans to take the package's files away.
     *
     * @param keep the files whose edits go on into the version that replaces the package
     * @param shipped the paths of that version's files, from its top
     * @param staying the files of the packages that stay, which are left alone whatever this record says
     * @return the files to carry, as a map from the path in the package to the current path on the disk
     */
    Map<String, String> removeFiles(List<Glob> keep, List<String> shipped, PathOwners staying) throws IOException {
        Map<String, String> actual = record.checksumsOnDisk(disk);
        String top = Objects.requireNonNullElse(record.at, "");
        for (String name : record.at == null ? List.<String>of() : shipped) {
            // A settings file that the program wrote itself is kept too, when a new version begins to ship it.
            String path = GamePath.child(top, name);
            if (Glob.anyMatches(keep, name) && PlacedRecord.mayOwn(layout, path) && disk.isFile(path)) {
                actual.putIfAbsent(path, "");
            }
        }
        Map<String, String> carried = new TreeMap<>();
        for (Map.Entry<String, String> file : actual.entrySet()) {
            String path = file.getKey();
            String name = record.relative(path);
            boolean isEdited = !file.getValue().equals(record.files.get(path));
            if (staying.overlapping(path) != null || moves.stat(path) == null || (isEdited && record.isShared(path))) {
                continue;
            }
            boolean isCarried = isEdited && Glob.anyMatches(keep, name) && UserFileRescue.fitsAmong(shipped, name);
            if (isCarried) {
                carried.put(name, path);
            }
            // A package that cannot be fetched again is saved whole, so that undo can bring it back.
            if (entry.download() == null || (isEdited && !isCarried)) {
                save(path, name);
            } else {
                moves.discard(path);
            }
        }
        return carried;
    }

    /** Returns what the package displaced, each folder before what is in it. Stored files of unknown origin are saved. */
    List<Original> originals() throws IOException {
        List<Original> originals = new ArrayList<>();
        String folder = layout.placed(entry.id());
        for (String name : disk.list(folder)) {
            String path = name.matches("[1-9]\\d{0,8}") ? record.displaced.get(Integer.parseInt(name)) : null;
            if (path != null) {
                originals.add(new Original(Integer.parseInt(name), folder + "/" + name, path));
            } else if (!List.of(PlacedRecord.FILE, PlacedRecord.NEXT_FILE).contains(name)
                    && name.equals(GamePath.clean(name))) {
                save(folder + "/" + name, "displaced-" + name);
            }
        }
        originals.sort((a, b) -> a.path().compareTo(b.path()));
        return originals;
    }

    /** Plans the return of an original. If its path cannot be freed, the original is saved instead. */
    void bringBack(Original original, PathOwners staying) throws IOException {
        String path = original.path();
        Disk.Stat occupant = moves.stat(path);
        boolean isBlocked = staying.overlapping(path) != null
                || (occupant != null && (!path.equals(moves.source(path)) || record.isShared(path)))
                || (occupant != null && disk.isFolder(path) && UserFileRescue.hasUnmovableEntries(disk, path));
        for (String parent : FileSizes.parents(path)) {
            Disk.Stat stat = moves.stat(parent);
            isBlocked |= stat != null && !stat.folder();
        }
        if (isBlocked) {
            save(original.storedAt(), "displaced-" + original.number() + "/" + path);
            return;
        }
        if (occupant != null && occupant.folder()) {
            for (String name : FileSizes.of(disk, path).keySet()) {
                if (moves.stat(path + "/" + name) != null) {
                    save(path + "/" + name, record.relative(path + "/" + name));
                }
            }
            moves.discard(path);
        } else if (occupant != null) {
            save(path, record.relative(path));
        }
        moves.bringBack(original.storedAt(), path);
        returned.add("/" + path);
    }

    private void save(String path, String name) throws IOException {
        // Files of the package's own folder may be saved in the same place.
        boolean isTaken = disk.exists(layout.root(entry.id()) + "/" + name.split("/", -1)[0]);
        moves.moveAway(path, savedFolder + (isTaken ? "/placed/" : "/") + name);
        saved.add(name);
    }

    void report(Consumer<String> notes, Consumer<String> warnings) {
        if (!returned.isEmpty()) {
            notes.accept(
                    "What " + entry + " displaced comes back: " + Text.fromBytes(Text.joinAtMost(returned, 5)) + ".");
        }
        if (!saved.isEmpty()) {
            warnings.accept(entry + " leaves files that may be yours (" + Text.fromBytes(Text.joinAtMost(saved, 5))
                    + "). They are moved to /" + savedFolder + ".");
        }
    }
}
