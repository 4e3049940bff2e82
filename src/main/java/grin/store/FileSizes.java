package grin.store;

import grin.archive.Tree;
import grin.disk.Disk;
import grin.disk.GamePath;
import grin.disk.Quota;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * Lists the files of a folder or a package as a map from relative path to size, and works out how much of a computer's
 * quota they use. It never reads a file's contents.
 */
final class FileSizes {
    private FileSizes() {}

    /** Lists every file below a folder. The result is empty if there is no such folder. */
    static SortedMap<String, Long> of(Disk disk, String folder) throws IOException {
        SortedMap<String, Long> sizes = new TreeMap<>();
        if (disk.isFolder(folder)) {
            addSizes(disk, folder, "", sizes);
        }
        return sizes;
    }

    static SortedMap<String, Long> of(@Nullable Tree tree) {
        SortedMap<String, Long> sizes = new TreeMap<>();
        if (tree != null) {
            for (Tree.File file : tree.files()) {
                sizes.put(file.path(), file.size());
            }
        }
        return sizes;
    }

    /** Returns the quota that a folder of these files uses, counting the folder itself and its subfolders. */
    static long folderCost(Map<String, Long> sizes) {
        Set<String> parents = new HashSet<>();
        long cost = Quota.ENTRY;
        for (Map.Entry<String, Long> file : sizes.entrySet()) {
            cost += Quota.cost(file.getValue());
            addParents(file.getKey(), parents);
        }
        return cost + parents.size() * Quota.ENTRY;
    }

    /** Returns the folders above a path, highest first. */
    static List<String> parents(String path) {
        List<String> parents = new ArrayList<>();
        for (int slash = path.indexOf('/'); slash > 0; slash = path.indexOf('/', slash + 1)) {
            parents.add(path.substring(0, slash));
        }
        return parents;
    }

    /** Adds every folder above a path to a set. */
    static void addParents(String path, Set<String> parents) {
        int slash = path.lastIndexOf('/');
        while (slash > 0 && parents.add(path.substring(0, slash))) {
            slash = path.lastIndexOf('/', slash - 1);
        }
    }

    private static void addSizes(Disk disk, String top, String folder, Map<String, Long> sizes) throws IOException {
        for (String name : disk.list(GamePath.child(top, folder))) {
            String path = GamePath.child(folder, name);
            Disk.Stat stat = disk.stat(GamePath.child(top, path));
            if (stat != null && stat.folder()) {
                addSizes(disk, top, path, sizes);
            } else if (stat != null) {
                sizes.put(path, stat.size());
            }
        }
    }
}
