package grin.disk;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.SeekableByteChannel;
import java.nio.file.FileSystemException;
import java.nio.file.Path;
import org.apiguardian.api.API;

/**
 * Adds the file's path to a failed write. When a host's disk is full, Java's own exception says only "No space left on
 * device", which does not tell the user which disk to clear.
 */
@API(status = API.Status.INTERNAL)
public final class WriteFailures {
    private WriteFailures() {}

    /** Returns a failure that names the file. One of a more particular type is returned unchanged. */
    public static IOException naming(Path file, IOException failure) {
        if (failure.getClass() != IOException.class) {
            return failure;
        }
        IOException named = new FileSystemException(file.toString(), null, failure.getMessage());
        named.initCause(failure);
        return named;
    }

    /** Wraps a file's channel so that its failed writes name the file. */
    static SeekableByteChannel naming(Path file, SeekableByteChannel channel) {
        return new NamingChannel(file, channel);
    }

    private record NamingChannel(Path file, SeekableByteChannel channel) implements SeekableByteChannel {
        @Override
        public int write(ByteBuffer source) throws IOException {
            try {
                return channel.write(source);
            } catch (IOException e) {
                throw naming(file, e);
            }
        }

        @Override
        public int read(ByteBuffer target) throws IOException {
            return channel.read(target);
        }

        @Override
        public long position() throws IOException {
            return channel.position();
        }

        @Override
        public SeekableByteChannel position(long position) throws IOException {
            channel.position(position);
            return this;
        }

        @Override
        public long size() throws IOException {
            return channel.size();
        }

        @Override
        public SeekableByteChannel truncate(long size) throws IOException {
            channel.truncate(size);
            return this;
        }

        @Override
        public boolean isOpen() {
            return channel.isOpen();
        }

        @Override
        public void close() throws IOException {
            channel.close();
        }
    }
}
