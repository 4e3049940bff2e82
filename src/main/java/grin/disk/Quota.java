package grin.disk;

import java.io.IOException;
import org.apiguardian.api.API;

/** Counts disk space as the game does, where every file and folder costs at least {@link #ENTRY} bytes. */
@API(status = API.Status.STABLE)
public final class Quota {
    /** The capacity of a computer in the game, in bytes. */
    public static final long DEFAULT = 1_000_000;

    /** No limit. */
    public static final long NONE = Long.MAX_VALUE;

    /** The cost of a folder, and the minimum cost of a file, in bytes. */
    public static final long ENTRY = 500;

    private Quota() {}

    /** What a file of this size costs; with size 0, also what a folder costs. */
    public static long cost(long size) {
        return Math.max(size, ENTRY);
    }

    /** What a file, or a folder with all it holds, costs. The root itself is free, and so is a missing path. */
    public static long usage(Disk disk, String path) throws IOException {
        Disk.Stat stat = disk.stat(path);
        if (stat == null) {
            return 0;
        }
        long total = path.isEmpty() ? 0 : cost(stat.size());
        if (stat.folder()) {
            for (String name : disk.list(path)) {
                total += usage(disk, GamePath.child(path, name));
            }
        }
        return total;
    }
}
