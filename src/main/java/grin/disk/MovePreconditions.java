package grin.disk;

import java.io.IOException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.NoSuchFileException;

/**
 * Checks a move before a disk makes it, so that every writable disk refuses the same ones: a missing source, an
 * existing target, or a folder moved into itself.
 */
final class MovePreconditions {
    private MovePreconditions() {}

    static void check(Disk disk, String from, String to) throws IOException {
        if (!disk.exists(from)) {
            throw new NoSuchFileException(from);
        }
        if (disk.exists(to)) {
            throw new FileAlreadyExistsException(to);
        }
        if (from.isEmpty() || to.startsWith(from + "/")) {
            throw new IOException("cannot move " + from + " inside itself");
        }
    }
}
