package grin.archive;

import grin.disk.GamePath;
import grin.disk.LetterCase;
import grin.model.GrinException;
import grin.model.Limits;
import grin.model.Text;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;

/**
 * Checks that an archive's entries are safe to write, and gives them the paths that the game would use. The whole
 * archive is refused if an entry would land outside the package, is a device, collides with another when letter case is
 * ignored, or is past the limits.
 */
final class SafeNames {
    private SafeNames() {}

    static Tree check(String label, List<ArchiveEntry> entries, Limits limits) {
        Folders folders = new Folders();
        long bytesLeft = limits.unpackedBytes();
        SortedMap<String, Tree.File> files = new TreeMap<>();
        Map<String, String> taken = new HashMap<>();
        for (ArchiveEntry entry : entries) {
            String path = GamePath.clean(entry.name());
            if (escapes(entry.name())) {
                throw refusal(label, EntryCollector.quote(entry.name()) + " would land outside the package's folder");
            }
            if (entry.type() != ArchiveEntry.Type.FILE) {
                throw refusal(label, EntryCollector.quote(entry.name()) + " is a device");
            }
            PathLimits.checkPath(path, label);
            folders.addThoseAbove(path, label, limits);
            // The copies that stand for links were not counted when the archive was listed.
            bytesLeft -= entry.size();
            if (bytesLeft < 0) {
                throw EntryCollector.tooLarge(label, limits);
            }
            String earlier = taken.put(LetterCase.fold(path), entry.name());
            if (earlier != null) {
                throw collision(label, earlier, entry.name());
            }
            files.put(path, new Tree.File(path, entry.size(), entry.contents()));
        }
        for (String folder : folders.paths) {
            String file = taken.get(LetterCase.fold(folder));
            if (file != null) {
                throw collision(label, file, folder + "/");
            }
        }
        return new Tree(files);
    }

    /** The folders that the paths imply. An archive need not list them, so they are counted here. */
    private static final class Folders {
        final Set<String> paths = new LinkedHashSet<>();
        private long pathBytes;

        void addThoseAbove(String path, String label, Limits limits) {
            int slash = path.lastIndexOf('/');
            for (; slash >= 0 && paths.add(path.substring(0, slash)); slash = path.lastIndexOf('/', slash - 1)) {
                pathBytes += slash;
            }
            if (paths.size() > limits.entries()) {
                throw Limits.exceeded(label + " has more than " + Text.count(limits.entries(), "folder"), "entries");
            }
            PathLimits.checkTotalLength(pathBytes, label, limits);
        }
    }

    /** Whether a name is absolute, starts with a drive, or is empty or climbs out once the game has cleaned it. */
    static boolean escapes(String name) {
        String path = GamePath.clean(name);
        return name.startsWith("/") || name.startsWith(":/", 1) || path.isEmpty() || GamePath.escapes(path);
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
