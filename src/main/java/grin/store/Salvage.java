package grin.store;

import grin.disk.Disk;
import grin.disk.GamePath;
import grin.model.Glob;
import grin.model.Locked;
import grin.model.Text;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Sees to it that nothing of the user's is lost when a package's folder goes. */
final class Salvage {
    private final Installed installed;
    private final Transaction transaction;
    private final Consumer<String> warnings;

    Salvage(Installed installed, Transaction transaction, Consumer<String> warnings) {
        this.installed = installed;
        this.transaction = transaction;
        this.warnings = warnings;
    }

    /**
     * Carries the user's files into the successor where {@code keep} says so, and saves the rest.
     *
     * @param successor what takes the package's place, if anything does
     * @param carryAdded carry every file that the user added, as when the same version is repaired
     * @return the files to carry: path in the package to path on the disk
     */
    Map<String, String> from(Locked leaving, @Nullable Incoming successor, boolean carryAdded) throws IOException {
        Disk disk = installed.disk();
        String root = installed.layout().root(leaving.id());
        Edits edits = Edits.of(disk, installed.layout(), leaving.id());
        List<String> own =
                new ArrayList<>(edits == null ? Sums.sizes(disk, root).keySet() : edits.changed());
        own.addAll(edits == null ? List.of() : edits.added());

        Map<String, String> carried = new TreeMap<>();
        if (successor != null && !own.isEmpty()) {
            List<Glob> keep = new ArrayList<>(Glob.forDisk(successor.manifest().keep()));
            keep.addAll(Glob.forDisk(installed.manifestOrEmpty(leaving.id()).keep()));
            Set<String> incoming = Transaction.sizes(successor.tree()).keySet();
            for (String path : own) {
                boolean wanted = Glob.anyMatches(keep, path)
                        || (carryAdded && edits != null && edits.added().contains(path));
                if (wanted && fitsAmong(incoming, path)) {
                    carried.put(path, root + "/" + path);
                }
            }
        }
        own.removeAll(carried.keySet());

        String whole = whyWhole(leaving, root, edits != null);
        if (whole == null && own.isEmpty()) {
            return carried;
        }
        String saved = installed.layout().saved(leaving.id(), installed.lastSavedNumber(leaving.id()) + 1);
        if (whole != null) {
            transaction.rescue(root, saved);
            warnings.accept(whole + ", so its folder is moved to /" + saved + ". Delete that to free the space.");
        } else {
            for (String path : own) {
                transaction.rescue(root + "/" + path, saved + "/" + path);
            }
            warnings.accept(leaving + " has files that were edited or added (" + Text.fromBytes(Text.some(own, 5))
                    + "). They are moved to /" + saved + ".");
        }
        return carried;
    }

    /** The reason to save the folder as it is, where there is one. */
    private @Nullable String whyWhole(Locked leaving, String root, boolean recorded) throws IOException {
        if (!recorded) {
            return "Grin did not install " + leaving;
        } else if (leaving.download() == null) {
            return "The lock does not say where " + leaving + " came from";
        }
        return holdsOddities(installed.disk(), root)
                ? leaving + " holds links, or names that the game does not allow"
                : null;
    }

    /** Whether anything below a folder cannot be named in a journal, and so cannot be moved on its own. */
    static boolean holdsOddities(Disk disk, String folder) throws IOException {
        for (String name : disk.list(folder)) {
            String path = folder + "/" + name;
            if (!name.equals(GamePath.clean(name)) || (disk.isFolder(path) && holdsOddities(disk, path))) {
                return true;
            }
        }
        return disk.hidesEntries(folder);
    }

    /** False if one of the two would have to be a folder where the other is a file. */
    private static boolean fitsAmong(Set<String> files, String path) {
        for (String file : files) {
            if (!file.equals(path) && (GamePath.contains(file, path) || GamePath.contains(path, file))) {
                return false;
            }
        }
        return true;
    }
}
