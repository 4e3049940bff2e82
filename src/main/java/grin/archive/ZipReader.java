package grin.archive;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.zip.CRC32;
import java.util.zip.Inflater;
import java.util.zip.InflaterInputStream;
import java.util.zip.ZipException;

/**
 * Lists a zip from its central directory. The JDK's reader shows neither links nor the bytes of a name, checks no CRC
 * and needs a host file; Commons Compress loads a whole directory before a limit can apply, and is slow to start.
 */
final class ZipReader {
    private static final int LOCAL_HEADER = 0x04034b50;
    private static final int CENTRAL_HEADER = 0x02014b50;
    private static final int END = 0x06054b50;
    private static final int END_64 = 0x06064b50;
    private static final int END_64_LOCATOR = 0x07064b50;
    private static final int END_SIZE = 22;
    private static final long SEE_ZIP_64 = 0xffffffffL;
    private static final int STORED = 0;
    private static final int DEFLATED = 8;
    private static final int UNIX_TYPE = 0xf000;
    private static final int UNIX_FILE = 0x8000;
    private static final int UNIX_FOLDER = 0x4000;
    private static final int UNIX_PIPE = 0x1000;
    private static final int LONGEST_NAME = 4096;

    private final Bytes zip;
    private final Entries entries;

    private ZipReader(Bytes zip, Entries entries) {
        this.zip = zip;
        this.entries = entries;
    }

    static void read(Bytes zip, Entries entries) throws IOException {
        new ZipReader(zip, entries).readDirectory();
    }

    private void readDirectory() throws IOException {
        long end = findEnd();
        ByteBuffer record = fields(end, END_SIZE);
        long length = unsigned(record, 12);
        long start = unsigned(record, 16);
        ByteBuffer locator = fields(Math.max(end - 20, 0), 20);
        if (locator.getInt(0) == END_64_LOCATOR) {
            record = fields(locator.getLong(8), 56);
            if (record.getInt(0) != END_64) {
                throw entries.damaged("its list of files cannot be found");
            }
            length = record.getLong(40);
            start = record.getLong(48);
        }
        if (start < 0 || length < 0 || length > end - start) {
            throw entries.damaged("its list of files cannot be found");
        }
        try (InputStream in = new BufferedInputStream(zip.from(start))) {
            for (long done = 0; done < length; ) {
                done += readEntry(in);
            }
        }
    }

    /** The end record stands before a comment of up to 64 KiB, but nearly always in the last few bytes. */
    private long findEnd() throws IOException {
        for (int window : new int[] {128, END_SIZE + 0xffff}) {
            long start = Math.max(zip.size() - window, 0);
            ByteBuffer tail = fields(start, (int) (zip.size() - start));
            for (int at = tail.limit() - END_SIZE; at >= 0; at--) {
                if (tail.getInt(at) == END) {
                    return start + at;
                }
            }
        }
        throw entries.cut();
    }

    /** Reads one record of the directory and returns its length. */
    private int readEntry(InputStream in) throws IOException {
        ByteBuffer header = fields(in, 46);
        if (header.getInt(0) != CENTRAL_HEADER || header.getChar(28) > LONGEST_NAME) {
            throw entries.damaged("its list of files cannot be read");
        }
        String name = new String(fields(in, header.getChar(28)).array(), ISO_8859_1);
        ByteBuffer wide = zip64Field(fields(in, header.getChar(30)));
        fields(in, header.getChar(32));
        long size = widened(unsigned(header, 24), wide);
        long packedSize = widened(unsigned(header, 20), wide);
        long offset = widened(unsigned(header, 42), wide);
        entries.count(size);
        int type = header.getChar(40) & UNIX_TYPE;
        if (!name.endsWith("/") && !name.endsWith("\\") && (type != UNIX_FOLDER || size > 0)) {
            boolean encrypted = (header.getChar(8) & 1) != 0;
            Member member =
                    new Member(name, header.getChar(10), encrypted, unsigned(header, 16), size, packedSize, offset);
            // Info-ZIP records what it read from standard input as a pipe.
            boolean plain = type == 0 || type == UNIX_FILE || type == UNIX_PIPE;
            entries.found.add(new Entry(name, size, plain, () -> open(member)));
        }
        return 46 + header.getChar(28) + header.getChar(30) + header.getChar(32);
    }

    private static ByteBuffer zip64Field(ByteBuffer extra) {
        for (int at = 0; at + 4 <= extra.limit(); at += 4 + extra.getChar(at + 2)) {
            if (extra.getChar(at) == 1) {
                return extra.position(at + 4);
            }
        }
        return extra.position(extra.limit());
    }

    private static long widened(long value, ByteBuffer wide) {
        return value == SEE_ZIP_64 && wide.remaining() >= 8 ? wide.getLong() : value;
    }

    private record Member(
            String name, int method, boolean encrypted, long crc, long size, long packedSize, long offset) {}

    private InputStream open(Member member) throws IOException {
        if (member.encrypted()) {
            throw entries.bad("is encrypted. Ask its author for one without a password.");
        }
        if (member.method() != STORED && member.method() != DEFLATED) {
            throw entries.bad("packs " + Entries.shown(member.name()) + " with compression method " + member.method()
                    + ", which Grin cannot read. Ask its author for a zip that is stored or deflated.");
        }
        ByteBuffer header = fields(member.offset(), 30);
        if (header.getInt(0) != LOCAL_HEADER || member.packedSize() < 0) {
            throw entries.damaged(Entries.shown(member.name()) + " is not where the list of files says");
        }
        long start = member.offset() + 30 + header.getChar(26) + header.getChar(28);
        return new Checked(member, BlockStream.limited(zip.from(start), member.packedSize()));
    }

    /** Unpacks a member. It never gives more than the size that was counted, and checks the CRC at the last byte. */
    private final class Checked extends BlockStream {
        private final Member member;
        private final Inflater inflater = new Inflater(true);
        private final InputStream in;
        private final CRC32 crc = new CRC32();
        private long done;

        Checked(Member member, InputStream packed) {
            this.member = member;
            int buffer = (int) Math.min(member.packedSize(), 32 << 10) + 1;
            in = member.method() == STORED || member.packedSize() == 0
                    ? packed
                    : new InflaterInputStream(packed, inflater, buffer);
        }

        @Override
        int readBlock(byte[] buffer, int offset, int length) throws IOException {
            int count;
            try {
                count = in.read(buffer, offset, length);
            } catch (ZipException | EOFException e) {
                throw entries.damaged(Entries.shown(member.name()) + " cannot be unpacked");
            }
            if (count > 0) {
                crc.update(buffer, offset, count);
                done += count;
            }
            if (done > member.size() || (count < 0 && done < member.size())) {
                throw entries.damaged(Entries.shown(member.name()) + " does not have the size that is listed");
            }
            if (done == member.size() && crc.getValue() != member.crc()) {
                throw entries.damaged(Entries.shown(member.name()) + " fails its CRC check");
            }
            return count;
        }

        @Override
        public void close() throws IOException {
            inflater.end();
            in.close();
        }
    }

    private ByteBuffer fields(long offset, int length) throws IOException {
        try (InputStream in = zip.from(offset < 0 ? zip.size() : offset)) {
            return fields(in, length);
        }
    }

    private ByteBuffer fields(InputStream in, int length) throws IOException {
        byte[] bytes = in.readNBytes(length);
        if (bytes.length < length) {
            throw entries.cut();
        }
        return ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
    }

    private static long unsigned(ByteBuffer buffer, int at) {
        return Integer.toUnsignedLong(buffer.getInt(at));
    }
}
