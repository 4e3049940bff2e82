package grin.disk;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;
import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.Closeable;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The sole right to change a folder, held as an operating system lock, so that it ends with a killed process. The lock
 * file exists only during a turn, and so does a folder that was made just to hold it.
 */
final class Turn implements Closeable {
    /** The game trims spaces from names, so no path of a computer can spell this one. */
    static final String FILE = " turn.lock";

    /** File locks belong to the process, so its threads queue here first. */
    private static final Set<Path> HELD = new HashSet<>();

    private final Path folder;
    private final Path firstExisting;
    private @Nullable Runnable onWait;
    private @Nullable FileChannel lock;

    private Turn(Path root, Runnable onWait) throws IOException {
        Path existing = root;
        while (!Files.exists(existing) && existing.getParent() != null) {
            existing = existing.getParent();
        }
        this.firstExisting = existing.toRealPath();
        this.folder = firstExisting.resolve(existing.relativize(root)).normalize();
        this.onWait = onWait;
    }

    static Turn take(Path root, Runnable onWait) throws IOException {
        Turn turn = new Turn(root, onWait);
        turn.waitForThreads();
        try {
            while (turn.lock == null) {
                turn.lock = turn.waitForProcesses();
            }
            return turn;
        } finally {
            if (turn.lock == null) {
                turn.releaseThreads();
            }
        }
    }

    @Override
    public synchronized void close() throws IOException {
        FileChannel held = lock;
        if (held == null) {
            return;
        }
        lock = null;
        try (held) {
            Files.deleteIfExists(folder.resolve(FILE));
            // Whoever waits on the deleted file learns from this byte that it has to start again.
            held.write(ByteBuffer.allocate(1), held.size());
            removeEmptyFolders();
        } finally {
            releaseThreads();
        }
    }

    private void waitForThreads() throws InterruptedIOException {
        synchronized (HELD) {
            if (HELD.add(folder)) {
                return;
            }
        }
        announceWait();
        synchronized (HELD) {
            try {
                while (!HELD.add(folder)) {
                    HELD.wait();
                }
            } catch (InterruptedException e) {
                Thread.currentThread().interrupt();
                throw new InterruptedIOException("interrupted while waiting for " + folder);
            }
        }
    }

    private void releaseThreads() {
        synchronized (HELD) {
            HELD.remove(folder);
            HELD.notifyAll();
        }
    }

    /** The locked file, or null if its last holder deleted it meanwhile. */
    private @Nullable FileChannel waitForProcesses() throws IOException {
        Path file = folder.resolve(FILE);
        FileChannel channel;
        try {
            Files.createDirectories(folder);
            channel = FileChannel.open(file, CREATE, WRITE, NOFOLLOW_LINKS);
        } catch (NoSuchFileException e) {
            if (!Files.isWritable(firstExisting)) {
                throw e;
            }
            return null;
        }
        boolean current = false;
        try {
            long size = channel.size();
            if (channel.tryLock() == null) {
                announceWait();
                channel.lock();
            }
            current = channel.size() == size && Files.exists(file) && Files.size(file) == size;
        } catch (NoSuchFileException deletedMeanwhile) {
            return null;
        } finally {
            if (!current) {
                channel.close();
            }
        }
        return current ? channel : null;
    }

    private void announceWait() {
        Runnable once = onWait;
        onWait = null;
        if (once != null) {
            once.run();
        }
    }

    private void removeEmptyFolders() {
        Path made = folder;
        while (made != null && !made.equals(firstExisting) && made.toFile().delete()) {
            made = made.getParent();
        }
    }
}
