package grin.disk;

import java.io.Closeable;
import java.io.IOException;
import java.nio.channels.SeekableByteChannel;
import java.util.List;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * Presents one folder of another disk as a disk of its own, and shares that disk's folder lock. If the path is a file,
 * the root of this disk is that file, so that a single file can be mounted.
 */
@API(status = API.Status.INTERNAL)
public final class SubDisk implements Disk {
    private final Disk whole;
    private final String folder;

    public SubDisk(Disk whole, String folder) {
        this.whole = whole;
        this.folder = folder;
    }

    @Override
    public @Nullable Stat stat(String path) throws IOException {
        return whole.stat(inWhole(path));
    }

    @Override
    public List<String> list(String path) throws IOException {
        return whole.list(inWhole(path));
    }

    @Override
    public SeekableByteChannel open(String path, Mode mode) throws IOException {
        return whole.open(inWhole(path), mode);
    }

    @Override
    public void makeDir(String path) throws IOException {
        whole.makeDir(inWhole(path));
    }

    @Override
    public void move(String from, String to) throws IOException {
        whole.move(inWhole(from), inWhole(to));
    }

    @Override
    public void delete(String path) throws IOException {
        whole.delete(inWhole(path));
    }

    @Override
    public Closeable takeTurn(Runnable onWait) throws IOException {
        return whole.lockFolder(onWait);
    }

    private String inWhole(String path) {
        return GamePath.child(folder, path);
    }
}
