package grin.archive;

import grin.disk.Disk;
import grin.disk.GamePath;
import grin.disk.LetterCase;
import grin.model.GrinException;
import java.io.IOException;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.regex.Pattern;
import org.apiguardian.api.API;

/**
 * Spells a package's paths as a computer's disk will store them, so that what is written can be verified. On Windows
 * and macOS, {@code Lib} and {@code lib} are one folder. Windows also drops the dots at the end of a name, and keeps
 * names such as {@code nul} for devices. On any other disk nothing changes, and no hash ever does.
 *
 * @param followsWindows whether the disk drops trailing dots and reserves the names of devices
 */
@API(status = API.Status.INTERNAL)
public record DiskSpelling(boolean ignoresCase, boolean followsWindows) {
    private static final DiskSpelling WINDOWS = new DiskSpelling(true, true);
    private static final Pattern DEVICE = Pattern.compile("(?is)(con|prn|aux|nul|(com|lpt)[1-9])(\\..*)?");

    /** Finds a disk's rules by asking for a folder of it under other spellings. The folder must exist. */
    public static DiskSpelling of(Disk disk, String folder) throws IOException {
        return new DiskSpelling(isAlias(disk, folder.toUpperCase(Locale.ROOT)), isAlias(disk, folder + "."));
    }

    private static boolean isAlias(Disk disk, String path) throws IOException {
        return disk.exists(path) && !disk.list(GamePath.parent(path)).contains(GamePath.name(path));
    }

    /** Whether every disk stores this package as it is, which is nearly always so. */
    public static boolean isPortable(String id, Tree files) {
        try {
            return WINDOWS.apply(id, files).paths().equals(files.paths());
        } catch (GrinException refusedOnWindows) {
            return false;
        }
    }

    /**
     * Returns the files with one spelling for each folder, or fails with the name that the disk cannot hold.
     *
     * @param id the package's path among the installed packages
     */
    public Tree apply(String id, Tree files) {
        for (String name : GamePath.segments(id)) {
            if (followsWindows && (name.endsWith(".") || DEVICE.matcher(name).matches())) {
                throw refusal(name, "Choose another name or version.");
            }
        }
        Map<String, String> spellings = new HashMap<>();
        SortedMap<String, Tree.File> stored = new TreeMap<>();
        for (Tree.File file : files.files()) {
            String path = "";
            boolean isNew = true;
            for (String name : GamePath.segments(file.path())) {
                if (stored.containsKey(path)) {
                    throw refusal(file.path(), "It collides with " + EntryCollector.quote(path) + ".");
                }
                String next = GamePath.child(path, storedName(name, file.path()));
                String earlier = spellings.putIfAbsent(ignoresCase ? LetterCase.fold(next) : next, next);
                isNew = earlier == null;
                path = earlier == null ? next : earlier;
            }
            if (!isNew) {
                throw refusal(file.path(), "It collides with " + EntryCollector.quote(path) + ".");
            }
            stored.put(path, new Tree.File(path, file.size(), file.contents()));
        }
        return new Tree(stored);
    }

    private String storedName(String name, String path) {
        if (followsWindows && DEVICE.matcher(name).matches()) {
            throw refusal(path, "That is the name of a device. Leave it out with --ignore.");
        }
        return followsWindows && name.endsWith(".") ? name.replaceFirst("[. ]+$", "") : name;
    }

    private static GrinException refusal(String name, String advice) {
        return new GrinException(
                GrinException.Kind.REFUSED,
                "this disk is on Windows, which cannot store " + EntryCollector.quote(name) + ". " + advice);
    }
}
