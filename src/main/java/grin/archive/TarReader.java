package grin.archive;

import grin.model.Text;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.zip.GZIPInputStream;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveInputStream;

/** Unpacks a tar, gzipped or not, into a {@link Spool}, since its files are wanted in another order than its own. */
final class TarReader {
    /** The library holds long names and extended headers in memory, whatever size they claim. */
    private static final int LONGEST_HEADER = 64 << 10;

    private TarReader() {}

    static void read(Bytes file, boolean gzipped, Entries entries) throws IOException {
        Spool spool = new Spool();
        byte[] buffer = new byte[32 << 10];
        try (InputStream raw = file.open();
                InputStream plain = gzipped ? new GZIPInputStream(raw, buffer.length) : raw) {
            Metered in = new Metered(plain, entries);
            TarArchiveInputStream tar = new TarArchiveInputStream(in, "UTF-8");
            for (TarArchiveEntry entry; (entry = tar.getNextEntry()) != null; ) {
                entries.count(Math.max(entry.getSize(), entry.getRealSize()));
                in.allowance = entry.getSize() + LONGEST_HEADER;
                long start = spool.size();
                for (int count; (count = tar.read(buffer)) > 0; ) {
                    spool.append(buffer, count);
                }
                long size = spool.size() - start;
                if (!entry.isDirectory()) {
                    entries.found.add(new Entry(
                            Text.asBytes(entry.getName()),
                            size,
                            isPlain(entry),
                            () -> BlockStream.limited(spool.from(start), size)));
                }
            }
            if (in.ended && !gzipped && file.size() % 512 != 0) {
                throw entries.cut();
            }
            // Gzip's checksum comes after the padding.
            in.allowance = 16 << 20;
            in.transferTo(OutputStream.nullOutputStream());
        } catch (IOException | IllegalArgumentException e) {
            boolean cut =
                    e instanceof EOFException || String.valueOf(e.getMessage()).contains("Truncated");
            throw cut ? entries.cut() : entries.damaged(Text.printable(String.valueOf(e.getMessage())));
        }
    }

    private static boolean isPlain(TarArchiveEntry entry) {
        return !(entry.isSymbolicLink()
                || entry.isLink()
                || entry.isCharacterDevice()
                || entry.isBlockDevice()
                || entry.isFIFO());
    }

    /** Lets through only as many bytes as the current entry accounts for. */
    private static final class Metered extends BlockStream {
        private final InputStream in;
        private final Entries entries;
        long allowance = LONGEST_HEADER;
        boolean ended;

        Metered(InputStream in, Entries entries) {
            this.in = in;
            this.entries = entries;
        }

        @Override
        int readBlock(byte[] buffer, int offset, int length) throws IOException {
            int count = in.read(buffer, offset, length);
            ended |= count < 0;
            allowance -= count;
            if (allowance < 0) {
                throw entries.damaged("it holds data that belongs to no file");
            }
            return count;
        }
    }
}
