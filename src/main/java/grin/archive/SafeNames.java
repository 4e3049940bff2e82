package grin.archive;

import grin.disk.GamePath;
import grin.model.GrinException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;

/** Puts entries under the names that the game would give them, or refuses them all. */
final class SafeNames {
    private SafeNames() {}

    static Tree check(String label, List<Entry> entries) {
        SortedMap<String, Tree.File> files = new TreeMap<>();
        Map<String, String> taken = new HashMap<>();
        for (Entry entry : entries) {
            String path = GamePath.clean(entry.name());
            if (escapes(entry.name())) {
                throw refusal(label, Entries.shown(entry.name()) + " would land outside the package's folder");
            }
            if (!entry.plain()) {
                throw refusal(label, Entries.shown(entry.name()) + " is a link or a device");
            }
            String earlier = taken.put(folded(path), entry.name());
            if (earlier != null) {
                throw collision(label, earlier, entry.name());
            }
            files.put(path, new Tree.File(path, entry.size(), entry.contents()));
        }
        for (String path : files.keySet()) {
            String folded = folded(path);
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

    /** Only ASCII letters fold: the other characters are bytes. */
    private static String folded(String path) {
        char[] bytes = path.toCharArray();
        for (int i = 0; i < bytes.length; i++) {
            bytes[i] = bytes[i] < 128 ? Character.toLowerCase(bytes[i]) : bytes[i];
        }
        return new String(bytes);
    }

    private static GrinException collision(String label, String one, String other) {
        return refusal(label, Entries.shown(one) + " and " + Entries.shown(other) + " would collide on a computer");
    }

    private static GrinException refusal(String label, String why) {
        return new GrinException(
                GrinException.Kind.REFUSED,
                label + " is refused: " + why + ". Tell its author, or leave it out with --ignore.");
    }
}
