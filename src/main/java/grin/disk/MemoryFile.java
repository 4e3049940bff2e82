package grin.disk;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.ClosedChannelException;
import java.nio.channels.NonWritableChannelException;
import java.nio.channels.SeekableByteChannel;
import java.util.Arrays;
import org.apiguardian.api.API;

/**
 * Holds the bytes of one file in memory, and grows as it is written. Each channel opened on it has its own position.
 */
@API(status = API.Status.INTERNAL)
public final class MemoryFile {
    private static final int MAX_SIZE = Integer.MAX_VALUE - 16;

    private final long created = System.currentTimeMillis();
    private long modified = created;
    private byte[] bytes;
    private int size;

    MemoryFile(byte[] bytes) {
        this.bytes = bytes;
        this.size = bytes.length;
    }

    /** A read-only channel over an array, which is not copied. */
    public static SeekableByteChannel reading(byte[] bytes) {
        return new MemoryFile(bytes).open(false);
    }

    synchronized Disk.Stat stat() {
        return new Disk.Stat(false, size, created, modified);
    }

    SeekableByteChannel open(boolean writable) {
        return new Channel(writable);
    }

    private synchronized int readAt(long position, ByteBuffer into) {
        if (position >= size) {
            return -1;
        }
        int count = Math.min(into.remaining(), size - (int) position);
        into.put(bytes, (int) position, count);
        return count;
    }

    private synchronized int writeAt(long position, ByteBuffer from) throws IOException {
        int count = from.remaining();
        if (position > MAX_SIZE - count) {
            throw new IOException("file too large");
        }
        int end = (int) position + count;
        if (end > bytes.length) {
            bytes = Arrays.copyOf(bytes, (int) Math.min(MAX_SIZE, Math.max(end, 2L * bytes.length)));
        }
        from.get(bytes, (int) position, count);
        size = Math.max(size, end);
        modified = System.currentTimeMillis();
        return count;
    }

    synchronized void truncateTo(long length) {
        if (length < size) {
            size = (int) length;
            bytes = Arrays.copyOf(bytes, size);
        }
        modified = System.currentTimeMillis();
    }

    private final class Channel implements SeekableByteChannel {
        private final boolean writable;
        private long position;
        private boolean open = true;

        Channel(boolean writable) {
            this.writable = writable;
        }

        @Override
        public int read(ByteBuffer into) throws IOException {
            check(false);
            int count = readAt(position, into);
            position += Math.max(count, 0);
            return count;
        }

        @Override
        public int write(ByteBuffer from) throws IOException {
            check(true);
            int count = writeAt(position, from);
            position += count;
            return count;
        }

        @Override
        public long position() {
            return position;
        }

        @Override
        public SeekableByteChannel position(long target) {
            if (target < 0) {
                throw new IllegalArgumentException("negative position");
            }
            position = target;
            return this;
        }

        @Override
        public long size() {
            return stat().size();
        }

        @Override
        public SeekableByteChannel truncate(long length) throws IOException {
            check(true);
            truncateTo(length);
            position = Math.min(position, length);
            return this;
        }

        @Override
        public boolean isOpen() {
            return open;
        }

        @Override
        public void close() {
            open = false;
        }

        private void check(boolean writing) throws ClosedChannelException {
            if (!open) {
                throw new ClosedChannelException();
            }
            if (writing && !writable) {
                throw new NonWritableChannelException();
            }
        }
    }
}
