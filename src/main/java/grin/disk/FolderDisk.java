package grin.disk;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;
import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.CREATE_NEW;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.TRUNCATE_EXISTING;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.Closeable;
import java.io.IOException;
import java.nio.channels.SeekableByteChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.NoSuchFileException;
import java.nio.file.NotDirectoryException;
import java.nio.file.OpenOption;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * A disk stored in a folder on the host, which is created on the first write. Nothing outside the folder can be
 * reached. A symbolic link works only if it leads to a file inside the folder; other links, devices and pipes appear
 * absent and cannot be written through.
 */
@API(status = API.Status.STABLE)
public final class FolderDisk implements Disk {
    private static final Set<OpenOption> NEW_FILE = Set.of(READ, WRITE, CREATE_NEW);

    private final Path root;

    /**
     * Caches the folders known not to be links, so that each is checked once. It is null unless the folder lock is
     * held.
     */
    private volatile @Nullable Map<String, Path> verifiedFolders;

    public FolderDisk(Path root) {
        this.root = root.toAbsolutePath();
    }

    /** The folder on the host. */
    public Path root() {
        return root;
    }

    @Override
    public @Nullable Stat stat(String path) throws IOException {
        Path file = toHostPath(path);
        // Asked first, because it is the one way to learn that a path is absent without an exception.
        if (file == null || !Files.exists(file) || locate(parent(path)) == null) {
            return path.isEmpty() ? new Stat(true, 0, 0, 0) : null;
        }
        try {
            BasicFileAttributes found = attributes(file);
            if (found == null || !(found.isRegularFile() || isRealFolder(found))) {
                if (!path.isEmpty() && !isVisible(file, found)) {
                    return null;
                }
                found = Files.readAttributes(file, BasicFileAttributes.class);
            }
            return new Stat(
                    found.isDirectory(),
                    found.isDirectory() ? 0 : found.size(),
                    found.creationTime().toMillis(),
                    found.lastModifiedTime().toMillis());
        } catch (NoSuchFileException deletedMeanwhile) {
            return null;
        }
    }

    @Override
    public List<String> list(String path) throws IOException {
        List<String> names = new ArrayList<>();
        try (DirectoryStream<Path> entries = Files.newDirectoryStream(locateOrRefuse(path))) {
            for (Path entry : entries) {
                String name = HostNames.nameOf(entry);
                if (isPlainName(name) && isVisible(entry, attributes(entry))) {
                    names.add(name);
                }
            }
        } catch (NoSuchFileException e) {
            if (!path.isEmpty()) {
                throw e;
            }
        }
        Collections.sort(names);
        return names;
    }

    @Override
    public SeekableByteChannel open(String path, Mode mode) throws IOException {
        SeekableByteChannel fresh = mode == Mode.READ ? null : openNew(path);
        if (fresh != null) {
            return fresh;
        }
        if (isFolder(path)) {
            throw new IOException(path + " is a folder");
        }
        Path file = locateOrRefuse(path);
        if (mode == Mode.READ) {
            return Files.newByteChannel(file, READ);
        }
        makeFolders(file.getParent());
        return WriteFailures.naming(
                file,
                mode == Mode.CREATE
                        ? Files.newByteChannel(file, READ, WRITE, CREATE, TRUNCATE_EXISTING)
                        : Files.newByteChannel(file, READ, WRITE, CREATE));
    }

    @Override
    public void makeDir(String path) throws IOException {
        if (verifiedFolder(path) == null) {
            makeFolders(locateOrRefuse(path));
        }
    }

    @Override
    public void move(String from, String to) throws IOException {
        MovePreconditions.check(this, from, to);
        Path target = locateOrRefuse(to);
        makeFolders(target.getParent());
        Files.move(locateOrRefuse(from), target);
        forgetVerified(from);
    }

    @Override
    public void delete(String path) throws IOException {
        if (path.isEmpty()) {
            for (String name : list(path)) {
                delete(name);
            }
            return;
        }
        Path file = locate(path);
        if (file != null && Files.exists(file, NOFOLLOW_LINKS)) {
            forgetVerified(path);
            deleteTree(file);
        }
    }

    @Override
    public boolean hidesEntries(String folder) throws IOException {
        return isFolder(folder)
                && HostFiles.count(locateOrRefuse(folder)) > list(folder).size();
    }

    @Override
    public void checkChangeable(String path) throws IOException {
        if (locate(path) == null) {
            String blocked = path;
            while (locate(parent(blocked)) == null) {
                blocked = parent(blocked);
            }
            throw new IOException(root + "/" + blocked + " is not a plain file or folder. Grin does not write through"
                    + " links: move it away");
        }
        HostFiles.checkWritable(locateOrRefuse(path));
    }

    @Override
    public void replace(String path, byte[] contents) throws IOException {
        Path file = locateOrRefuse(path);
        makeFolders(file.getParent());
        HostFiles.replace(file, contents);
    }

    @Override
    public Closeable takeTurn(Runnable onWait) throws IOException {
        FolderLock lock = FolderLock.acquire(root, onWait);
        verifiedFolders = new ConcurrentHashMap<>(Map.of("", root));
        return () -> {
            verifiedFolders = null;
            lock.close();
        };
    }

    @Override
    public String toString() {
        return root.toString();
    }

    /**
     * The fast path for creating a file in a verified folder, where no link can interfere. Returns null if it does not
     * apply.
     */
    private @Nullable SeekableByteChannel openNew(String path) {
        Path file = path.isEmpty() || verifiedFolder(parent(path)) == null ? null : toHostPath(path);
        try {
            return file == null ? null : WriteFailures.naming(file, Files.newByteChannel(file, NEW_FILE));
        } catch (IOException handledBySlowPath) {
            return null;
        }
    }

    /**
     * Returns a real folder, creating it if needed. Returns null if the folder lock is not held or something is in the
     * way.
     */
    private @Nullable Path verifiedFolder(String path) {
        Map<String, Path> known = verifiedFolders;
        Path folder = known == null ? null : known.get(path);
        if (known == null || folder != null || verifiedFolder(parent(path)) == null) {
            return folder;
        }
        folder = toHostPath(path);
        if (folder == null) {
            return null;
        }
        try {
            Files.createDirectory(folder);
        } catch (IOException mayExist) {
            if (!isRealFolder(attributes(folder))) {
                return null;
            }
        }
        known.put(path, folder);
        return folder;
    }

    private void forgetVerified(String gone) {
        Map<String, Path> known = verifiedFolders;
        if (known != null) {
            known.keySet().removeIf(inner -> GamePath.contains(gone, inner));
        }
    }

    private static String parent(String path) {
        return path.substring(0, Math.max(path.lastIndexOf('/'), 0));
    }

    private static void makeFolders(@Nullable Path folder) throws IOException {
        if (folder != null && !Files.isDirectory(folder)) {
            Files.createDirectories(folder);
        }
    }

    private static void deleteTree(Path file) throws IOException {
        if (isRealFolder(attributes(file))) {
            try (DirectoryStream<Path> entries = Files.newDirectoryStream(file)) {
                for (Path entry : entries) {
                    deleteTree(entry);
                }
            }
        }
        Files.deleteIfExists(file);
    }

    private Path locateOrRefuse(String path) throws IOException {
        Path file = locate(path);
        if (file == null) {
            throw new AccessDeniedException(path, null, "not a plain file or folder inside " + root);
        }
        return file;
    }

    /** Returns the host path for a path, or null if a link or a special file blocks the way to it. */
    private @Nullable Path locate(String path) throws IOException {
        if (path.isEmpty()) {
            if (Files.isRegularFile(root)) {
                throw new NotDirectoryException(root.toString());
            }
            return root;
        }
        Map<String, Path> known = verifiedFolders;
        Path file = known == null ? null : known.get(path);
        if (file != null) {
            return file;
        }
        file = path.contains("/") && locate(parent(path)) == null ? null : toHostPath(path);
        BasicFileAttributes found = file == null ? null : attributes(file);
        if (known != null && file != null && isRealFolder(found)) {
            known.put(path, file);
        }
        return file != null && isVisible(file, found) ? file : null;
    }

    /** Converts a path without looking at the disk. Returns null if the host cannot name it inside the folder. */
    private @Nullable Path toHostPath(String path) {
        if (path.isEmpty()) {
            return root;
        }
        Map<String, Path> known = verifiedFolders;
        Path folder = known == null ? null : known.get(parent(path));
        folder = folder != null ? folder : toHostPath(parent(path));
        String name = path.substring(path.lastIndexOf('/') + 1);
        try {
            Path file = folder == null || !isPlainName(name) || path.startsWith("/")
                    ? null
                    : HostNames.resolve(folder, name);
            return file != null && file.startsWith(root) ? file : null;
        } catch (InvalidPathException invalidOnHost) {
            return null;
        }
    }

    private static boolean isPlainName(String name) {
        return !name.isEmpty() && !name.equals(".") && !name.equals("..") && !name.equals(FolderLock.FILE);
    }

    /** Whether the entry is absent, or is something that the computer may use. */
    private boolean isVisible(Path file, @Nullable BasicFileAttributes found) {
        if (found == null || found.isRegularFile() || isRealFolder(found)) {
            return true;
        }
        try {
            return Files.isRegularFile(file) && file.toRealPath().startsWith(root.toRealPath());
        } catch (IOException e) {
            return false;
        }
    }

    /** Whether this is a folder and not a link. A Windows junction reports itself as both a folder and "other". */
    private static boolean isRealFolder(@Nullable BasicFileAttributes found) {
        return found != null && found.isDirectory() && !found.isOther();
    }

    private static @Nullable BasicFileAttributes attributes(Path file) {
        try {
            return Files.readAttributes(file, BasicFileAttributes.class, NOFOLLOW_LINKS);
        } catch (IOException absent) {
            return null;
        }
    }
}
