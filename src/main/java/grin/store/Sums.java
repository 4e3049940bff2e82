package grin.store;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import grin.disk.Disk;
import grin.disk.GamePath;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.HexFormat;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;

/**
 * The files that Grin put in a package's folder, each with its CRC-32 and size. This tells edits, not tampering: the
 * record is as writable as the files, and the portable engine can afford no stronger hash for every file.
 */
final class Sums {
    private static final int CRC_DIGITS = 8;

    /** Path to "CRC SIZE". */
    final SortedMap<String, String> files = new TreeMap<>();

    static Sums parse(byte[] bytes) {
        Sums sums = new Sums();
        for (String line : new String(bytes, ISO_8859_1).lines().toList()) {
            int end = line.indexOf(' ', CRC_DIGITS + 1);
            if (end > 0) {
                sums.files.put(line.substring(end + 1), line.substring(0, end));
            }
        }
        return sums;
    }

    /** The sums of the files that are in a folder now. */
    static Sums of(Disk disk, String folder) throws IOException {
        Sums sums = new Sums();
        for (String path : sizes(disk, folder).keySet()) {
            try (InputStream in = disk.reader(folder + "/" + path)) {
                sums.copy(path, in, OutputStream.nullOutputStream());
            }
        }
        return sums;
    }

    /** Every file below a folder, by its path from there, with its size. */
    static SortedMap<String, Long> sizes(Disk disk, String folder) throws IOException {
        SortedMap<String, Long> sizes = new TreeMap<>();
        if (disk.isFolder(folder)) {
            addSizes(disk, folder, "", sizes);
        }
        return sizes;
    }

    private static void addSizes(Disk disk, String top, String folder, Map<String, Long> sizes) throws IOException {
        for (String name : disk.list(GamePath.child(top, folder))) {
            String path = GamePath.child(folder, name);
            Disk.Stat stat = disk.stat(GamePath.child(top, path));
            if (stat != null && stat.folder()) {
                addSizes(disk, top, path, sizes);
            } else if (stat != null) {
                sizes.put(path, stat.size());
            }
        }
    }

    /** Copies a file and records it. */
    void copy(String path, InputStream from, OutputStream to) throws IOException {
        CRC32 crc = new CRC32();
        long size = new CheckedInputStream(from, crc).transferTo(to);
        files.put(path, HexFormat.of().toHexDigits((int) crc.getValue()) + " " + size);
    }

    /** The size of the record of files of these sizes. */
    static long length(Map<String, Long> sizes) {
        long length = 0;
        for (Map.Entry<String, Long> file : sizes.entrySet()) {
            length += CRC_DIGITS
                    + file.getValue().toString().length()
                    + file.getKey().length()
                    + "  \n".length();
        }
        return length;
    }

    byte[] toBytes() {
        StringBuilder text = new StringBuilder();
        files.forEach((path, sum) -> text.append(sum).append(' ').append(path).append('\n'));
        return text.toString().getBytes(ISO_8859_1);
    }
}
