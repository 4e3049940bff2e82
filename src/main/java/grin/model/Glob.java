package grin.model;

import java.util.List;
import org.apiguardian.api.API;

/**
 * Matches paths against a wildcard pattern. {@code *} and {@code ?} match within one name, and {@code **} matches
 * across folders. A pattern without a slash matches at any depth, and one that matches a folder matches everything in
 * it.
 */
@API(status = API.Status.INTERNAL)
public final class Glob {
    private final List<String> parts;

    /** The longest run of plain characters. Every path that matches holds it, which rules out most paths cheaply. */
    private final String literal;

    public Glob(String pattern) {
        String text = pattern.replace('\\', '/');
        int slash = text.indexOf('/');
        boolean anywhere = slash < 0 || slash == text.length() - 1;
        parts = Text.split(anywhere ? "**/" + text : text, '/');
        parts.removeIf("."::equals);
        String longest = "";
        for (String run : String.join("*", parts).replace('?', '*').split("\\*", -1)) {
            longest = run.length() > longest.length() ? run : longest;
        }
        literal = longest;
    }

    public static boolean anyMatches(List<Glob> globs, String path) {
        List<String> names = null;
        for (Glob glob : globs) {
            if (path.contains(glob.literal)) {
                names = names == null ? Text.split(path, '/') : names;
                if (glob.matchesStartOf(names)) {
                    return true;
                }
            }
        }
        return false;
    }

    /** Compiles patterns that a person wrote so that they match a computer's paths, which have a character per byte. */
    public static List<Glob> forDisk(List<String> patterns) {
        return patterns.stream().map(Text::asBytes).map(Glob::new).toList();
    }

    public boolean matches(String path) {
        return anyMatches(List.of(this), path);
    }

    private boolean matchesStartOf(List<String> names) {
        // reached[n] is set if the parts so far can use up exactly n names.
        boolean[] reached = new boolean[names.size() + 1];
        reached[0] = true;
        for (String part : parts) {
            boolean isAnyFolders = part.equals("**");
            boolean[] next = new boolean[reached.length];
            boolean reachesAny = false;
            for (int i = 0; i < reached.length; i++) {
                next[i] = isAnyFolders
                        ? reached[i] || (i > 0 && next[i - 1])
                        : i > 0 && reached[i - 1] && matchesName(part, names.get(i - 1));
                reachesAny |= next[i];
            }
            if (!reachesAny) {
                return false;
            }
            reached = next;
        }
        return true;
    }

    private static boolean matchesName(String pattern, String name) {
        int p = 0;
        int n = 0;
        int star = -1;
        int starEnd = 0;
        while (n < name.length()) {
            if (p < pattern.length() && pattern.charAt(p) == '*') {
                star = p++;
                starEnd = n;
            } else if (p < pattern.length() && (pattern.charAt(p) == '?' || pattern.charAt(p) == name.charAt(n))) {
                p++;
                n++;
            } else if (star >= 0) {
                p = star + 1;
                n = ++starEnd;
            } else {
                return false;
            }
        }
        while (p < pattern.length() && pattern.charAt(p) == '*') {
            p++;
        }
        return p == pattern.length();
    }
}
