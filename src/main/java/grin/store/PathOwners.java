package grin.store;

import grin.model.Locked;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Knows which package owns each file outside {@code grin/packages}. Packages may share a folder, but not a file, and one
 * package's file cannot stand where another needs a folder. Letter case is ignored, because many disks ignore it.
 */
final class PathOwners {
    private final Map<String, Locked> byFile = new HashMap<>();
    private final Map<String, Locked> byFolder = new HashMap<>();

    void add(String file, Locked owner) {
        String key = PlacedRecord.key(file);
        byFile.put(key, owner);
        FileSizes.parents(key).forEach(folder -> byFolder.putIfAbsent(folder, owner));
    }

    /** Returns a package that has a file at this path, above it or below it, or null if none has. */
    @Nullable
    Locked overlapping(String path) {
        String key = PlacedRecord.key(path);
        for (String folder : FileSizes.parents(key)) {
            if (byFile.containsKey(folder)) {
                return byFile.get(folder);
            }
        }
        return byFile.getOrDefault(key, byFolder.get(key));
    }
}
