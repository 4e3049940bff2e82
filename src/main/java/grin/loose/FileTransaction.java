package grin.loose;

import grin.archive.Contents;
import grin.disk.WriteFailures;
import grin.model.GrinException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.AccessDeniedException;
import java.nio.file.DirectoryNotEmptyException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.NotDirectoryException;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFileAttributeView;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A set of writes and deletions of host files that are applied together. If one fails, those before it are rolled back.
 * There is no journal, so this does not cover a crash of the process.
 */
final class FileTransaction {
    private record PendingWrite(Contents contents, @Nullable Path backup) {}

    private interface Undo {
        void run() throws IOException;
    }

    private final Path root;
    private final Map<Path, PendingWrite> pendingWrites = new LinkedHashMap<>();
    private final List<Path> deletions = new ArrayList<>();
    private final Deque<Undo> undo = new ArrayDeque<>();
    private int temporaries;

    /** Starts an empty transaction. A folder below {@code root} is deleted when its last file is. */
    FileTransaction(Path root) {
        this.root = root;
    }

    /**
     * Adds a write. It fails at once if the target is blocked or its folder is not writable.
     *
     * @param backup where the file that is there now should stay
     */
    void put(Path target, Contents contents, @Nullable Path backup) throws IOException {
        if (Files.exists(target, LinkOption.NOFOLLOW_LINKS) && !Files.isRegularFile(target)) {
            throw new GrinException(
                    GrinException.Kind.CONFLICT, target + " is in the way: a file is to go there. Move it.");
        }
        Path folder = target.resolveSibling("");
        while (!Files.exists(folder, LinkOption.NOFOLLOW_LINKS) && folder.getParent() != null) {
            folder = folder.getParent();
        }
        if (!Files.isDirectory(folder)) {
            throw new NotDirectoryException(folder.toString());
        } else if (!Files.isWritable(folder)) {
            throw new AccessDeniedException(folder.toString());
        }
        pendingWrites.put(target, new PendingWrite(contents, backup));
    }

    void delete(Path file) {
        deletions.add(file);
    }

    boolean has(Path target) {
        return pendingWrites.containsKey(target);
    }

    boolean isEmpty() {
        return pendingWrites.isEmpty() && deletions.isEmpty();
    }

    /**
     * Applies the changes, then runs {@code finalStep}, whose failure also rolls them back. Every new file is complete on
     * the disk before any old one is moved.
     */
    void apply(Runnable finalStep) throws IOException {
        List<Path> replaced = new ArrayList<>();
        try {
            Map<Path, Path> staged = new LinkedHashMap<>();
            for (Map.Entry<Path, PendingWrite> put : pendingWrites.entrySet()) {
                staged.put(put.getKey(), stage(put.getKey(), put.getValue().contents));
            }
            for (Path file : deletions) {
                replaced.add(move(file, temporary(file)));
            }
            for (Map.Entry<Path, PendingWrite> put : pendingWrites.entrySet()) {
                Path target = put.getKey();
                if (put.getValue().backup != null) {
                    move(target, put.getValue().backup);
                } else if (Files.exists(target)) {
                    replaced.add(move(target, temporary(target)));
                }
                move(Objects.requireNonNull(staged.get(target)), target);
            }
            finalStep.run();
        } catch (IOException | RuntimeException e) {
            rollBack(e);
            throw e;
        }
        for (Path file : replaced) {
            Files.delete(file);
        }
        for (Path file : deletions) {
            deleteEmptyFolders(file.resolveSibling(""));
        }
    }

    private Path stage(Path target, Contents contents) throws IOException {
        makeFolder(target.resolveSibling(""));
        Path next = temporary(target);
        undo.push(() -> Files.deleteIfExists(next));
        try (InputStream in = contents.open()) {
            Files.copy(in, next);
        } catch (IOException e) {
            throw WriteFailures.naming(target, e);
        }
        if (Files.exists(target) && Files.getFileAttributeView(target, PosixFileAttributeView.class) != null) {
            Files.setPosixFilePermissions(next, Files.getPosixFilePermissions(target));
        }
        return next;
    }

    private void makeFolder(Path folder) throws IOException {
        if (!Files.isDirectory(folder)) {
            makeFolder(folder.resolveSibling(""));
            Files.createDirectory(folder);
            undo.push(() -> Files.delete(folder));
        }
    }

    private Path temporary(Path beside) {
        return beside.resolveSibling(".grin-" + ProcessHandle.current().pid() + "-" + temporaries++);
    }

    private Path move(Path from, Path to) throws IOException {
        Files.move(from, to);
        undo.push(() -> Files.move(to, from));
        return to;
    }

    private void rollBack(Exception cause) {
        while (!undo.isEmpty()) {
            try {
                undo.pop().run();
            } catch (IOException e) {
                cause.addSuppressed(e);
            }
        }
    }

    private void deleteEmptyFolders(Path folder) throws IOException {
        try {
            if (folder.startsWith(root) && !folder.equals(root) && Files.deleteIfExists(folder)) {
                deleteEmptyFolders(folder.resolveSibling(""));
            }
        } catch (DirectoryNotEmptyException inUse) {
            // It holds other files, and so do the folders above it.
        }
    }
}
