package grin.author;

import grin.model.Version;
import java.math.BigInteger;
import java.util.Comparator;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Keeps an author's next version above the tags that the repository already has. Players get the highest version, so
 * one that is published below it reaches nobody.
 */
final class VersionSequence {
    private static final String FIRST = "0.1.0";

    private VersionSequence() {}

    /** The version that follows the highest tag: 1.2.3 after v1.2.2, and 2.0 after v2.0-rc1. Dates are left aside. */
    static String next(List<Version> tags) {
        Version highest = tags.stream()
                .filter(tag -> tag.isNumbered() && (!tag.isDate() || tag.isDotted()))
                .max(Comparator.naturalOrder())
                .orElse(null);
        if (highest == null) {
            return FIRST;
        }
        Matcher last = Pattern.compile("\\d+$").matcher(highest.numbersText());
        return highest.isStable()
                ? last.replaceFirst(number ->
                        new BigInteger(number.group()).add(BigInteger.ONE).toString())
                : highest.numbersText();
    }

    /** The highest stable tag that players would get in place of this version, or null if there is none. */
    static @Nullable Version hiding(Version version, List<Version> tags, String repo) {
        return tags.stream()
                .filter(tag -> tag.isStable() && version.isNumbered() && tag.isDate() == version.isDate())
                .filter(tag -> tag.familyIn(repo).equals(version.familyIn(repo)) && tag.comparePrecedence(version) > 0)
                .max(Comparator.naturalOrder())
                .orElse(null);
    }
}
