package grin.kit;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import grin.disk.Disk;
import grin.disk.GamePath;
import grin.disk.MemoryDisk;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;

/** Whole disks as values, to compare and to copy. */
public final class Disks {
    private Disks() {}

    /**
     * Each file with its contents, one character a byte. A folder's path ends in a slash. The boot index is left out,
     * since it is a cache that any boot may write.
     */
    public static SortedMap<String, String> contents(Disk disk) {
        return User.unchecked(() -> add(disk, "", new TreeMap<>()));
    }

    private static SortedMap<String, String> add(Disk disk, String folder, SortedMap<String, String> all)
            throws IOException {
        for (String name : disk.isFolder(folder) ? disk.list(folder) : List.<String>of()) {
            String path = GamePath.child(folder, name);
            if (disk.isFolder(path)) {
                all.put(path + "/", "");
                add(disk, path, all);
            } else if (!path.endsWith("lib/boot-index")) {
                all.put(path, new String(disk.read(path), ISO_8859_1));
            }
        }
        return all;
    }

    public static Disk of(Map<String, String> contents) {
        return User.unchecked(() -> {
            Disk disk = new MemoryDisk();
            for (Map.Entry<String, String> entry : contents.entrySet()) {
                if (entry.getKey().endsWith("/")) {
                    disk.makeDir(GamePath.clean(entry.getKey()));
                } else {
                    disk.write(entry.getKey(), entry.getValue().getBytes(ISO_8859_1));
                }
            }
            return disk;
        });
    }
}
