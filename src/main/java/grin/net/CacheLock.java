package grin.net;

import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.Closeable;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.locks.StampedLock;
import org.jspecify.annotations.Nullable;

/**
 * A read-write lock on a cache folder, across threads and processes. Any number of commands may use the cache at once,
 * and cleaning it excludes them all. An operating system's file lock belongs to the whole process, so the threads of a
 * process share one instance for each folder.
 */
final class CacheLock {
    private static final Map<Path, CacheLock> BY_FOLDER = new ConcurrentHashMap<>();

    private final Path file;
    private final StampedLock threads = new StampedLock();
    private int users;
    private @Nullable FileChannel shared;

    private CacheLock(Path folder) {
        file = folder.resolve("lock");
    }

    private static CacheLock of(Path folder) throws IOException {
        Files.createDirectories(folder);
        return BY_FOLDER.computeIfAbsent(folder.toRealPath(), CacheLock::new);
    }

    /**
     * Locks the cache for use. If that is impossible, as on a read-only disk, nobody can clean it either, so this
     * succeeds.
     */
    static Closeable acquireShared(Path folder) {
        try {
            CacheLock lock = of(folder);
            long stamp = lock.threads.readLock();
            lock.enter();
            return () -> {
                try {
                    lock.leave();
                } finally {
                    lock.threads.unlockRead(stamp);
                }
            };
        } catch (IOException e) {
            return () -> {};
        }
    }

    static Closeable acquireExclusive(Path folder, Runnable onWait) throws IOException {
        CacheLock lock = of(folder);
        if (lock.threads.isReadLocked()) {
            onWait.run();
        }
        long stamp = lock.threads.writeLock();
        try {
            FileChannel channel = lock.lockFile(false, onWait);
            return () -> {
                try {
                    channel.close();
                } finally {
                    lock.threads.unlockWrite(stamp);
                }
            };
        } catch (IOException e) {
            lock.threads.unlockWrite(stamp);
            throw e;
        }
    }

    private synchronized void enter() {
        if (users++ == 0) {
            try {
                shared = lockFile(true, () -> {});
            } catch (IOException e) {
                shared = null;
            }
        }
    }

    private synchronized void leave() throws IOException {
        if (--users == 0 && shared != null) {
            shared.close();
        }
    }

    private FileChannel lockFile(boolean isShared, Runnable onWait) throws IOException {
        FileChannel channel = FileChannel.open(file, CREATE, READ, WRITE);
        try {
            if (channel.tryLock(0, Long.MAX_VALUE, isShared) == null) {
                onWait.run();
                channel.lock(0, Long.MAX_VALUE, isShared);
            }
            return channel;
        } catch (IOException e) {
            channel.close();
            throw e;
        }
    }
}
