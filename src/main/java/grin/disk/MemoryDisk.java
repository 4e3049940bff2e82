package grin.disk;

import java.io.Closeable;
import java.io.IOException;
import java.nio.channels.SeekableByteChannel;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.NoSuchFileException;
import java.nio.file.NotDirectoryException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicBoolean;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * A disk that is kept in memory and starts empty, for tests and temporary computers. It is safe to use from several
 * threads.
 */
@API(status = API.Status.STABLE)
public final class MemoryDisk implements Disk {
    /** A folder, or a file if it has contents. */
    private record Node(
            Map<String, Node> children, @Nullable MemoryFile contents, long created) {
        Node(@Nullable MemoryFile contents) {
            this(new TreeMap<>(), contents, System.currentTimeMillis());
        }
    }

    private final Node root = new Node(null);
    private final Semaphore folderLock = new Semaphore(1);

    /** Returns a disk that starts with everything that another one holds. */
    public static MemoryDisk copyOf(Disk original) throws IOException {
        MemoryDisk copy = new MemoryDisk();
        copy.copyFrom(original, "");
        return copy;
    }

    private void copyFrom(Disk original, String path) throws IOException {
        if (original.isFile(path)) {
            write(path, original.read(path));
        } else if (original.isFolder(path)) {
            makeDir(path);
            for (String name : original.list(path)) {
                copyFrom(original, GamePath.child(path, name));
            }
        }
    }

    @Override
    public synchronized @Nullable Stat stat(String path) {
        Node node = find(path);
        if (node == null) {
            return null;
        }
        return node.contents != null ? node.contents.stat() : new Stat(true, 0, node.created, node.created);
    }

    @Override
    public synchronized List<String> list(String path) throws IOException {
        Node node = existing(path);
        if (node.contents != null) {
            throw new NotDirectoryException(path);
        }
        return new ArrayList<>(node.children.keySet());
    }

    @Override
    public synchronized SeekableByteChannel open(String path, Mode mode) throws IOException {
        if (mode != Mode.READ && find(path) == null) {
            attach(path, new Node(new MemoryFile(new byte[0])));
        }
        MemoryFile file = existing(path).contents;
        if (file == null) {
            throw new IOException(path + " is a folder");
        }
        if (mode == Mode.CREATE) {
            file.truncateTo(0);
        }
        return file.open(mode != Mode.READ);
    }

    @Override
    public synchronized void makeDir(String path) throws IOException {
        folder(path);
    }

    @Override
    public synchronized void move(String from, String to) throws IOException {
        MovePreconditions.check(this, from, to);
        attach(to, existing(from));
        delete(from);
    }

    @Override
    public synchronized void delete(String path) {
        Node parent = find(parentOf(path));
        if (path.isEmpty()) {
            root.children.clear();
        } else if (parent != null) {
            parent.children.remove(nameOf(path));
        }
    }

    @Override
    public Closeable takeTurn(Runnable onWait) {
        if (!folderLock.tryAcquire()) {
            onWait.run();
            folderLock.acquireUninterruptibly();
        }
        AtomicBoolean held = new AtomicBoolean(true);
        return () -> folderLock.release(held.getAndSet(false) ? 1 : 0);
    }

    private void attach(String path, Node node) throws IOException {
        folder(parentOf(path)).children.put(nameOf(path), node);
    }

    private Node folder(String path) throws IOException {
        Node node = root;
        for (String name : GamePath.segments(path)) {
            node = node.children.computeIfAbsent(name, missing -> new Node(null));
            if (node.contents != null) {
                throw new FileAlreadyExistsException(path, null, name + " is a file");
            }
        }
        return node;
    }

    private Node existing(String path) throws NoSuchFileException {
        Node node = find(path);
        if (node == null) {
            throw new NoSuchFileException(path);
        }
        return node;
    }

    private @Nullable Node find(String path) {
        Node node = root;
        for (String name : GamePath.segments(path)) {
            node = node.children.get(name);
            if (node == null) {
                return null;
            }
        }
        return node;
    }

    private static String parentOf(String path) {
        return path.substring(0, Math.max(path.lastIndexOf('/'), 0));
    }

    private static String nameOf(String path) {
        return path.substring(path.lastIndexOf('/') + 1);
    }
}
