package grin.disk;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFileAttributeView;
import java.util.stream.Stream;

/**
 * Provides the operations on host files that {@link FolderDisk} needs and the JDK lacks, such as an atomic replacement
 * that keeps permissions. It works on host paths and applies none of the game's rules.
 */
final class HostFiles {
    private HostFiles() {}

    static long count(Path folder) throws IOException {
        try (Stream<Path> entries = Files.list(folder)) {
            return entries.count();
        }
    }

    /** Fails if the folder that holds or would hold a path, or any folder at or below it, is read-only. */
    static void checkWritable(Path path) throws IOException {
        Path ancestor = path.getParent();
        while (ancestor != null && !Files.exists(ancestor)) {
            ancestor = ancestor.getParent();
        }
        if (ancestor != null && !Files.isWritable(ancestor)) {
            throw new AccessDeniedException(ancestor.toString());
        }
        checkFolders(path);
    }

    private static void checkFolders(Path path) throws IOException {
        if (!Files.isDirectory(path, NOFOLLOW_LINKS)) {
            return;
        }
        if (!Files.isWritable(path)) {
            throw new AccessDeniedException(path.toString());
        }
        try (DirectoryStream<Path> entries = Files.newDirectoryStream(path)) {
            for (Path entry : entries) {
                checkFolders(entry);
            }
        }
    }

    /** Replaces a file in one step. It keeps its permissions, and a link to it stays a link. */
    static void replace(Path file, byte[] contents) throws IOException {
        boolean exists = Files.exists(file);
        Path target = exists ? file.toRealPath() : file;
        Path temporary = target.resolveSibling("." + target.getFileName() + "-" + System.nanoTime());
        try {
            Files.write(temporary, contents, StandardOpenOption.CREATE_NEW);
            if (exists && Files.getFileAttributeView(target, PosixFileAttributeView.class) != null) {
                Files.setPosixFilePermissions(temporary, Files.getPosixFilePermissions(target));
            }
            Files.move(temporary, target, StandardCopyOption.ATOMIC_MOVE);
        } catch (IOException e) {
            throw WriteFailures.naming(target, e);
        } finally {
            Files.deleteIfExists(temporary);
        }
    }
}
