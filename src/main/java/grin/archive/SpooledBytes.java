package grin.archive;

import static java.nio.file.StandardOpenOption.DELETE_ON_CLOSE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import grin.model.GrinException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A buffer for decoded bytes, which are appended once and then read in any order. Beyond a small size they move from
 * memory to a temporary file. The operating system frees that file when this object is collected or the process ends,
 * even by a crash.
 */
final class SpooledBytes extends Bytes {
    private static final int MAX_IN_MEMORY = 128 << 10;

    private byte[] memory = new byte[0];
    private @Nullable FileChannel file;
    private long size;

    void append(byte[] bytes, int length) {
        try {
            if (file == null && size + length > MAX_IN_MEMORY) {
                file = FileChannel.open(Files.createTempFile("grin", null), READ, WRITE, DELETE_ON_CLOSE);
                writeAll(file, ByteBuffer.wrap(memory, 0, (int) size));
                memory = new byte[0];
            }
            if (file != null) {
                writeAll(file, ByteBuffer.wrap(bytes, 0, length));
            } else {
                if (size + length > memory.length) {
                    memory = Arrays.copyOf(memory, (int) Math.max(size + length, size * 3 / 2));
                }
                System.arraycopy(bytes, 0, memory, (int) size, length);
            }
            size += length;
        } catch (IOException e) {
            throw new GrinException(
                    GrinException.Kind.IO,
                    "cannot unpack into " + System.getProperty("java.io.tmpdir") + " (" + e.getMessage()
                            + "). Make room there.",
                    e);
        }
    }

    boolean isOnDisk() {
        return file != null;
    }

    private static void writeAll(FileChannel channel, ByteBuffer bytes) throws IOException {
        while (bytes.hasRemaining()) {
            channel.write(bytes);
        }
    }

    @Override
    public long size() {
        return size;
    }

    @Override
    InputStream from(long start) throws IOException {
        FileChannel channel = file;
        if (channel == null) {
            return BlockInputStream.limited(Bytes.of(memory).from(start), Math.max(size - start, 0));
        }
        return new BlockInputStream() {
            private long position = start;

            @Override
            int readBlock(byte[] buffer, int offset, int length) throws IOException {
                int count = channel.read(ByteBuffer.wrap(buffer, offset, length), position);
                position += Math.max(count, 0);
                return count;
            }
        };
    }
}
