package grin.disk;

import java.io.IOException;
import java.nio.channels.SeekableByteChannel;
import java.nio.file.AccessDeniedException;
import org.apiguardian.api.API;

/** A base class for disks that refuse every change. A subclass implements only listing and reading. */
@API(status = API.Status.INTERNAL)
public abstract class ReadOnlyDisk implements Disk {
    /** Opens an existing file for reading. */
    protected abstract SeekableByteChannel open(String path) throws IOException;

    @Override
    public final SeekableByteChannel open(String path, Mode mode) throws IOException {
        if (mode != Mode.READ) {
            throw refusal(path);
        }
        return open(path);
    }

    @Override
    public final void makeDir(String path) throws IOException {
        throw refusal(path);
    }

    @Override
    public final void move(String from, String to) throws IOException {
        throw refusal(from);
    }

    @Override
    public final void delete(String path) throws IOException {
        throw refusal(path);
    }

    private static IOException refusal(String path) {
        return new AccessDeniedException(path, null, "read-only");
    }
}
