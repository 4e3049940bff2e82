package grin.author;

import grin.disk.WriteFailures;
import grin.model.GrinException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import org.apiguardian.api.API;

/** Writes the files that authors' commands generate, so that a failure never leaves half of one. */
@API(status = API.Status.INTERNAL)
public final class OutputFiles {
    private OutputFiles() {}

    /** Writes a file atomically, creating its folder. A device or a pipe is written to directly. */
    public static Path write(Path file, byte[] bytes) throws IOException {
        if (Files.isDirectory(file)) {
            throw GrinException.invalid(file + " is a folder. Name a file.");
        }
        if (Files.exists(file) && !Files.isRegularFile(file)) {
            return Files.write(file, bytes);
        }
        Files.createDirectories(file.getParent());
        Path temporary = file.resolveSibling("." + file.getFileName() + "-" + System.nanoTime());
        try {
            return Files.move(Files.write(temporary, bytes), file, StandardCopyOption.ATOMIC_MOVE);
        } catch (IOException e) {
            throw WriteFailures.naming(file, e);
        } finally {
            Files.deleteIfExists(temporary);
        }
    }
}
