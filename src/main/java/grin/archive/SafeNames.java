package grin.archive;

import grin.disk.GamePath;
import grin.model.GrinException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;

/**
 * Checks that an archive's entries are safe to write, and gives them the paths that the game would use. The whole
 * archive is refused if an entry would land outside the package, is a link or a device, or collides with another when
 * letter case is ignored.
 */
final class SafeNames {
    private SafeNames() {}

    static Tree check(String label, List<ArchiveEntry> entries) {
        SortedMap<String, Tree.File> files = new TreeMap<>();
        Map<String, String> taken = new HashMap<>();
        for (ArchiveEntry entry : entries) {
            String path = GamePath.clean(entry.name());
            if (escapes(entry.name())) {
                throw refusal(label, EntryCollector.quote(entry.name()) + " would land outside the package's folder");
            }
            if (!entry.isRegularFile()) {
                throw refusal(label, EntryCollector.quote(entry.name()) + " is a link or a device");
            }
            String earlier = taken.put(foldCase(path), entry.name());
            if (earlier != null) {
                throw collision(label, earlier, entry.name());
            }
            files.put(path, new Tree.File(path, entry.size(), entry.contents()));
        }
        for (String path : files.keySet()) {
            String folded = foldCase(path);
            for (int slash = path.indexOf('/'); slash >= 0; slash = path.indexOf('/', slash + 1)) {
                String file = taken.get(folded.substring(0, slash));
                if (file != null) {
                    throw collision(label, file, path.substring(0, slash + 1));
                }
            }
        }
        return new Tree(files);
    }

    /** Whether a name is absolute, starts with a drive, or is empty or climbs out once the game has cleaned it. */
    static boolean escapes(String name) {
        String path = GamePath.clean(name);
        return name.startsWith("/") || name.startsWith(":/", 1) || path.isEmpty() || GamePath.escapes(path);
    }

    /** Lower-cases only ASCII letters, because the other characters are bytes of UTF-8. */
    private static String foldCase(String path) {
        char[] bytes = path.toCharArray();
        for (int i = 0; i < bytes.length; i++) {
            bytes[i] = bytes[i] < 128 ? Character.toLowerCase(bytes[i]) : bytes[i];
        }
        return new String(bytes);
    }

    private static GrinException collision(String label, String one, String other) {
        return refusal(
                label,
                EntryCollector.quote(one) + " and " + EntryCollector.quote(other) + " would collide on a computer");
    }

    private static GrinException refusal(String label, String why) {
        return new GrinException(
                GrinException.Kind.REFUSED,
                label + " is refused: " + why + ". Tell its author, or leave it out with --ignore.");
    }
}
