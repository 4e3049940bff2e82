package grin.disk;

import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.channels.Channels;
import java.nio.channels.SeekableByteChannel;
import java.util.List;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * The storage behind a computer: a tree of files with no quota of its own. A host implements this to let Grin manage
 * its computers. Paths are relative, joined by {@code /}, and already cleaned by the game's rules; the root is the
 * empty string. Implementations may be used from several threads.
 */
@API(status = API.Status.STABLE)
public interface Disk {
    /** What is at a path. Times are milliseconds since the epoch; a folder's size is 0. */
    record Stat(boolean folder, long size, long created, long modified) {}

    /** How a file is opened. */
    enum Mode {
        /** An existing file, for reading. */
        READ,
        /** A new or emptied file, for writing and reading. Missing parents are made. */
        CREATE,
        /** A file that keeps its contents, for writing and reading. It and its parents are made if missing. */
        UPDATE
    }

    /** What is at the path, or null if nothing is. */
    @Nullable
    Stat stat(String path) throws IOException;

    /** The names in a folder, sorted by character code. */
    List<String> list(String path) throws IOException;

    SeekableByteChannel open(String path, Mode mode) throws IOException;

    /** Makes a folder and its parents. It may exist already. */
    void makeDir(String path) throws IOException;

    /** Renames a file or folder in one step, making the target's parents. An existing target is an error. */
    void move(String from, String to) throws IOException;

    /** Deletes a file, or a folder with all it holds. A missing path is no error. */
    void delete(String path) throws IOException;

    /**
     * Implements the folder lock that {@link #lockFolder} describes. This is the method to override, and a disk that
     * wraps another should forward it. The default does nothing, which is enough for a disk that only one thread
     * changes.
     *
     * @param onWait called once, if there is a wait
     */
    default Closeable takeTurn(Runnable onWait) throws IOException {
        return () -> {};
    }

    /**
     * Takes the folder lock, which is the exclusive right to change this disk, and holds it until the result is closed.
     * It waits while another thread or process holds the lock, and creates no file that the computer can see. To supply
     * the lock, override {@link #takeTurn} and not this method.
     *
     * @param onWait called once if there is a wait
     */
    default Closeable lockFolder(Runnable onWait) throws IOException {
        return takeTurn(onWait);
    }

    /** Whether a folder has entries that {@link #list} leaves out and {@link #delete} would take, such as links. */
    default boolean hidesEntries(String folder) throws IOException {
        return false;
    }

    /** Fails if it is known in advance that the path cannot be written, replaced or deleted. */
    default void checkChangeable(String path) throws IOException {}

    /**
     * Replaces a file, atomically if the disk can. A complete copy of the old or new contents exists at every moment.
     */
    default void replace(String path, byte[] contents) throws IOException {
        write(path + ".new", contents);
        delete(path);
        move(path + ".new", path);
    }

    default boolean exists(String path) throws IOException {
        return stat(path) != null;
    }

    default boolean isFolder(String path) throws IOException {
        Stat stat = stat(path);
        return stat != null && stat.folder();
    }

    default boolean isFile(String path) throws IOException {
        Stat stat = stat(path);
        return stat != null && !stat.folder();
    }

    default InputStream reader(String path) throws IOException {
        return Channels.newInputStream(open(path, Mode.READ));
    }

    default OutputStream writer(String path) throws IOException {
        return Channels.newOutputStream(open(path, Mode.CREATE));
    }

    default byte[] read(String path) throws IOException {
        try (InputStream in = reader(path)) {
            return in.readAllBytes();
        }
    }

    default void write(String path, byte[] contents) throws IOException {
        try (OutputStream out = writer(path)) {
            out.write(contents);
        }
    }
}
