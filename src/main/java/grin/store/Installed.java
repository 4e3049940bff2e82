package grin.store;

import com.eclipsesource.json.JsonValue;
import grin.disk.Disk;
import grin.disk.GamePath;
import grin.model.GrinException;
import grin.model.InstallerLine;
import grin.model.Json;
import grin.model.Limits;
import grin.model.Lock;
import grin.model.LockFile;
import grin.model.Locked;
import grin.model.Manifest;
import grin.model.MergeConflicts;
import grin.model.Options;
import grin.model.PackageId;
import grin.model.PackageName;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * A snapshot of the packages that are installed on a computer. The folders on the disk decide what is installed, and
 * the lock only says where each came from. Taking the snapshot writes nothing, and a damaged lock or requirements file
 * gives a warning instead of an error.
 */
@API(status = API.Status.INTERNAL)
public final class Installed {
    private final Disk disk;
    private final Layout layout;
    private final Limits limits;
    private final Lock rom;
    private Map<String, Disk> disksByFolder = Map.of();
    /** Maps the id of each version folder, in any letter case, to its spelling on the disk. */
    private final Map<PackageId, PackageId> folders = new LinkedHashMap<>();

    private final Map<String, String> damaged = new LinkedHashMap<>();
    private final List<GrinException> mergeConflicts = new ArrayList<>();
    private final State state;
    private final Lock present;
    private final @Nullable Wanted recordedRequirements;

    /**
     * Reads the disk, and writes nothing.
     *
     * @param rom the packages that a datapack gives the computer
     */
    public Installed(Disk disk, Layout layout, Limits limits, Lock rom) throws IOException {
        this.rom = rom;
        this.disk = disk;
        this.layout = layout;
        this.limits = limits;
        scan();
        recordedRequirements = read(layout.manifest(), Wanted::read);
        Lock lock = read(layout.lock(), LockFile::read);
        state = new FolderAdoption(this, folders.keySet())
                .reconcile(
                        recordedRequirements,
                        lock == null ? Lock.EMPTY : lock.respell(id -> folders.getOrDefault(id, id)));
        List<Locked> onDisk = new ArrayList<>(state.lock().packages());
        present = onDisk.removeIf(entry -> !has(entry.id()))
                ? new Lock(state.lock().requires(), onDisk)
                : state.lock();
    }

    private void scan() throws IOException {
        for (String user : subfolders(layout.packages())) {
            for (String repo : subfolders(layout.packages() + "/" + user)) {
                PackageName name = PackageName.tryParse(user + "/" + repo);
                if (name == null || name.isBuiltIn()) {
                    continue;
                }
                for (String folder : subfolders(layout.repository(name))) {
                    PackageId id = new PackageId(name, folder);
                    folders.putIfAbsent(id, id);
                }
            }
        }
    }

    private List<String> subfolders(String folder) throws IOException {
        List<String> names = new ArrayList<>();
        for (String name : disk.isFolder(folder) ? disk.list(folder) : List.<String>of()) {
            if (!name.startsWith(".")
                    && !name.isBlank()
                    && !name.contains("\\")
                    && disk.isFolder(folder + "/" + name)) {
                names.add(name);
            }
        }
        return names;
    }

    private <T> @Nullable T read(String path, BiFunction<JsonValue, String, T> reader) throws IOException {
        if (!disk.isFile(path)) {
            return null;
        }
        try {
            return reader.apply(Json.parse(disk.read(path), "/" + path, limits), "/" + path);
        } catch (GrinException e) {
            if (e.kind() == GrinException.Kind.CONFLICT) {
                throw e;
            }
            GrinException conflict = MergeConflicts.in(disk.read(path), "/" + path);
            if (conflict != null) {
                mergeConflicts.add(conflict);
            } else {
                damaged.put(path, e.getMessage());
            }
            return null;
        }
    }

    /**
     * Returns the requirements and the lock. They include adopted folders, and locked packages whose folder is missing.
     */
    public State state() {
        return state;
    }

    /** Returns the lock with only the packages whose folders exist. */
    public Lock present() {
        return present;
    }

    /** The lock with the ROM's packages too, since those can meet requirements. */
    public Lock lockWithRom() {
        if (rom.packages().isEmpty()) {
            return state.lock();
        }
        List<Locked> all = new ArrayList<>(rom.packages());
        all.addAll(state.lock().packages());
        return new Lock(state.lock().requires(), all);
    }

    /** Whether the ROM supplies exactly this package, and no folder on the disk overrides it. */
    public boolean isInRom(Locked entry) {
        Locked copy = rom.get(entry.id());
        return copy != null && !has(entry.id()) && Difference.hasSameFiles(copy, entry);
    }

    public boolean has(PackageId id) {
        return folders.containsKey(id);
    }

    /** Whether the computer's {@code grin.json} already holds these requirements, so its formatting can be kept. */
    boolean matchesManifestFile(Wanted wanted) {
        return recordedRequirements != null && recordedRequirements.toJson().equals(wanted.toJson());
    }

    /** Returns the paths of Grin's own files that could not be parsed and were ignored, each with the reason. */
    public Map<String, String> damagedFiles() {
        return damaged;
    }

    /** Returns the warnings about damaged files, for a command that changes nothing. */
    public List<String> warnings() {
        List<String> warnings = new ArrayList<>();
        for (String reason : damaged.values()) {
            warnings.add(reason + " Grin goes by the folders, and the next change sets the file aside.");
        }
        mergeConflicts.forEach(conflict -> warnings.add(conflict.getMessage()));
        return warnings;
    }

    /** Fails if the lock or the requirements hold a merge conflict, because a change would overwrite both its sides. */
    public void requireNoMergeConflict() {
        if (!mergeConflicts.isEmpty()) {
            throw mergeConflicts.get(0);
        }
    }

    /** Whether a package is an installer whose script is in place, and has not been run. */
    public boolean isWaitingInstaller(Locked entry) throws IOException {
        return InstallerLine.isHeldBy(entry.source())
                && disk.exists(layout.root(entry.id()) + "/" + InstallerLine.SCRIPT);
    }

    /** The state before the last change, or null if there was none. */
    public @Nullable State previous() throws IOException {
        UndoRecord record = undoRecord();
        return record == null ? null : record.state();
    }

    /** The record of the last change, or null if there was none. */
    public @Nullable UndoRecord undoRecord() throws IOException {
        String file = "/" + layout.undo();
        return disk.isFile(layout.undo())
                ? UndoRecord.read(Json.parse(disk.read(layout.undo()), file, limits), file)
                : null;
    }

    /** The folder that the user's files were last moved to from this package, if there is one. */
    public @Nullable String lastSaved(PackageId id) throws IOException {
        int nth = lastSavedNumber(id);
        return nth == 0 ? null : layout.saved(id, nth);
    }

    /** Returns the highest number among a package's saved folders, or 0. The user may have deleted lower ones. */
    int lastSavedNumber(PackageId id) throws IOException {
        String first = layout.saved(id, 1);
        String prefix = id.folder() + "-";
        int last = disk.exists(first) ? 1 : 0;
        for (String name : subfolders(GamePath.parent(first))) {
            if (name.startsWith(prefix) && name.substring(prefix.length()).matches("[1-9]\\d{0,8}")) {
                last = Math.max(last, Integer.parseInt(name.substring(prefix.length())));
            }
        }
        return last;
    }

    public PackageFolder folder(Locked entry) {
        PackageFolder folder = folder(layout.root(entry.id()), entry.options()).withLayout(entry.layout());
        boolean hasRecord = entry.at() != null || InstallerLine.isHeldBy(entry.source());
        return hasRecord ? folder.placedAt(layout.top(entry), placedOrEmpty(entry.id())) : folder;
    }

    private PlacedRecord placedOrEmpty(PackageId id) {
        try {
            return PlacedRecord.read(disk, layout, id);
        } catch (IOException unreadable) {
            return new PlacedRecord();
        }
    }

    /** Maps each file that {@code --at} placed to its package. */
    public Map<String, PackageId> ownersOfPlacedFiles() {
        Map<String, PackageId> owners = new HashMap<>();
        for (Locked entry : present.packages()) {
            if (entry.at() != null) {
                placedOrEmpty(entry.id()).files.keySet().forEach(path -> owners.put(path, entry.id()));
            }
        }
        return owners;
    }

    /** Reads any folder of the disk as a package. */
    public PackageFolder folder(String root, Options options) {
        return new PackageFolder(disksByFolder.getOrDefault(root, disk), root, options, limits);
    }

    /** Makes this snapshot read the given package folders from other disks, under the same paths, and returns it. */
    public Installed showing(Map<String, Disk> byFolder) {
        disksByFolder = byFolder;
        return this;
    }

    Manifest manifestOrEmpty(PackageId id) {
        return folder(layout.root(id), Options.NONE).manifestOrEmpty();
    }

    /**
     * Gives a lock's ids the letter case that the folders on the disk have, and each name a single spelling. Otherwise
     * Grin could see two folders where a disk that ignores letter case has one.
     */
    public Lock respell(Lock lock) {
        Map<PackageName, PackageName> names = new HashMap<>();
        for (PackageId id : folders.keySet()) {
            names.putIfAbsent(id.name(), id.name());
        }
        return lock.respell(id ->
                folders.getOrDefault(id, new PackageId(names.computeIfAbsent(id.name(), name -> name), id.folder())));
    }

    public Disk disk() {
        return disk;
    }

    public Layout layout() {
        return layout;
    }
}
