package grin.archive;

import grin.model.Text;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.Map;
import java.util.zip.GZIPInputStream;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveInputStream;

/**
 * Lists a tar, gzipped or not. A tar can only be read from start to end, so its files are unpacked into a
 * {@link SpooledBytes}, from which they can be read in any order.
 */
final class TarReader {
    /** Bounds long names and extended headers, which the library would load into memory at any size. */
    private static final int MAX_HEADER_BYTES = 64 << 10;

    private TarReader() {}

    static void read(Bytes file, boolean gzipped, EntryCollector collector) throws IOException {
        SpooledBytes spool = new SpooledBytes();
        Map<String, ArchiveEntry> earlier = new HashMap<>();
        byte[] buffer = new byte[32 << 10];
        try (InputStream raw = file.open();
                InputStream uncompressed = gzipped ? new GZIPInputStream(raw, buffer.length) : raw) {
            BoundedStream in = new BoundedStream(uncompressed, collector);
            TarArchiveInputStream tar = new TarArchiveInputStream(in, "UTF-8");
            for (TarArchiveEntry entry; (entry = tar.getNextEntry()) != null; ) {
                collector.count(Math.max(entry.getSize(), entry.getRealSize()));
                in.allowance = entry.getSize() + MAX_HEADER_BYTES;
                long start = spool.size();
                for (int count; (count = tar.read(buffer)) > 0; ) {
                    spool.append(buffer, count);
                }
                long size = spool.size() - start;
                if (!entry.isDirectory()) {
                    Contents contents = () -> BlockInputStream.limited(spool.from(start), size);
                    ArchiveEntry listed = toEntry(entry, size, contents, earlier);
                    collector.add(listed);
                    earlier.put(listed.name(), listed);
                }
            }
            if (in.ended && !gzipped && file.size() % 512 != 0) {
                throw collector.truncated();
            }
            // Gzip's checksum comes after the padding.
            in.allowance = 16 << 20;
            in.transferTo(OutputStream.nullOutputStream());
        } catch (IOException | IllegalArgumentException e) {
            boolean truncated =
                    e instanceof EOFException || String.valueOf(e.getMessage()).contains("Truncated");
            throw truncated ? collector.truncated() : collector.damaged(Text.printable(String.valueOf(e.getMessage())));
        }
    }

    /** A hard link is a second name for an earlier entry. If there is no such entry, it is a link that leads nowhere. */
    private static ArchiveEntry toEntry(
            TarArchiveEntry entry, long size, Contents contents, Map<String, ArchiveEntry> earlier) {
        String name = Text.asBytes(entry.getName());
        if (entry.isLink()) {
            ArchiveEntry original = earlier.get(Text.asBytes(entry.getLinkName()));
            return original != null ? original.withName(name) : symbolicLink(name, "");
        }
        if (entry.isSymbolicLink()) {
            return symbolicLink(name, entry.getLinkName());
        }
        boolean isDevice = entry.isCharacterDevice() || entry.isBlockDevice() || entry.isFIFO();
        return new ArchiveEntry(name, size, isDevice ? ArchiveEntry.Type.DEVICE : ArchiveEntry.Type.FILE, contents);
    }

    /** A target that is too long to be followed is not kept in memory. */
    private static ArchiveEntry symbolicLink(String name, String target) {
        byte[] bytes = target.getBytes(StandardCharsets.UTF_8);
        Bytes kept = Bytes.of(bytes.length > PathLimits.MAX_LENGTH ? new byte[0] : bytes);
        return new ArchiveEntry(name, bytes.length, ArchiveEntry.Type.SYMBOLIC_LINK, kept);
    }

    /** Lets through only as many bytes as the current entry accounts for. */
    private static final class BoundedStream extends BlockInputStream {
        private final InputStream in;
        private final EntryCollector collector;
        long allowance = MAX_HEADER_BYTES;
        boolean ended;

        BoundedStream(InputStream in, EntryCollector collector) {
            this.in = in;
            this.collector = collector;
        }

        @Override
        int readBlock(byte[] buffer, int offset, int length) throws IOException {
            int count = in.read(buffer, offset, length);
            ended |= count < 0;
            allowance -= count;
            if (allowance < 0) {
                throw collector.damaged("it holds data that belongs to no file");
            }
            return count;
        }
    }
}
