package grin.disk;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URI;
import java.nio.file.FileSystems;
import java.nio.file.Path;
import java.util.HexFormat;

/**
 * Converts file names to and from host paths, always storing them as UTF-8 whatever the locale. Under the C locale Java
 * refuses names outside ASCII, so these go through file URIs, which carry raw bytes.
 */
final class HostNames {
    private HostNames() {}

    static Path resolve(Path folder, String name) {
        if (isAscii(name) || !usesBytes(folder)) {
            return folder.resolve(name);
        }
        String escaped = HexFormat.of().withPrefix("%").formatHex(name.getBytes(UTF_8));
        return folder.resolve(Path.of(URI.create("file:///" + escaped)).getFileName());
    }

    static String nameOf(Path file) {
        String name = file.getFileName().toString();
        if (isAscii(name) || !usesBytes(file)) {
            return name;
        }
        String path = file.toUri().getPath();
        int end = path.endsWith("/") ? path.length() - 1 : path.length();
        return path.substring(path.lastIndexOf('/', end - 1) + 1, end);
    }

    private static boolean usesBytes(Path path) {
        return path.getFileSystem().equals(FileSystems.getDefault())
                && path.getFileSystem().getSeparator().equals("/");
    }

    private static boolean isAscii(String name) {
        for (int i = 0; i < name.length(); i++) {
            if (name.charAt(i) > 127) {
                return false;
            }
        }
        return true;
    }
}
