package grin.store;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import grin.disk.Disk;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.HexFormat;
import java.util.Map;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;

/**
 * The CRC-32 and size of each file that Grin installed in a package's folder. It detects the user's edits but not
 * tampering, because the record is as writable as the files. The hash is weak because the portable engine cannot afford
 * a stronger one for every file.
 */
final class Checksums {
    private static final int CRC_DIGITS = 8;

    /** Maps each file's path to its checksum, written as the CRC in hex, a space and the size. */
    final SortedMap<String, String> files = new TreeMap<>();

    /** The files that a {@code prepare} hook made. A rednet server leaves them out. */
    final SortedSet<String> addedByPrepare = new TreeSet<>();

    /** Whether that hook changed or deleted a file of the package. A rednet server then cannot offer it. */
    boolean isChangedByPrepare;

    static Checksums parse(byte[] bytes) {
        Checksums checksums = new Checksums();
        for (String line : new String(bytes, ISO_8859_1).lines().toList()) {
            int end = line.indexOf(' ', CRC_DIGITS + 1);
            if (end > 0) {
                checksums.files.put(line.substring(end + 1), line.substring(0, end));
            }
        }
        return checksums;
    }

    /** Computes the checksums of the files that are in a folder now. */
    static Checksums of(Disk disk, String folder) throws IOException {
        Checksums checksums = new Checksums();
        for (String path : FileSizes.of(disk, folder).keySet()) {
            try (InputStream in = disk.reader(folder + "/" + path)) {
                checksums.copy(path, in, OutputStream.nullOutputStream());
            }
        }
        return checksums;
    }

    /** Copies a file and records it. */
    void copy(String path, InputStream from, OutputStream to) throws IOException {
        files.put(path, copyAndSum(from, to));
    }

    /** Copies a file and returns its checksum. */
    static String copyAndSum(InputStream from, OutputStream to) throws IOException {
        CRC32 crc = new CRC32();
        long size = new CheckedInputStream(from, crc).transferTo(to);
        return HexFormat.of().toHexDigits((int) crc.getValue()) + " " + size;
    }

    /** Returns the length that {@link #toBytes} will have for files with these paths and sizes. */
    static long encodedLength(Map<String, Long> sizes) {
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
        // These lines have no space, so a reader that does not know them passes over them.
        addedByPrepare.forEach(path -> text.append("+\t" + path.replace(' ', '\t') + "\n"));
        text.append(isChangedByPrepare ? "!\n" : "");
        return text.toString().getBytes(ISO_8859_1);
    }
}
