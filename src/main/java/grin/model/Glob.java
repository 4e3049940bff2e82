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

    public Glob(String pattern) {
        String text = pattern.replace('\\', '/');
        int slash = text.indexOf('/');
        boolean anywhere = slash < 0 || slash == text.length() - 1;
        parts = Text.split(anywhere ? "**/" + text : text, '/');
        parts.removeIf("."::equals);
    }

    public static boolean anyMatches(List<Glob> globs, String path) {
        for (Glob glob : globs) {
            if (glob.matches(path)) {
                return true;
            }
        }
        return false;
    }

    /** Compiles patterns that a person wrote so that they match a computer's paths, which have a character per byte. */
    public static List<Glob> forDisk(List<String> patterns) {
        return patterns.stream().map(Text::asBytes).map(Glob::new).toList();
    }

    public boolean matches(String path) {
        List<String> names = Text.split(path, '/');
        boolean[] reached = new boolean[names.size() + 1];
        reached[0] = true;
        for (String part : parts) {
            boolean[] next = new boolean[reached.length];
            for (int i = 0; i < reached.length; i++) {
                next[i] = part.equals("**")
                        ? reached[i] || (i > 0 && next[i - 1])
                        : i > 0 && reached[i - 1] && matchesName(part, names.get(i - 1));
            }
            reached = next;
        }
        for (boolean isReached : reached) {
            if (isReached) {
                return true;
            }
        }
        return false;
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
