package grin.model;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * A release's tag, interpreted loosely as a version number. Any text is a valid version, and any two versions can be
 * ordered. Two are equal only if their tags are. docs/resolution.md gives the ordering rules.
 */
@API(status = API.Status.STABLE)
public final class Version implements Comparable<Version> {
    private static final List<String> STABLE_WORDS = List.of("release", "final", "stable");

    private final String tag;
    /**
     * The numeric parts, kept as digits without leading zeros so that they cannot overflow. An unnumbered tag has none.
     */
    private final List<String> numbers = new ArrayList<>();

    private final List<String> prerelease = new ArrayList<>();

    public Version(String tag) {
        this.tag = tag;
        int at = startOfNumbers(tag);
        while (at >= 0) {
            int end = endOfDigits(tag, at);
            numbers.add(withoutZeros(tag.substring(at, end)));
            if (!isDotAndDigit(tag, end)) {
                readPrerelease(tag.substring(end));
                break;
            }
            at = end + 1;
        }
    }

    private static int startOfNumbers(String tag) {
        int dotted = -1;
        for (int at = 0; at < tag.length(); at++) {
            if (isDigit(tag, at)) {
                int word = at > 0 && Character.toLowerCase(tag.charAt(at - 1)) == 'v' ? at - 1 : at;
                if (word == 0 || !(isLetter(tag, word - 1) || isDigit(tag, word - 1) || tag.charAt(word - 1) == '.')) {
                    return at;
                }
                int end = endOfDigits(tag, at);
                dotted = dotted < 0 && isDotAndDigit(tag, end) ? at : dotted;
                at = end;
            }
        }
        return dotted;
    }

    private void readPrerelease(String rest) {
        for (int at = 0; at < rest.length() && rest.charAt(at) != '+'; ) {
            int end = endOfDigits(rest, at);
            if (end > at) {
                prerelease.add(withoutZeros(rest.substring(at, end)));
            } else if (isLetter(rest, at)) {
                while (isLetter(rest, end)) {
                    end++;
                }
                prerelease.add(rest.substring(at, end).toLowerCase(Locale.ROOT));
            }
            at = Math.max(end, at + 1);
        }
        if (prerelease.size() == 1 && STABLE_WORDS.contains(prerelease.get(0))) {
            prerelease.clear();
        }
    }

    private static boolean isDigit(String text, int at) {
        return at < text.length() && text.charAt(at) >= '0' && text.charAt(at) <= '9';
    }

    private static boolean isLetter(String text, int at) {
        return at < text.length() && text.charAt(at) < 128 && Character.isLetter(text.charAt(at));
    }

    private static boolean isDotAndDigit(String text, int at) {
        return text.startsWith(".", at) && isDigit(text, at + 1);
    }

    private static int endOfDigits(String text, int start) {
        int end = start;
        while (isDigit(text, end)) {
            end++;
        }
        return end;
    }

    private static String withoutZeros(String digits) {
        int start = 0;
        while (start < digits.length() - 1 && digits.charAt(start) == '0') {
            start++;
        }
        return digits.substring(start);
    }

    public String tag() {
        return tag;
    }

    /** Whether the tag has numbers; {@code beta} has none. */
    public boolean isNumbered() {
        return !numbers.isEmpty();
    }

    public boolean isStable() {
        return isNumbered() && prerelease.isEmpty();
    }

    List<String> numbers() {
        return numbers;
    }

    /** The version without the tag's decoration: {@code 1.2-rc.1} for {@code tool-v1.2-RC1}. */
    String normalized() {
        return String.join(".", numbers) + (prerelease.isEmpty() ? "" : "-" + String.join(".", prerelease));
    }

    int compareNumbers(Version other) {
        int order = Boolean.compare(isNumbered(), other.isNumbered());
        for (int i = 0; order == 0 && i < Math.max(numbers.size(), other.numbers.size()); i++) {
            order = compareIdentifiers(
                    i < numbers.size() ? numbers.get(i) : "0", i < other.numbers.size() ? other.numbers.get(i) : "0");
        }
        return order;
    }

    /** Compares by meaning and not by spelling, so that {@code v1.0} and {@code 1.0.0} rank the same. */
    int comparePrecedence(Version other) {
        int order = compareNumbers(other);
        if (order == 0) {
            order = Boolean.compare(prerelease.isEmpty(), other.prerelease.isEmpty());
        }
        for (int i = 0; order == 0 && i < Math.min(prerelease.size(), other.prerelease.size()); i++) {
            order = compareIdentifiers(prerelease.get(i), other.prerelease.get(i));
        }
        return order != 0 ? order : Integer.compare(prerelease.size(), other.prerelease.size());
    }

    private static int compareIdentifiers(String a, String b) {
        return isDigit(a, 0) && isDigit(b, 0) && a.length() != b.length() ? a.length() - b.length() : a.compareTo(b);
    }

    @Override
    public int compareTo(Version other) {
        int order = comparePrecedence(other);
        return order != 0 ? order : tag.compareTo(other.tag);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Version version && tag.equals(version.tag);
    }

    @Override
    public int hashCode() {
        return tag.hashCode();
    }

    @Override
    public String toString() {
        return tag;
    }
}
