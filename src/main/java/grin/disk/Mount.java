package grin.disk;

import java.io.IOException;

/**
 * A disk mounted at a path of a {@link FileSystem}. It tracks the space that the disk uses, so that a write can be
 * refused before it exceeds the capacity.
 */
final class Mount {
    private static final long UNKNOWN = -1;

    final String location;
    final String label;
    final Disk disk;
    final boolean writable;
    final long capacity;

    private long used = UNKNOWN;

    Mount(String location, String label, Disk disk, boolean writable, long capacity) {
        this.location = location;
        this.label = label;
        this.disk = disk;
        this.writable = writable;
        this.capacity = capacity;
    }

    /** Converts a path of the whole file system to a path on this disk. */
    String local(String path) {
        return GamePath.relative(location, path);
    }

    /**
     * Returns the free space. Usage is counted on first need, so a program that writes nothing never scans the disk.
     */
    synchronized long free() throws IOException {
        if (!writable) {
            return 0;
        }
        if (capacity == Quota.NONE) {
            return capacity;
        }
        if (used == UNKNOWN) {
            used = Quota.usage(disk, "");
        }
        return Math.max(0, capacity - used);
    }

    /** Reserves space for a write, or returns false if there is not enough. */
    synchronized boolean reserve(long bytes) throws IOException {
        if (bytes > 0 && bytes > free()) {
            return false;
        }
        release(-bytes);
        return true;
    }

    synchronized void release(long bytes) {
        if (used != UNKNOWN) {
            used = Math.max(0, used - bytes);
        }
    }

    synchronized void recount() {
        used = UNKNOWN;
    }

    /** What it costs to make a path and its missing parents. */
    long costToCreate(String local) throws IOException {
        long cost = 0;
        for (String path = local; !path.isEmpty() && !disk.exists(path); path = GamePath.parent(path)) {
            cost += Quota.ENTRY;
        }
        return cost;
    }
}
