package grin.archive;

import grin.disk.Disk;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.channels.Channels;
import java.nio.channels.SeekableByteChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import org.apiguardian.api.API;

/**
 * Gives random access to a file's bytes, whether it is on the host, on a computer's disk or in memory. A file is opened
 * for each read, so this needs no closing.
 */
@API(status = API.Status.INTERNAL)
public abstract class Bytes implements Contents {
    Bytes() {}

    public static Bytes of(Path file) throws IOException {
        return new Seekable(Files.size(file), () -> Files.newByteChannel(file));
    }

    public static Bytes of(Disk disk, String path) throws IOException {
        try (SeekableByteChannel channel = disk.open(path, Disk.Mode.READ)) {
            return new Seekable(channel.size(), () -> disk.open(path, Disk.Mode.READ));
        }
    }

    public static Bytes of(byte[] array) {
        return new Bytes() {
            @Override
            public long size() {
                return array.length;
            }

            @Override
            InputStream from(long offset) {
                int start = (int) Math.min(offset, array.length);
                return new ByteArrayInputStream(array, start, array.length - start);
            }
        };
    }

    public abstract long size();

    abstract InputStream from(long offset) throws IOException;

    @Override
    public InputStream open() throws IOException {
        return from(0);
    }

    /** Up to {@code length} bytes; fewer at the end of the file. */
    byte[] read(long offset, int length) throws IOException {
        try (InputStream in = from(offset)) {
            return in.readNBytes(length);
        }
    }

    private interface ChannelOpener {
        SeekableByteChannel open() throws IOException;
    }

    private static final class Seekable extends Bytes {
        private final long size;
        private final ChannelOpener opener;

        Seekable(long size, ChannelOpener opener) {
            this.size = size;
            this.opener = opener;
        }

        @Override
        public long size() {
            return size;
        }

        @Override
        InputStream from(long offset) throws IOException {
            return Channels.newInputStream(opener.open().position(Math.min(offset, size)));
        }
    }
}
