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
 * The exclusive right to change a folder, across threads and processes. It is an operating system file lock, so it is
 * released even if the process is killed. The file that carries it is deleted on release, and so is any folder that was
 * created only to hold that file.
 */
final class FolderLock implements Closeable {
    /**
     * The locked file's name. No program can reach it, because the game trims spaces from names. Released versions of
     * Grin lock the same file, so the name must not change.
     */
    static final String FILE = " turn.lock";

    /** File locks belong to the process, so its threads queue here first. */
    private static final Set<Path> HELD = new HashSet<>();

    private final Path folder;
    private final Path firstExisting;
    private @Nullable Runnable onWait;
    private @Nullable FileChannel lock;

    private FolderLock(Path root, Runnable onWait) throws IOException {
        Path existing = root;
        while (!Files.exists(existing) && existing.getParent() != null) {
            existing = existing.getParent();
        }
        this.firstExisting = existing.toRealPath();
        this.folder = firstExisting.resolve(existing.relativize(root)).normalize();
        this.onWait = onWait;
    }

    static FolderLock acquire(Path root, Runnable onWait) throws IOException {
        FolderLock folderLock = new FolderLock(root, onWait);
        folderLock.waitForThreads();
        try {
            while (folderLock.lock == null) {
                folderLock.lock = folderLock.waitForProcesses();
            }
            return folderLock;
        } finally {
            if (folderLock.lock == null) {
                folderLock.releaseThreads();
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
        // A pending interrupt would close the channel before the write.
        boolean interrupted = Thread.interrupted();
        try (held) {
            Files.deleteIfExists(folder.resolve(FILE));
            // A process that is waiting on the deleted file sees its size change, and starts again with a new one.
            growIfRoom(held);
            removeEmptyFolders();
        } finally {
            releaseThreads();
            if (interrupted) {
                Thread.currentThread().interrupt();
            }
        }
    }

    private static void growIfRoom(FileChannel file) {
        try {
            file.write(ByteBuffer.allocate(1), file.size());
        } catch (IOException diskFull) {
            // The change itself is over, and a waiting process also checks that the file still exists.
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

    /** Waits for the file lock and returns its channel, or null if the previous holder deleted the file meanwhile. */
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
