package grin.disk;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.channels.Channels;
import java.nio.channels.SeekableByteChannel;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalLong;
import java.util.SortedSet;
import java.util.TreeSet;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * Disks mounted into one tree, as a computer sees them: paths are cleaned by the game's rules, writes are held to the
 * quota, and what the game refuses is a {@link GameFileException}. Any other exception comes from the host.
 */
@API(status = API.Status.INTERNAL)
public final class FileSystem {
    /** The modes of {@code fs.open}. */
    public enum Access {
        READ,
        WRITE,
        APPEND,
        /** Reading and writing a file that exists. */
        UPDATE
    }

    private static final int DEEPEST_COPY = 128;

    /** The game leaves this to its host. Here it also bounds the depth of a disk in memory. */
    private static final int LONGEST_PATH = 4096;

    private static final String DENIED = "Access denied";
    private static final String MISSING = "No such file";
    private static final String EXISTS = "File exists";

    private final List<Drive> drives = new ArrayList<>();
    private final OpenFiles openFiles = new OpenFiles();

    public FileSystem(Disk root, long quota) {
        drives.add(new Drive("", "hdd", root, true, quota));
    }

    /**
     * Shows a disk, read-only, at a path. It hides whatever was there, and missing parents appear as folders.
     *
     * @param label what {@code fs.getDrive} answers
     */
    public synchronized void mount(String path, String label, Disk disk) {
        String location = GamePath.clean(path);
        if (location.isEmpty() || GamePath.escapes(location)) {
            throw new IllegalArgumentException("cannot mount at '" + path + "'");
        }
        unmount(location);
        drives.add(new Drive(location, label, disk, false, 0));
    }

    public synchronized void unmount(String path) {
        String location = GamePath.clean(path);
        drives.removeIf(drive -> !drive.writable && drive.location.equalsIgnoreCase(location));
    }

    /** Counts the used space afresh, after something else has changed the root disk. */
    public synchronized void recount() {
        drives.get(0).recount();
    }

    public synchronized void closeFiles() {
        openFiles.closeAll();
    }

    /** What is at a path, or null if nothing is. */
    public synchronized Disk.@Nullable Stat stat(String rawPath) throws IOException {
        String path = GamePath.clean(rawPath);
        if (GamePath.escapes(path)) {
            return null;
        }
        Drive drive = driveOf(path);
        Disk.Stat stat = drive.disk.stat(drive.local(path));
        boolean folder = stat != null && stat.folder();
        return folder || mountsIn(path).isEmpty() ? stat : new Disk.Stat(true, 0, 0, 0);
    }

    /** What is at a path, which must exist. */
    public Disk.Stat existing(String rawPath) throws IOException {
        String path = valid(rawPath);
        Disk.Stat stat = stat(path);
        if (stat == null) {
            throw new GameFileException(path, MISSING);
        }
        return stat;
    }

    public synchronized List<String> list(String rawPath) throws IOException {
        String path = valid(rawPath);
        if (!existing(path).folder()) {
            throw new GameFileException(path, "Not a directory");
        }
        Drive drive = driveOf(path);
        SortedSet<String> names = mountsIn(path);
        if (drive.disk.isFolder(drive.local(path))) {
            names.addAll(drive.disk.list(drive.local(path)));
        }
        return new ArrayList<>(names);
    }

    public synchronized boolean isReadOnly(String rawPath) {
        String path = GamePath.clean(rawPath);
        return !GamePath.escapes(path) && !driveOf(path).writable;
    }

    public synchronized String driveLabel(String rawPath) throws IOException {
        return driveOf(valid(rawPath)).label;
    }

    public synchronized long freeSpace(String rawPath) throws IOException {
        return driveOf(valid(rawPath)).free();
    }

    /** The capacity of the drive that holds a path; a read-only drive has none. */
    public synchronized OptionalLong capacity(String rawPath) throws IOException {
        Drive drive = driveOf(valid(rawPath));
        return drive.writable ? OptionalLong.of(drive.capacity) : OptionalLong.empty();
    }

    public synchronized void makeDir(String rawPath) throws IOException {
        String path = valid(rawPath);
        Drive drive = writable(path);
        if (drive.disk.isFile(path)) {
            throw new GameFileException(path, EXISTS);
        }
        reserve(drive, path, drive.costToCreate(path));
        change(drive, path, () -> drive.disk.makeDir(path));
    }

    public synchronized void delete(String rawPath) throws IOException {
        String path = valid(rawPath);
        Drive drive = writable(path);
        if (path.isEmpty()) {
            throw new GameFileException(path, DENIED);
        }
        long freed = Quota.usage(drive.disk, path);
        change(drive, path, () -> drive.disk.delete(path));
        drive.release(freed);
    }

    public synchronized void move(String rawFrom, String rawTo) throws IOException {
        String from = valid(rawFrom);
        String to = valid(rawTo);
        if (isReadOnly(from) || isReadOnly(to)) {
            throw new GameFileException(DENIED);
        }
        if (stat(from) == null) {
            throw new GameFileException(MISSING);
        }
        if (stat(to) != null) {
            throw new GameFileException(EXISTS);
        }
        if (GamePath.contains(from, to)) {
            throw new GameFileException("Can't move a directory inside itself");
        }
        if (!mountsIn(from).isEmpty()) {
            throw new GameFileException(DENIED);
        }
        Drive drive = driveOf(to);
        reserve(drive, to, drive.costToCreate(GamePath.parent(to)));
        change(drive, to, () -> drive.disk.move(from, to));
    }

    public synchronized void copy(String rawFrom, String rawTo) throws IOException {
        String from = valid(rawFrom);
        String to = valid(rawTo);
        writable(to);
        existing(from);
        if (stat(to) != null) {
            throw new GameFileException(to, EXISTS);
        }
        if (GamePath.contains(from, to)) {
            throw new GameFileException(from, "Can't copy a directory inside itself");
        }
        copyTree(from, to, 0);
    }

    public synchronized SeekableByteChannel open(String rawPath, Access access) throws IOException {
        String path = valid(rawPath);
        openFiles.checkRoom();
        Drive drive = access == Access.READ ? driveOf(path) : writable(path);
        Disk.Stat stat = access == Access.READ || access == Access.UPDATE ? existing(path) : stat(path);
        if (stat != null && stat.folder()) {
            boolean creating = access == Access.WRITE || access == Access.APPEND;
            throw new GameFileException(path, creating ? "Cannot write to directory" : "Not a file");
        }
        if (stat == null) {
            if (drive.disk.isFile(GamePath.parent(path))) {
                throw new GameFileException(GamePath.parent(path), EXISTS);
            }
            reserve(drive, path, drive.costToCreate(path));
        } else if (access == Access.WRITE) {
            drive.release(Quota.cost(stat.size()) - Quota.ENTRY);
        }
        Disk.Mode mode =
                switch (access) {
                    case READ -> Disk.Mode.READ;
                    case WRITE -> Disk.Mode.CREATE;
                    case APPEND, UPDATE -> Disk.Mode.UPDATE;
                };
        try {
            return openFiles.add(drive.disk.open(drive.local(path), mode), drive, access == Access.APPEND);
        } catch (IOException e) {
            throw hostRefused(drive, path);
        }
    }

    private void copyTree(String from, String to, int depth) throws IOException {
        if (depth >= DEEPEST_COPY) {
            throw new GameFileException("Too many directories to copy");
        }
        if (existing(from).folder()) {
            makeDir(to);
            for (String name : list(from)) {
                copyTree(GamePath.child(from, name), GamePath.child(to, name), depth + 1);
            }
            return;
        }
        try (InputStream in = Channels.newInputStream(open(from, Access.READ));
                OutputStream out = Channels.newOutputStream(open(to, Access.WRITE))) {
            in.transferTo(out);
        }
    }

    private interface Change {
        void make() throws IOException;
    }

    private static void change(Drive drive, String path, Change change) throws GameFileException {
        try {
            change.make();
        } catch (IOException e) {
            throw hostRefused(drive, path);
        }
    }

    /** The host's own message would show its paths to the program. */
    private static GameFileException hostRefused(Drive drive, String path) {
        drive.recount();
        return new GameFileException(path, DENIED);
    }

    private static void reserve(Drive drive, String path, long bytes) throws IOException {
        if (!drive.reserve(bytes)) {
            throw new GameFileException(path, "Out of space");
        }
    }

    private static String valid(String rawPath) throws GameFileException {
        String path = GamePath.clean(rawPath);
        if (GamePath.escapes(path)) {
            throw new GameFileException(path, "Invalid Path");
        }
        return path;
    }

    /** Only the root disk is writable, so its paths are those of the whole tree. */
    private Drive writable(String path) throws GameFileException {
        Drive drive = driveOf(path);
        if (!drive.writable || path.length() > LONGEST_PATH) {
            throw new GameFileException(path, DENIED);
        }
        return drive;
    }

    private Drive driveOf(String path) {
        Drive deepest = drives.get(0);
        for (Drive drive : drives) {
            if (drive.location.length() > deepest.location.length() && GamePath.contains(drive.location, path)) {
                deepest = drive;
            }
        }
        return deepest;
    }

    /** The names in a folder that are, or lead to, a mount. */
    private SortedSet<String> mountsIn(String folder) {
        SortedSet<String> names = new TreeSet<>();
        for (Drive drive : drives) {
            if (drive.location.length() > folder.length() && GamePath.contains(folder, drive.location)) {
                names.add(GamePath.segments(GamePath.relative(folder, drive.location))
                        .get(0));
            }
        }
        return names;
    }
}
