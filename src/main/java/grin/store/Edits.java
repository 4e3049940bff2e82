package grin.store;

import grin.disk.Disk;
import grin.model.PackageId;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/** How a package's folder differs from what Grin put there. Paths are from the package's top. */
@API(status = API.Status.INTERNAL)
public record Edits(List<String> missing, List<String> changed, List<String> added) {
    /** Null if Grin has no record of installing the folder. */
    public static @Nullable Edits of(Disk disk, Layout layout, PackageId id) throws IOException {
        if (!disk.isFile(layout.sums(id))) {
            return null;
        }
        Sums installed = Sums.parse(disk.read(layout.sums(id)));
        List<String> changed = new ArrayList<>();
        List<String> added = new ArrayList<>();
        Sums.of(disk, layout.root(id)).files.forEach((path, sum) -> {
            String recorded = installed.files.remove(path);
            if (!sum.equals(recorded)) {
                (recorded == null ? added : changed).add(path);
            }
        });
        return new Edits(List.copyOf(installed.files.keySet()), changed, added);
    }
}
