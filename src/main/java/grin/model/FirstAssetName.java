package grin.model;

import java.util.Collection;
import java.util.Locale;
import org.apiguardian.api.API;

/**
 * Names the copy of a {@code .zip.base64} that sorts first in a release. The original Grin installs a release's first
 * asset, and GitHub lists assets by their names in lower case, which puts {@code app.zip} before {@code app.zip.base64}.
 */
@API(status = API.Status.INTERNAL)
public final class FirstAssetName {
    private static final String PREFIX = "0-";

    private FirstAssetName() {}

    /** Returns the name for a copy of {@code original} that sorts before all these names. */
    public static String before(Collection<String> names, String original) {
        String name = PREFIX + original;
        // Of the characters that a repository's name can have, a hyphen sorts first. So enough of them beat any name.
        int longest = names.stream().mapToInt(String::length).max().orElse(0);
        for (int hyphens = 1; hyphens <= longest && !isFirst(name, names); hyphens++) {
            name = "-".repeat(hyphens) + original;
        }
        return name;
    }

    /** Whether GitHub lists an asset of this name before all the others. */
    public static boolean isFirst(String name, Collection<String> others) {
        return others.stream().allMatch(other -> lower(name).compareTo(lower(other)) < 0);
    }

    /** Whether {@link #before} could have given this name to a copy of {@code original}. */
    public static boolean isCopyOf(String name, String original) {
        if (!lower(original).endsWith(".zip.base64") || !name.endsWith(original)) {
            return false;
        }
        String prefix = name.substring(0, name.length() - original.length());
        return prefix.equals(PREFIX) || prefix.matches("-+");
    }

    private static String lower(String name) {
        return name.toLowerCase(Locale.ROOT);
    }
}
