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
 * Lists a zip from its central directory, and verifies each file's size and CRC when it is read.
 *
 * <p>No library does this job. The JDK's reader shows neither links nor the raw bytes of a name, checks no CRC, and
 * needs a file on the host. Commons Compress loads the whole directory before a limit can apply, and is slow to start.
 */
final class ZipReader {
    private static final int LOCAL_HEADER = 0x04034b50;
    private static final int CENTRAL_HEADER = 0x02014b50;
    private static final int END = 0x06054b50;
    private static final int END_64 = 0x06064b50;
    private static final int END_64_LOCATOR = 0x07064b50;
    private static final int END_SIZE = 22;
    private static final long ZIP_64_MARKER = 0xffffffffL;
    private static final int STORED = 0;
    private static final int DEFLATED = 8;
    private static final int UNIX_TYPE = 0xf000;
    private static final int UNIX_FILE = 0x8000;
    private static final int UNIX_FOLDER = 0x4000;
    private static final int UNIX_LINK = 0xa000;
    private static final int UNIX_PIPE = 0x1000;

    private final Bytes zip;
    private final EntryCollector collector;

    private ZipReader(Bytes zip, EntryCollector collector) {
        this.zip = zip;
        this.collector = collector;
    }

    static void read(Bytes zip, EntryCollector collector) throws IOException {
        new ZipReader(zip, collector).readDirectory();
    }

    private void readDirectory() throws IOException {
        long end = findEnd();
        ByteBuffer record = readBuffer(end, END_SIZE);
        long length = unsigned(record, 12);
        long start = unsigned(record, 16);
        ByteBuffer locator = readBuffer(Math.max(end - 20, 0), 20);
        if (locator.getInt(0) == END_64_LOCATOR) {
            record = readBuffer(locator.getLong(8), 56);
            if (record.getInt(0) != END_64) {
                throw collector.damaged("its list of files cannot be found");
            }
            length = record.getLong(40);
            start = record.getLong(48);
        }
        if (start < 0 || length < 0 || length > end - start) {
            throw collector.damaged("its list of files cannot be found");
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
            ByteBuffer tail = readBuffer(start, (int) (zip.size() - start));
            for (int at = tail.limit() - END_SIZE; at >= 0; at--) {
                if (tail.getInt(at) == END) {
                    return start + at;
                }
            }
        }
        throw collector.truncated();
    }

    /** Reads one record of the directory and returns its length. */
    private int readEntry(InputStream in) throws IOException {
        ByteBuffer header = readBuffer(in, 46);
        if (header.getInt(0) != CENTRAL_HEADER) {
            throw collector.damaged("its list of files cannot be read");
        }
        String name = new String(readBuffer(in, header.getChar(28)).array(), ISO_8859_1);
        ByteBuffer zip64 = zip64Field(readBuffer(in, header.getChar(30)));
        readBuffer(in, header.getChar(32));
        long size = zip64Value(unsigned(header, 24), zip64);
        long packedSize = zip64Value(unsigned(header, 20), zip64);
        long offset = zip64Value(unsigned(header, 42), zip64);
        collector.count(size);
        int type = header.getChar(40) & UNIX_TYPE;
        if (!name.endsWith("/") && !name.endsWith("\\") && (type != UNIX_FOLDER || size > 0)) {
            boolean encrypted = (header.getChar(8) & 1) != 0;
            Member member =
                    new Member(name, header.getChar(10), encrypted, unsigned(header, 16), size, packedSize, offset);
            collector.add(new ArchiveEntry(name, size, entryType(type), () -> open(member)));
        }
        return 46 + header.getChar(28) + header.getChar(30) + header.getChar(32);
    }

    private static ArchiveEntry.Type entryType(int unixType) {
        return switch (unixType) {
            // Info-ZIP records what it read from standard input as a pipe.
            case 0, UNIX_FILE, UNIX_PIPE -> ArchiveEntry.Type.FILE;
            case UNIX_LINK -> ArchiveEntry.Type.SYMBOLIC_LINK;
            default -> ArchiveEntry.Type.DEVICE;
        };
    }

    private static ByteBuffer zip64Field(ByteBuffer extra) {
        for (int at = 0; at + 4 <= extra.limit(); at += 4 + extra.getChar(at + 2)) {
            if (extra.getChar(at) == 1) {
                return extra.position(at + 4);
            }
        }
        return extra.position(extra.limit());
    }

    private static long zip64Value(long value, ByteBuffer zip64) {
        return value == ZIP_64_MARKER && zip64.remaining() >= 8 ? zip64.getLong() : value;
    }

    private record Member(
            String name, int method, boolean encrypted, long crc, long size, long packedSize, long offset) {}

    private InputStream open(Member member) throws IOException {
        if (member.encrypted()) {
            throw collector.badArchive("is encrypted. Ask its author for one without a password.");
        }
        if (member.method() != STORED && member.method() != DEFLATED) {
            throw collector.badArchive(
                    "packs " + EntryCollector.quote(member.name()) + " with compression method " + member.method()
                            + ", which Grin cannot read. Ask its author for a zip that is stored or deflated.");
        }
        ByteBuffer header = readBuffer(member.offset(), 30);
        if (header.getInt(0) != LOCAL_HEADER || member.packedSize() < 0) {
            throw collector.damaged(EntryCollector.quote(member.name()) + " is not where the list of files says");
        }
        long start = member.offset() + 30 + header.getChar(26) + header.getChar(28);
        return new VerifyingStream(member, BlockInputStream.limited(zip.from(start), member.packedSize()));
    }

    /** Unpacks a member. It never gives more than the size that was counted, and checks the CRC at the last byte. */
    private final class VerifyingStream extends BlockInputStream {
        private final Member member;
        private final Inflater inflater = new Inflater(true);
        private final InputStream in;
        private final CRC32 crc = new CRC32();
        private long done;

        VerifyingStream(Member member, InputStream packed) {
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
                throw collector.damaged(EntryCollector.quote(member.name()) + " cannot be unpacked");
            }
            if (count > 0) {
                crc.update(buffer, offset, count);
                done += count;
            }
            if (done > member.size() || (count < 0 && done < member.size())) {
                throw collector.damaged(EntryCollector.quote(member.name()) + " does not have the size that is listed");
            }
            if (done == member.size() && crc.getValue() != member.crc()) {
                throw collector.damaged(EntryCollector.quote(member.name()) + " fails its CRC check");
            }
            return count;
        }

        @Override
        public void close() throws IOException {
            inflater.end();
            in.close();
        }
    }

    private ByteBuffer readBuffer(long offset, int length) throws IOException {
        try (InputStream in = zip.from(offset < 0 ? zip.size() : offset)) {
            return readBuffer(in, length);
        }
    }

    private ByteBuffer readBuffer(InputStream in, int length) throws IOException {
        byte[] bytes = in.readNBytes(length);
        if (bytes.length < length) {
            throw collector.truncated();
        }
        return ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
    }

    private static long unsigned(ByteBuffer buffer, int at) {
        return Integer.toUnsignedLong(buffer.getInt(at));
    }
}
