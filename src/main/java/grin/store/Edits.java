package grin.store;

import grin.disk.Disk;
import grin.model.PackageId;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * The changes that were made to a package's folder since Grin installed it, found by comparing checksums. Paths are
 * from the package's top. Among the files that it placed elsewhere, none counts as added.
 */
@API(status = API.Status.INTERNAL)
public record Edits(List<String> missing, List<String> changed, List<String> added) {
    /** Compares a package's files with their recorded checksums, or returns null if there are none. */
    public static @Nullable Edits of(Disk disk, Layout layout, PackageId id) throws IOException {
        Edits edits = inOwnFolder(disk, layout, id);
        if (edits != null) {
            PlacedRecord placed = PlacedRecord.read(disk, layout, id);
            Map<String, String> actual = placed.checksumsOnDisk(disk);
            placed.files.forEach((path, recorded) -> {
                if (!recorded.equals(actual.get(path)) && !placed.isShared(path)) {
                    (actual.containsKey(path) ? edits.changed : edits.missing).add(placed.relative(path));
                }
            });
        }
        return edits;
    }

    /** Like {@link #of}, but without the files that the package placed elsewhere. */
    static @Nullable Edits inOwnFolder(Disk disk, Layout layout, PackageId id) throws IOException {
        if (!disk.isFile(layout.checksums(id))) {
            return null;
        }
        Checksums installed = Checksums.parse(disk.read(layout.checksums(id)));
        List<String> changed = new ArrayList<>();
        List<String> added = new ArrayList<>();
        Checksums.of(disk, layout.root(id)).files.forEach((path, sum) -> {
            String recorded = installed.files.remove(path);
            if (!sum.equals(recorded)) {
                (recorded == null ? added : changed).add(path);
            }
        });
        return new Edits(new ArrayList<>(installed.files.keySet()), changed, added);
    }
}
