package grin.loose;

import grin.archive.Contents;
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

/** Changes to host files that are made together: if one fails, those before it are taken back. */
final class Writes {
    private record Put(Contents contents, @Nullable Path backup) {}

    private interface Undo {
        void run() throws IOException;
    }

    private final Path root;
    private final Map<Path, Put> puts = new LinkedHashMap<>();
    private final List<Path> deletions = new ArrayList<>();
    private final Deque<Undo> undo = new ArrayDeque<>();
    private int temporaries;

    /** Folders below the root go when their last file does. */
    Writes(Path root) {
        this.root = root;
    }

    /**
     * Fails at once where it can be seen that the writing would.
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
        puts.put(target, new Put(contents, backup));
    }

    void delete(Path file) {
        deletions.add(file);
    }

    boolean has(Path target) {
        return puts.containsKey(target);
    }

    boolean isEmpty() {
        return puts.isEmpty() && deletions.isEmpty();
    }

    /** Every new file is whole on the disk before any old one moves. {@code last} may fail too. */
    void apply(Runnable last) throws IOException {
        List<Path> parked = new ArrayList<>();
        try {
            Map<Path, Path> staged = new LinkedHashMap<>();
            for (Map.Entry<Path, Put> put : puts.entrySet()) {
                staged.put(put.getKey(), stage(put.getKey(), put.getValue().contents));
            }
            for (Path file : deletions) {
                parked.add(move(file, temporary(file)));
            }
            for (Map.Entry<Path, Put> put : puts.entrySet()) {
                Path target = put.getKey();
                if (put.getValue().backup != null) {
                    move(target, put.getValue().backup);
                } else if (Files.exists(target)) {
                    parked.add(move(target, temporary(target)));
                }
                move(Objects.requireNonNull(staged.get(target)), target);
            }
            last.run();
        } catch (IOException | RuntimeException e) {
            takeBack(e);
            throw e;
        }
        for (Path file : parked) {
            Files.delete(file);
        }
        for (Path file : deletions) {
            prune(file.resolveSibling(""));
        }
    }

    private Path stage(Path target, Contents contents) throws IOException {
        makeFolder(target.resolveSibling(""));
        Path next = temporary(target);
        undo.push(() -> Files.deleteIfExists(next));
        try (InputStream in = contents.open()) {
            Files.copy(in, next);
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

    private void takeBack(Exception cause) {
        while (!undo.isEmpty()) {
            try {
                undo.pop().run();
            } catch (IOException e) {
                cause.addSuppressed(e);
            }
        }
    }

    private void prune(Path folder) throws IOException {
        try {
            if (folder.startsWith(root) && !folder.equals(root) && Files.deleteIfExists(folder)) {
                prune(folder.resolveSibling(""));
            }
        } catch (DirectoryNotEmptyException inUse) {
            // It holds other files, and so do the folders above it.
        }
    }
}
