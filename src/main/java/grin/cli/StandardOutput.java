package grin.cli;

import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;

/**
 * The writer of a process's standard output. A failed write, as to a full disk, counts as an error. A reader that has
 * closed its pipe, as {@code head} does, has all that it wanted, so that does not.
 */
final class StandardOutput extends OutputStream {
    private final OutputStream out = new FileOutputStream(FileDescriptor.out);

    @Override
    public void write(int value) throws IOException {
        write(new byte[] {(byte) value}, 0, 1);
    }

    @Override
    public void write(byte[] bytes, int offset, int length) throws IOException {
        try {
            out.write(bytes, offset, length);
        } catch (IOException e) {
            // Java has no type for a broken pipe.
            if (!String.valueOf(e.getMessage()).contains("pipe")) {
                throw e;
            }
        }
    }
}
