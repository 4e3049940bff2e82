package grin.disk;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;
import static java.nio.file.StandardOpenOption.CREATE;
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
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A folder on the host, made on the first write. Nothing outside it can be reached: a symbolic link works only if it
 * leads to a file inside the folder. Other links, and devices and pipes, look absent and cannot be written through.
 */
public final class FolderDisk implements Disk {
    private final Path root;

    public FolderDisk(Path root) {
        this.root = root.toAbsolutePath();
    }

    /** The folder on the host. */
    public Path root() {
        return root;
    }

    @Override
    public @Nullable Stat stat(String path) throws IOException {
        Path file = locate(path);
        if (file == null || !Files.exists(file)) {
            return path.isEmpty() ? new Stat(true, 0, 0, 0) : null;
        }
        try {
            BasicFileAttributes found = Files.readAttributes(file, BasicFileAttributes.class);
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
                if (isPlainName(name) && isVisible(entry)) {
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
        makeFolders(reach(path));
    }

    @Override
    public void move(String from, String to) throws IOException {
        Moves.check(this, from, to);
        Path target = reach(to);
        makeFolders(target.getParent());
        Files.move(reach(from), target);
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
            deleteTree(file);
        }
    }

    @Override
    public Closeable takeTurn(Runnable onWait) throws IOException {
        return Turn.take(root, onWait);
    }

    @Override
    public String toString() {
        return root.toString();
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
        Path file = root;
        try {
            for (String name : GamePath.segments(path)) {
                if (!isPlainName(name)) {
                    return null;
                }
                file = HostNames.resolve(file, name);
                if (!file.startsWith(root) || !isVisible(file)) {
                    return null;
                }
            }
        } catch (InvalidPathException hostCannotSpellIt) {
            return null;
        }
        if (path.isEmpty() && Files.isRegularFile(root)) {
            throw new NotDirectoryException(root.toString());
        }
        return file;
    }

    private static boolean isPlainName(String name) {
        return !name.isEmpty() && !name.equals(".") && !name.equals("..") && !name.equals(Turn.FILE);
    }

    /** Whether the entry is absent, or is something that the computer may use. */
    private boolean isVisible(Path file) {
        BasicFileAttributes found = attributes(file);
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
