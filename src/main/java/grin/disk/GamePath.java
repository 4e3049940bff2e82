package grin.disk;

import java.util.ArrayList;
import java.util.List;
import org.apiguardian.api.API;

/**
 * Cleans and compares paths by the game's rules. A clean path has no leading or trailing slash, and the root is the
 * empty string. Cleaning never fails: different names can become the same path, and a harmless-looking name can become
 * {@code ..}. Always clean a path before checking that it is inside a folder.
 */
@API(status = API.Status.INTERNAL)
public final class GamePath {
    private static final int MAX_NAME_LENGTH = 255;

    private GamePath() {}

    /** The path that the game would use. Surplus {@code ..} segments stay at the front; see {@link #escapes}. */
    public static String clean(String path) {
        return clean(path, "\"*:<>?|");
    }

    /** Like {@link #clean}, but keeps the wildcards {@code *} and {@code ?}. */
    public static String cleanPattern(String path) {
        return clean(path, "\":<>|");
    }

    /** Joins and cleans, keeping wildcards, as {@code fs.combine} does. */
    public static String combine(String... parts) {
        return cleanPattern(String.join("/", parts));
    }

    /** Joins a folder and a name, both of which must already be clean. */
    public static String child(String folder, String name) {
        return folder.isEmpty() ? name : name.isEmpty() ? folder : folder + "/" + name;
    }

    /** The last segment, as {@code fs.getName} gives it: {@code root} for the root. */
    public static String name(String path) {
        String clean = cleanPattern(path);
        return clean.isEmpty() ? "root" : clean.substring(clean.lastIndexOf('/') + 1);
    }

    /** The folder that holds a path, as {@code fs.getDir} gives it: {@code ..} for the root. */
    public static String parent(String path) {
        return combine(path, "..");
    }

    /** Whether a clean path leads above the root. */
    public static boolean escapes(String path) {
        return path.equals("..") || path.startsWith("../");
    }

    /** Whether a clean path is the folder or lies inside it. Letter case is ignored, as the game ignores it here. */
    public static boolean contains(String folder, String path) {
        if (escapes(path)) {
            return false;
        }
        int length = folder.length();
        return length == 0
                || (path.regionMatches(true, 0, folder, 0, length)
                        && (path.length() == length || path.charAt(length) == '/'));
    }

    /** The rest of a path after a folder that {@link #contains} it. */
    public static String relative(String folder, String path) {
        return folder.isEmpty() ? path : path.substring(Math.min(path.length(), folder.length() + 1));
    }

    /** The names along a clean path; none for the root. */
    public static List<String> segments(String path) {
        return path.isEmpty() ? List.of() : List.of(path.split("/", -1));
    }

    private static String clean(String path, String dropped) {
        List<String> names = new ArrayList<>();
        StringBuilder name = new StringBuilder();
        for (int i = 0; i <= path.length(); i++) {
            char c = i < path.length() ? path.charAt(i) : '/';
            if (c == '/' || c == '\\') {
                appendSegment(names, name.toString().strip());
                name.setLength(0);
            } else if (c >= ' ' && dropped.indexOf(c) < 0) {
                name.append(c);
            }
        }
        return String.join("/", names);
    }

    private static void appendSegment(List<String> names, String whole) {
        String name = whole.length() > MAX_NAME_LENGTH
                ? whole.substring(0, MAX_NAME_LENGTH).strip()
                : whole;
        if (name.equals("..")) {
            if (names.isEmpty() || names.get(names.size() - 1).equals("..")) {
                names.add(name);
            } else {
                names.remove(names.size() - 1);
            }
        } else if (!isOnlyDots(name)) {
            names.add(name);
        }
    }

    private static boolean isOnlyDots(String name) {
        for (int i = 0; i < name.length(); i++) {
            if (name.charAt(i) != '.') {
                return false;
            }
        }
        return true;
    }
}
