package grin.archive;

import java.io.IOException;
import java.io.InputStream;

/**
 * A base class for input streams that implement only the reading of a block, and get the other read methods from it.
 */
abstract class BlockInputStream extends InputStream {
    /** Reads as {@link #read(byte[], int, int)} does. The length is always at least 1. */
    abstract int readBlock(byte[] buffer, int offset, int length) throws IOException;

    @Override
    public final int read(byte[] buffer, int offset, int length) throws IOException {
        return length == 0 ? 0 : readBlock(buffer, offset, length);
    }

    @Override
    public final int read() throws IOException {
        byte[] one = new byte[1];
        return readBlock(one, 0, 1) < 0 ? -1 : one[0] & 0xff;
    }

    /** Returns a stream of the first {@code size} bytes of another. Closing it closes the other. */
    static InputStream limited(InputStream in, long size) {
        return new BlockInputStream() {
            private long left = size;

            @Override
            int readBlock(byte[] buffer, int offset, int length) throws IOException {
                int count = left == 0 ? -1 : in.read(buffer, offset, (int) Math.min(length, left));
                left -= Math.max(count, 0);
                return count;
            }

            @Override
            public void close() throws IOException {
                in.close();
            }
        };
    }
}
