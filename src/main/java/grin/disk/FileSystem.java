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
 * The file system that an emulated computer sees, made of a writable root disk, floppies and read-only mounts. It cleans paths by
 * the game's rules and enforces the quota. Whatever the game would refuse causes a {@link GameFileException}, and any
 * other exception comes from the host.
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

    private static final int MAX_COPY_DEPTH = 128;

    /** The game leaves this limit to its host. Here it also bounds the depth of a disk in memory. */
    private static final int MAX_PATH_LENGTH = 4096;

    private static final String DENIED = "Access denied";
    private static final String MISSING = "No such file";
    private static final String EXISTS = "File exists";

    private final List<Mount> mounts = new ArrayList<>();
    private final OpenFiles openFiles = new OpenFiles();

    public FileSystem(Disk root, long quota) {
        mounts.add(new Mount("", "hdd", root, true, quota));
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
        mounts.add(new Mount(location, label, disk, false, 0));
    }

    /** Shows a writable disk at the first of {@code /disk}, {@code /disk2} and so on that is no mount, and returns that. */
    public synchronized String mountFloppy(String label, Disk disk, long capacity) {
        String location = "disk";
        for (int number = 2; mountOf(location).location.equals(location); number++) {
            location = "disk" + number;
        }
        mounts.add(new Mount(location, label, disk, true, capacity));
        return location;
    }

    public synchronized void unmount(String path) {
        String location = GamePath.clean(path);
        mounts.removeIf(mount -> !location.isEmpty() && mount.location.equalsIgnoreCase(location));
    }

    /** Counts the used space afresh, after something else has changed a disk. */
    public synchronized void recount() {
        for (Mount mount : mounts) {
            mount.recount();
        }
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
        Mount mount = mountOf(path);
        Disk.Stat stat = mount.disk.stat(mount.local(path));
        boolean folder = stat != null && stat.folder();
        return folder || mountsIn(path).isEmpty() ? stat : new Disk.Stat(true, 0, 0, 0);
    }

    /** What is at a path, which must exist. */
    public Disk.Stat existing(String rawPath) throws IOException {
        String path = cleanOrRefuse(rawPath);
        Disk.Stat stat = stat(path);
        if (stat == null) {
            throw new GameFileException(path, MISSING);
        }
        return stat;
    }

    public synchronized List<String> list(String rawPath) throws IOException {
        String path = cleanOrRefuse(rawPath);
        if (!existing(path).folder()) {
            throw new GameFileException(path, "Not a directory");
        }
        Mount mount = mountOf(path);
        SortedSet<String> names = mountsIn(path);
        if (mount.disk.isFolder(mount.local(path))) {
            names.addAll(mount.disk.list(mount.local(path)));
        }
        return new ArrayList<>(names);
    }

    public synchronized boolean isReadOnly(String rawPath) {
        String path = GamePath.clean(rawPath);
        return !GamePath.escapes(path) && !mountOf(path).writable;
    }

    public synchronized String driveLabel(String rawPath) throws IOException {
        return mountOf(cleanOrRefuse(rawPath)).label;
    }

    public synchronized long freeSpace(String rawPath) throws IOException {
        return mountOf(cleanOrRefuse(rawPath)).free();
    }

    /** The capacity of the drive that holds a path; a read-only drive has none. */
    public synchronized OptionalLong capacity(String rawPath) throws IOException {
        Mount mount = mountOf(cleanOrRefuse(rawPath));
        return mount.writable ? OptionalLong.of(mount.capacity) : OptionalLong.empty();
    }

    public synchronized void makeDir(String rawPath) throws IOException {
        String path = cleanOrRefuse(rawPath);
        Mount mount = writableMount(path);
        if (mount.disk.isFile(mount.local(path))) {
            throw new GameFileException(path, EXISTS);
        }
        reserve(mount, path, mount.costToCreate(mount.local(path)));
        change(mount, path, () -> mount.disk.makeDir(mount.local(path)));
    }

    public synchronized void delete(String rawPath) throws IOException {
        String path = cleanOrRefuse(rawPath);
        Mount mount = writableMount(path);
        String local = mount.local(path);
        if (local.isEmpty()) {
            throw new GameFileException(path, DENIED);
        }
        long freed = Quota.usage(mount.disk, local);
        change(mount, path, () -> mount.disk.delete(local));
        mount.release(freed);
    }

    public synchronized void move(String rawFrom, String rawTo) throws IOException {
        String from = cleanOrRefuse(rawFrom);
        String to = cleanOrRefuse(rawTo);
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
        if (!mountsIn(from).isEmpty() || mountOf(from).local(from).isEmpty()) {
            throw new GameFileException(DENIED);
        }
        Mount mount = mountOf(to);
        if (!mount.equals(mountOf(from))) {
            copy(from, to);
            delete(from);
            return;
        }
        reserve(mount, to, mount.costToCreate(GamePath.parent(mount.local(to))));
        change(mount, to, () -> mount.disk.move(mount.local(from), mount.local(to)));
    }

    public synchronized void copy(String rawFrom, String rawTo) throws IOException {
        String from = cleanOrRefuse(rawFrom);
        String to = cleanOrRefuse(rawTo);
        writableMount(to);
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
        String path = cleanOrRefuse(rawPath);
        openFiles.checkLimit();
        Mount mount = access == Access.READ ? mountOf(path) : writableMount(path);
        Disk.Stat stat = access == Access.READ || access == Access.UPDATE ? existing(path) : stat(path);
        if (stat != null && stat.folder()) {
            boolean creating = access == Access.WRITE || access == Access.APPEND;
            throw new GameFileException(path, creating ? "Cannot write to directory" : "Not a file");
        }
        if (stat == null) {
            if (mount.disk.isFile(GamePath.parent(mount.local(path)))) {
                throw new GameFileException(GamePath.parent(path), EXISTS);
            }
            reserve(mount, path, mount.costToCreate(mount.local(path)));
        } else if (access == Access.WRITE) {
            mount.release(Quota.cost(stat.size()) - Quota.ENTRY);
        }
        Disk.Mode mode =
                switch (access) {
                    case READ -> Disk.Mode.READ;
                    case WRITE -> Disk.Mode.CREATE;
                    case APPEND, UPDATE -> Disk.Mode.UPDATE;
                };
        try {
            return openFiles.add(mount.disk.open(mount.local(path), mode), mount, access == Access.APPEND);
        } catch (IOException e) {
            throw hostRefused(mount, path);
        }
    }

    private void copyTree(String from, String to, int depth) throws IOException {
        if (depth >= MAX_COPY_DEPTH) {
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

    private static void change(Mount mount, String path, Change change) throws GameFileException {
        try {
            change.make();
        } catch (IOException e) {
            throw hostRefused(mount, path);
        }
    }

    /** Reports a host's failure as "Access denied", because the host's own message would reveal its paths. */
    private static GameFileException hostRefused(Mount mount, String path) {
        mount.recount();
        return new GameFileException(path, DENIED);
    }

    private static void reserve(Mount mount, String path, long bytes) throws IOException {
        if (!mount.reserve(bytes)) {
            throw new GameFileException(path, "Out of space");
        }
    }

    private static String cleanOrRefuse(String rawPath) throws GameFileException {
        String path = GamePath.clean(rawPath);
        if (GamePath.escapes(path)) {
            throw new GameFileException(path, "Invalid Path");
        }
        return path;
    }

    private Mount writableMount(String path) throws GameFileException {
        Mount mount = mountOf(path);
        if (!mount.writable || path.length() > MAX_PATH_LENGTH) {
            throw new GameFileException(path, DENIED);
        }
        return mount;
    }

    private Mount mountOf(String path) {
        Mount deepest = mounts.get(0);
        for (Mount mount : mounts) {
            if (mount.location.length() > deepest.location.length() && GamePath.contains(mount.location, path)) {
                deepest = mount;
            }
        }
        return deepest;
    }

    /** The names in a folder that are, or lead to, a mount. */
    private SortedSet<String> mountsIn(String folder) {
        SortedSet<String> names = new TreeSet<>();
        for (Mount mount : mounts) {
            if (mount.location.length() > folder.length() && GamePath.contains(folder, mount.location)) {
                names.add(GamePath.segments(GamePath.relative(folder, mount.location))
                        .get(0));
            }
        }
        return names;
    }
}
