package grin.archive;

import grin.model.Text;
import java.io.IOException;
import java.io.OutputStream;
import java.time.LocalDateTime;
import java.util.HashSet;
import java.util.Set;
import java.util.zip.CRC32;
import java.util.zip.CheckedOutputStream;
import java.util.zip.Deflater;
import java.util.zip.DeflaterOutputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.apiguardian.api.API;

/**
 * Writes reproducible zips: the same files always give the same bytes. Every folder gets an entry and sizes come before
 * the data, because the original Grin cannot read a zip otherwise.
 */
@API(status = API.Status.INTERNAL)
public final class ZipWriter {
    private static final LocalDateTime FIXED_TIMESTAMP = LocalDateTime.of(2000, 1, 1, 0, 0);

    private ZipWriter() {}

    /** Writes a tree and closes the stream. */
    public static void write(Tree tree, OutputStream out) throws IOException {
        write(tree, "", out);
    }

    /** Writes a tree inside a top folder, or inside none if that is empty, and closes the stream. */
    public static void write(Tree tree, String topFolder, OutputStream out) throws IOException {
        try (ZipOutputStream zip = new ZipOutputStream(out)) {
            zip.setLevel(Deflater.BEST_COMPRESSION);
            Set<String> folders = new HashSet<>();
            for (Tree.File file : tree.files()) {
                String path = (topFolder.isEmpty() ? "" : topFolder + "/") + Text.fromBytes(file.path());
                for (int slash = path.indexOf('/'); slash >= 0; slash = path.indexOf('/', slash + 1)) {
                    if (folders.add(path.substring(0, slash))) {
                        zip.putNextEntry(entry(path.substring(0, slash + 1), 0, 0, 0));
                    }
                }
                zip.putNextEntry(measuredEntry(path, file));
                file.copyTo(zip);
            }
        }
    }

    /** Compresses a file once just to learn its sizes, so that none of it has to be held in memory. */
    private static ZipEntry measuredEntry(String path, Tree.File file) throws IOException {
        CRC32 crc = new CRC32();
        Deflater deflater = new Deflater(Deflater.BEST_COMPRESSION, true);
        try {
            try (OutputStream sink =
                    new CheckedOutputStream(new DeflaterOutputStream(OutputStream.nullOutputStream(), deflater), crc)) {
                file.copyTo(sink);
            }
            return entry(path, deflater.getBytesRead(), deflater.getBytesWritten(), crc.getValue());
        } finally {
            deflater.end();
        }
    }

    private static ZipEntry entry(String path, long size, long deflatedSize, long crc) {
        ZipEntry entry = new ZipEntry(path);
        entry.setTimeLocal(FIXED_TIMESTAMP);
        entry.setMethod(deflatedSize < size ? ZipEntry.DEFLATED : ZipEntry.STORED);
        entry.setSize(size);
        entry.setCompressedSize(Math.min(size, deflatedSize));
        entry.setCrc(crc);
        return entry;
    }
}
