package grin.store;

import grin.disk.Disk;
import java.io.IOException;
import java.nio.channels.SeekableByteChannel;
import java.util.List;

/** A disk on which the nth operation that writes fails. It deletes file by file, as real ones do. */
final class FailingDisk implements Disk {
    private final Disk disk;
    private final boolean forGood;
    private int left;

    /** If it fails {@code forGood}, so does all that follows, as for a process that was killed. */
    FailingDisk(Disk disk, int nth, boolean forGood) {
        this.disk = disk;
        this.left = nth;
        this.forGood = forGood;
    }

    boolean hasFailed() {
        return left <= 0;
    }

    private void step() throws IOException {
        if (--left == 0 || (left < 0 && forGood)) {
            throw new IOException("No space left on device");
        }
    }

    @Override
    public Stat stat(String path) throws IOException {
        return disk.stat(path);
    }

    @Override
    public List<String> list(String path) throws IOException {
        return disk.list(path);
    }

    @Override
    public SeekableByteChannel open(String path, Mode mode) throws IOException {
        if (mode != Mode.READ) {
            step();
            // The second step fails with the file made, and still empty.
            disk.open(path, mode).close();
            step();
        }
        return disk.open(path, mode);
    }

    @Override
    public void makeDir(String path) throws IOException {
        step();
        disk.makeDir(path);
    }

    @Override
    public void move(String from, String to) throws IOException {
        step();
        disk.move(from, to);
    }

    @Override
    public void delete(String path) throws IOException {
        for (String name : disk.isFolder(path) ? disk.list(path) : List.<String>of()) {
            delete(path + "/" + name);
        }
        step();
        disk.delete(path);
    }
}
