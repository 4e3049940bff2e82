package grin.store;

import grin.disk.Disk;
import grin.model.PackageId;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * The changes that were made to a package's folder since Grin installed it, found by comparing checksums. Paths are
 * relative to the package's folder.
 */
@API(status = API.Status.INTERNAL)
public record Edits(List<String> missing, List<String> changed, List<String> added) {
    /** Compares a package's folder with its recorded checksums, or returns null if there are none. */
    public static @Nullable Edits of(Disk disk, Layout layout, PackageId id) throws IOException {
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
        return new Edits(List.copyOf(installed.files.keySet()), changed, added);
    }
}
