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
import java.util.TreeSet;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Makes sure that no file the user added or edited is lost when a package's folder is replaced or removed. Such a file
 * is either carried into the version that replaces the package, or moved to {@code grin/saved} with a warning.
 */
final class UserFileRescue {
    private final Installed installed;
    private final Transaction transaction;
    private final Consumer<String> warnings;

    UserFileRescue(Installed installed, Transaction transaction, Consumer<String> warnings) {
        this.installed = installed;
        this.transaction = transaction;
        this.warnings = warnings;
    }

    /**
     * Plans the rescue for one package. The files that {@code keep} matches are carried, and so are those that neither
     * version ships. The rest are saved.
     *
     * @param shipped the paths of the files of the version that replaces the package, or null if none does
     * @param isSameVersion whether that is the same version, which takes every file that the user added
     * @return the files to carry, as a map from the path in the package to the current path on the disk
     */
    Map<String, String> rescueFrom(
            Locked outgoing, List<Glob> keep, @Nullable List<String> shipped, boolean isSameVersion)
            throws IOException {
        Disk disk = installed.disk();
        String root = installed.layout().root(outgoing.id());
        Edits edits = Edits.inOwnFolder(disk, installed.layout(), outgoing.id());
        Set<String> added = new TreeSet<>(edits == null ? List.of() : edits.added());
        List<String> userFiles =
                new ArrayList<>(edits == null ? FileSizes.of(disk, root).keySet() : edits.changed());
        userFiles.addAll(added);

        Map<String, String> carried = new TreeMap<>();
        if (shipped != null) {
            for (String path : userFiles) {
                boolean shouldCarry = Glob.anyMatches(keep, path)
                        || (added.contains(path) && (isSameVersion || !shipped.contains(path)));
                if (shouldCarry && fitsAmong(shipped, path)) {
                    carried.put(path, root + "/" + path);
                }
            }
        }
        userFiles.removeAll(carried.keySet());

        String wholeFolderReason = reasonToSaveWholeFolder(outgoing, root, edits != null);
        if (wholeFolderReason == null && userFiles.isEmpty()) {
            return carried;
        }
        String saved = installed.layout().saved(outgoing.id(), installed.lastSavedNumber(outgoing.id()) + 1);
        if (wholeFolderReason != null) {
            transaction.rescue(root, saved);
            warnings.accept(
                    wholeFolderReason + ", so its folder is moved to /" + saved + ". Delete that to free the space.");
        } else {
            for (String path : userFiles) {
                transaction.rescue(root + "/" + path, saved + "/" + path);
            }
            warnings.accept(outgoing + " has files that were edited or added ("
                    + Text.fromBytes(Text.joinAtMost(userFiles, 5)) + "). They are moved to /" + saved + ".");
        }
        return carried;
    }

    /** Returns why the whole folder has to be saved, or null if it is enough to save the user's files. */
    private @Nullable String reasonToSaveWholeFolder(Locked outgoing, String root, boolean recorded)
            throws IOException {
        if (!recorded) {
            return "Grin did not install " + outgoing;
        } else if (outgoing.download() == null) {
            return "The lock does not say where " + outgoing + " came from";
        }
        return hasUnmovableEntries(installed.disk(), root)
                ? outgoing + " holds links, or names that the game does not allow"
                : null;
    }

    /** Whether anything below a folder cannot be named in a journal, and so cannot be moved on its own. */
    static boolean hasUnmovableEntries(Disk disk, String folder) throws IOException {
        for (String name : disk.list(folder)) {
            String path = folder + "/" + name;
            if (!name.equals(GamePath.clean(name)) || (disk.isFolder(path) && hasUnmovableEntries(disk, path))) {
                return true;
            }
        }
        return disk.hidesEntries(folder);
    }

    /** Whether a path can be added to these files without any name having to be both a file and a folder. */
    static boolean fitsAmong(List<String> files, String path) {
        for (String file : files) {
            if (!file.equals(path) && (GamePath.contains(file, path) || GamePath.contains(path, file))) {
                return false;
            }
        }
        return true;
    }
}
