package grin.disk;

import java.io.IOException;

/** A disk at its place in a {@link FileSystem}, with the space that it has used. */
final class Drive {
    private static final long UNKNOWN = -1;

    final String location;
    final String label;
    final Disk disk;
    final boolean writable;
    final long capacity;

    private long used = UNKNOWN;

    Drive(String location, String label, Disk disk, boolean writable, long capacity) {
        this.location = location;
        this.label = label;
        this.disk = disk;
        this.writable = writable;
        this.capacity = capacity;
    }

    /** A path of the whole file system as a path of this disk. */
    String local(String path) {
        return GamePath.relative(location, path);
    }

    /** Counted when first needed and tracked from then on, so a program that writes nothing never walks the disk. */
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

    /** Takes space before it is written to, if there is that much. */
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
