package grin.disk;

import java.io.IOException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.NoSuchFileException;

/** What every writable disk refuses to move, checked before anything changes. */
final class Moves {
    private Moves() {}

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
