package grin.author;

import grin.model.GrinException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;

/** Writes what the commands make. */
final class Output {
    private Output() {}

    /** Writes a file whole or not at all, making its folder. */
    static Path write(Path file, byte[] bytes) throws IOException {
        if (Files.isDirectory(file)) {
            throw GrinException.invalid(file + " is a folder. Name a file.");
        }
        if (Files.exists(file) && !Files.isRegularFile(file)) {
            return Files.write(file, bytes);
        }
        Files.createDirectories(file.getParent());
        Path next = file.resolveSibling("." + file.getFileName() + ".new");
        return Files.move(Files.write(next, bytes), file, StandardCopyOption.ATOMIC_MOVE);
    }
}
