package grin.disk;

import java.io.IOException;
import java.util.List;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * Finds a file or folder whose path was written in the wrong letter case, as happens in packages made on Windows. A path
 * that exists as it was written is always preferred. Every path given here must be clean.
 */
@API(status = API.Status.INTERNAL)
public final class LetterCase {
    private LetterCase() {}

    /** Lower-cases only ASCII letters, because the other characters are bytes of UTF-8. */
    public static String fold(String path) {
        char[] bytes = path.toCharArray();
        for (int i = 0; i < bytes.length; i++) {
            bytes[i] = bytes[i] < 128 ? Character.toLowerCase(bytes[i]) : bytes[i];
        }
        return new String(bytes);
    }

    /** Returns a path as a list of files spells it, or null if it is neither one of them nor a folder above one. */
    public static @Nullable String findAmong(List<String> files, String path) {
        String folded = fold(path);
        String found = null;
        for (String file : files) {
            if (GamePath.contains(path, file)) {
                String start = file.substring(0, path.length());
                if (start.equals(path)) {
                    return path;
                }
                found = found == null && fold(start).equals(folded) ? start : found;
            }
        }
        return found;
    }

    /** Joins a path to a folder of the disk, spelled as the disk spells it if it exists in any letter case. */
    public static String resolve(Disk disk, String folder, String path) {
        String resolved = folder;
        try {
            for (String name : GamePath.segments(path)) {
                String found = name;
                if (!disk.exists(GamePath.child(resolved, name))) {
                    found = disk.isFolder(resolved) ? findAmong(disk.list(resolved), name) : null;
                }
                if (found == null) {
                    return GamePath.child(folder, path);
                }
                resolved = GamePath.child(resolved, found);
            }
            return resolved;
        } catch (IOException reportedWhenThePathIsUsed) {
            return GamePath.child(folder, path);
        }
    }
}
