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
 * A folder on the host, made on the first write. Nothing outside it can be reached: a symbolic link works only if it
 * leads to a file inside the folder. Other links, and devices and pipes, look absent and cannot be written through.
 */
@API(status = API.Status.STABLE)
public final class FolderDisk implements Disk {
    private static final Set<OpenOption> NEW_FILE = Set.of(READ, WRITE, CREATE_NEW);

    private final Path root;

    /** While this disk holds the turn: the folders found to be real, so that each is checked once and not per file. */
    private volatile @Nullable Map<String, Path> checked;

    public FolderDisk(Path root) {
        this.root = root.toAbsolutePath();
    }

    /** The folder on the host. */
    public Path root() {
        return root;
    }

    @Override
    public @Nullable Stat stat(String path) throws IOException {
        Path file = spell(path);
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
        try (DirectoryStream<Path> entries = Files.newDirectoryStream(reach(path))) {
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
        Path file = reach(path);
        if (mode == Mode.READ) {
            return Files.newByteChannel(file, READ);
        }
        makeFolders(file.getParent());
        return mode == Mode.CREATE
                ? Files.newByteChannel(file, READ, WRITE, CREATE, TRUNCATE_EXISTING)
                : Files.newByteChannel(file, READ, WRITE, CREATE);
    }

    @Override
    public void makeDir(String path) throws IOException {
        if (checkedFolder(path) == null) {
            makeFolders(reach(path));
        }
    }

    @Override
    public void move(String from, String to) throws IOException {
        Moves.check(this, from, to);
        Path target = reach(to);
        makeFolders(target.getParent());
        Files.move(reach(from), target);
        forget(from);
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
            forget(path);
            deleteTree(file);
        }
    }

    @Override
    public boolean hidesEntries(String folder) throws IOException {
        return isFolder(folder) && HostFiles.count(reach(folder)) > list(folder).size();
    }

    @Override
    public void checkChangeable(String path) throws IOException {
        if (locate(path) == null) {
            String barred = path;
            while (locate(parent(barred)) == null) {
                barred = parent(barred);
            }
            throw new IOException(root + "/" + barred + " is not a plain file or folder. Grin does not write through"
                    + " links: move it away");
        }
        HostFiles.checkWritable(reach(path));
    }

    @Override
    public void replace(String path, byte[] contents) throws IOException {
        Path file = reach(path);
        makeFolders(file.getParent());
        HostFiles.replace(file, contents);
    }

    @Override
    public Closeable takeTurn(Runnable onWait) throws IOException {
        Turn turn = Turn.take(root, onWait);
        checked = new ConcurrentHashMap<>(Map.of("", root));
        return () -> {
            checked = null;
            turn.close();
        };
    }

    @Override
    public String toString() {
        return root.toString();
    }

    /** The short way for a file that is not there yet, which no link can be in the way of. Null if it does not apply. */
    private @Nullable SeekableByteChannel openNew(String path) {
        Path file = path.isEmpty() || checkedFolder(parent(path)) == null ? null : spell(path);
        try {
            return file == null ? null : Files.newByteChannel(file, NEW_FILE);
        } catch (IOException leftToTheLongWay) {
            return null;
        }
    }

    /** A real folder, made if it is missing. Null outside a turn, or if anything is in the way. */
    private @Nullable Path checkedFolder(String path) {
        Map<String, Path> known = checked;
        Path folder = known == null ? null : known.get(path);
        if (known == null || folder != null || checkedFolder(parent(path)) == null) {
            return folder;
        }
        folder = spell(path);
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

    private void forget(String gone) {
        Map<String, Path> known = checked;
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

    private Path reach(String path) throws IOException {
        Path file = locate(path);
        if (file == null) {
            throw new AccessDeniedException(path, null, "not a plain file or folder inside " + root);
        }
        return file;
    }

    /** Where a path is or would be on the host, or null if the way there is barred. */
    private @Nullable Path locate(String path) throws IOException {
        if (path.isEmpty()) {
            if (Files.isRegularFile(root)) {
                throw new NotDirectoryException(root.toString());
            }
            return root;
        }
        Map<String, Path> known = checked;
        Path file = known == null ? null : known.get(path);
        if (file != null) {
            return file;
        }
        file = path.contains("/") && locate(parent(path)) == null ? null : spell(path);
        BasicFileAttributes found = file == null ? null : attributes(file);
        if (known != null && file != null && isRealFolder(found)) {
            known.put(path, file);
        }
        return file != null && isVisible(file, found) ? file : null;
    }

    /** The host's name for a path, without a look at what is there; null if it has none inside the folder. */
    private @Nullable Path spell(String path) {
        if (path.isEmpty()) {
            return root;
        }
        Map<String, Path> known = checked;
        Path folder = known == null ? null : known.get(parent(path));
        folder = folder != null ? folder : spell(parent(path));
        String name = path.substring(path.lastIndexOf('/') + 1);
        try {
            Path file = folder == null || !isPlainName(name) || path.startsWith("/")
                    ? null
                    : HostNames.resolve(folder, name);
            return file != null && file.startsWith(root) ? file : null;
        } catch (InvalidPathException hostCannotSpellIt) {
            return null;
        }
    }

    private static boolean isPlainName(String name) {
        return !name.isEmpty() && !name.equals(".") && !name.equals("..") && !name.equals(Turn.FILE);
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

    /** A Windows junction is a folder and "other" at once. */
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
