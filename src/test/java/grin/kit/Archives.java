package grin.kit;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Base64;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveOutputStream;

/** Makes archives with other writers than Grin's own. Files are given as a path, then a String or byte[], and so on. */
public final class Archives {
    private Archives() {}

    /** The files in the order given. A map among the arguments stands for all its files. */
    public static Map<String, byte[]> files(Object... pathsAndContents) {
        Map<String, byte[]> files = new LinkedHashMap<>();
        for (int i = 0; i < pathsAndContents.length; i++) {
            if (pathsAndContents[i] instanceof Map<?, ?> map) {
                map.forEach((path, contents) -> files.put((String) path, bytes(contents)));
            } else {
                String path = (String) pathsAndContents[i];
                files.put(path, bytes(pathsAndContents[++i]));
            }
        }
        return files;
    }

    /** The files of a folder on the host, without its {@code .git}. */
    public static Map<String, byte[]> folder(Path folder) {
        try (Stream<Path> walk = Files.walk(folder)) {
            Map<String, byte[]> files = new LinkedHashMap<>();
            for (Path file : walk.filter(Files::isRegularFile).sorted().toList()) {
                if (!folder.relativize(file).startsWith(".git")) {
                    files.put(folder.relativize(file).toString().replace('\\', '/'), Files.readAllBytes(file));
                }
            }
            return files;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** The same files inside a folder. */
    public static Map<String, byte[]> inside(String folder, Object... files) {
        Map<String, byte[]> moved = new LinkedHashMap<>();
        files(files).forEach((path, contents) -> moved.put(folder + "/" + path, contents));
        return moved;
    }

    public static byte[] bytes(Object contents) {
        return contents instanceof byte[] bytes ? bytes : contents.toString().getBytes(UTF_8);
    }

    /** Deflated, with sizes after the data and no folder entries. The same files give the same bytes. */
    public static byte[] zip(Object... files) {
        return written(out -> {
            try (ZipOutputStream zip = new ZipOutputStream(out)) {
                for (Map.Entry<String, byte[]> file : files(files).entrySet()) {
                    ZipEntry entry = new ZipEntry(file.getKey());
                    entry.setTime(1_500_000_000_000L);
                    zip.putNextEntry(entry);
                    zip.write(file.getValue());
                }
            }
        });
    }

    public static byte[] zipBase64(Object... files) {
        return Base64.getEncoder().encode(zip(files));
    }

    public static byte[] tarGz(Object... files) {
        return written(out -> {
            try (TarArchiveOutputStream tar = new TarArchiveOutputStream(new GZIPOutputStream(out), "UTF-8")) {
                tar.setLongFileMode(TarArchiveOutputStream.LONGFILE_POSIX);
                for (Map.Entry<String, byte[]> file : files(files).entrySet()) {
                    TarArchiveEntry entry = new TarArchiveEntry(file.getKey(), true);
                    entry.setModTime(1_500_000_000_000L);
                    entry.setSize(file.getValue().length);
                    tar.putArchiveEntry(entry);
                    tar.write(file.getValue());
                    tar.closeArchiveEntry();
                }
            }
        });
    }

    /** Writes something to a stream. */
    public interface Writer {
        void writeTo(OutputStream out) throws IOException;
    }

    public static byte[] written(Writer writer) {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        try {
            writer.writeTo(out);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return out.toByteArray();
    }
}
