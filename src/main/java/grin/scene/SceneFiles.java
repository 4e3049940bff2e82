package grin.scene;

import grin.disk.Disk;
import grin.disk.FolderDisk;
import grin.disk.MemoryDisk;
import grin.model.GrinException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * Opens the host's files and folders that a scene names.
 *
 * @param base the folder that their paths are relative to
 * @param project the folder that they must be in, also when links are followed; null if they may be anywhere
 * @param copyFolders whether a folder is copied into memory, so that nothing is written to it
 */
record SceneFiles(Path base, @Nullable Path project, boolean copyFolders) {
    private static final long MAX_FILE_BYTES = 16 << 20;

    /** Opens a folder as a disk. One that does not exist is made on the first write. */
    Disk folder(String name) {
        Path folder = resolve(name);
        if (Files.exists(folder) && !Files.isDirectory(folder)) {
            throw GrinException.invalid(name + " is a file. Name a folder.");
        }
        try {
            return copyFolders ? MemoryDisk.copyOf(new FolderDisk(folder)) : new FolderDisk(folder);
        } catch (IOException e) {
            throw unreadable(name, e);
        }
    }

    byte[] read(String name) {
        Path file = resolve(name);
        if (!Files.isRegularFile(file)) {
            throw new GrinException(GrinException.Kind.NOT_FOUND, "there is no file " + file + ". Check the path.");
        }
        try {
            if (Files.size(file) > MAX_FILE_BYTES) {
                throw new GrinException(GrinException.Kind.LIMIT, name + " is larger than 16 MiB, which is the limit.");
            }
            return Files.readAllBytes(file);
        } catch (IOException e) {
            throw unreadable(name, e);
        }
    }

    Path resolve(String name) {
        try {
            Path path = base.resolve(name.replace('\\', '/')).toAbsolutePath().normalize();
            if (project != null && !isInside(path, project)) {
                throw new GrinException(
                        GrinException.Kind.REFUSED,
                        name + " is outside the project. Name something in " + project + ".");
            }
            return path;
        } catch (InvalidPathException e) {
            throw GrinException.invalid("\"" + name + "\" is not a path.");
        }
    }

    private static boolean isInside(Path path, Path folder) {
        Path existing = path;
        while (existing != null && !Files.exists(existing, LinkOption.NOFOLLOW_LINKS)) {
            existing = existing.getParent();
        }
        try {
            return existing != null && existing.toRealPath().startsWith(folder.toRealPath());
        } catch (IOException linkToNowhere) {
            return false;
        }
    }

    private static GrinException unreadable(String name, IOException cause) {
        return new GrinException(GrinException.Kind.IO, name + " cannot be read: " + cause.getMessage(), cause);
    }
}
