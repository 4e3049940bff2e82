package grin.archive;

import java.io.IOException;
import java.io.InputStream;

/** A stream that only has to say how to read a block. */
abstract class BlockStream extends InputStream {
    /** Like {@link #read(byte[], int, int)}, with a length of at least 1. */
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

    /** The first bytes of another stream, which it closes. */
    static InputStream limited(InputStream in, long size) {
        return new BlockStream() {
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
