package grin.model;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * A release's tag, interpreted loosely as a version number. Any text is a valid version, and any two versions can be
 * ordered. Two are equal only if their tags are. docs/reference/resolution.md gives the ordering rules.
 */
@API(status = API.Status.STABLE)
public final class Version implements Comparable<Version> {
    private static final List<String> STABLE_WORDS = List.of("release", "final", "stable");
    private static final List<String> PLATFORM_WORDS =
            List.of("mc", "minecraft", "cc", "cct", "craftos", "forge", "neoforge", "fabric", "quilt");
    private static final List<String> HOTFIX_WORDS =
            List.of("hotfix", "hf", "fix", "fixed", "bugfix", "patch", "post", "rev");

    /** Words before the numbers that do not say which of a repository's products the tag is for. */
    private static final List<String> NEUTRAL_WORDS = List.of(
            "v", "r", "ver", "version", "rel", "release", "stable", "alpha", "beta", "rc", "pre", "fix", "hotfix",
            "patch");

    /** A number with this many digits is a date or a time, such as {@code 20190301}. */
    private static final int DATE_DIGITS = 6;

    /** Where a tag stands among those that have the same numbers, lowest first. */
    private enum Stage {
        PRERELEASE,
        RELEASE,
        HOTFIX
    }

    private final String tag;
    /**
     * The numeric parts, kept as digits without leading zeros so that they cannot overflow. An unnumbered tag has none.
     */
    private final List<String> numbers = new ArrayList<>();

    /** The words and numbers that follow those, in lower case. */
    private final List<String> suffix = new ArrayList<>();

    private final Stage stage;

    /** Whether the tag starts with the game's version, which is then read as its platform. */
    private final boolean isGameFirst;

    public Version(String tag) {
        this(tag, withGameVersionLast(tag));
    }

    private Version(String tag, String text) {
        this.tag = tag;
        isGameFirst = !text.equals(tag);
        int at = startOfNumbers(text);
        String rest = "";
        while (at >= 0) {
            int end = endOfDigits(text, at);
            numbers.add(withoutZeros(text.substring(at, end)));
            if (!isDotAndDigit(text, end)) {
                rest = text.substring(end);
                break;
            }
            at = end + 1;
        }
        readSuffix(rest);
        stage = suffix.isEmpty() ? Stage.RELEASE : stageOfSuffix(rest);
    }

    /** Holds the pattern in a class of its own, so that it is compiled only for a tag that could match it. */
    private static final class GameFirst {
        private static final String GAME = "1\\.(?:[4-9]|1\\d|2[01])(?!\\d)";
        static final Pattern SYNTAX =
                Pattern.compile("(" + GAME + "(?:\\.(?:\\d+|x))?)-(?!" + GAME + ")(\\d\\.\\d[^+]*)");
    }

    /**
     * Mods put the game's version before their own, so {@code v1.21.1-1.113.1} is read as {@code 1.113.1-mc1.21.1}. If
     * both could be the game's, the tag is read as it stands.
     */
    private static String withGameVersionLast(String tag) {
        int start = tag.contains("-") ? startOfNumbers(tag) : -1;
        if (start < 0 || !tag.startsWith("1.", start)) {
            return tag;
        }
        Matcher parts = GameFirst.SYNTAX.matcher(tag).region(start, tag.length());
        return parts.lookingAt() ? parts.group(2) + "-mc" + parts.group(1) : tag;
    }

    /** The same tag with its first numbers as its version, even if they are the game's. */
    Version byFirstNumbers() {
        return isGameFirst ? new Version(tag, tag) : this;
    }

    private Stage stageOfSuffix(String written) {
        boolean hasWord = false;
        boolean isHotfix = false;
        for (String part : suffix) {
            // The x of "mc1.20.x" stands for a number.
            if (!isDigit(part, 0) && !(hasWord && part.equals("x"))) {
                hasWord = true;
                isHotfix |= HOTFIX_WORDS.contains(part);
                if (!HOTFIX_WORDS.contains(part) && !PLATFORM_WORDS.contains(part) && !STABLE_WORDS.contains(part)) {
                    return Stage.PRERELEASE;
                }
            }
        }
        if (isHotfix || (!hasWord && isDate())) {
            return Stage.HOTFIX;
        }
        boolean isGameVersion = written.startsWith("-1") && isDotAndDigit(written, 2);
        return hasWord || isGameVersion ? Stage.RELEASE : Stage.PRERELEASE;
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

    private void readSuffix(String rest) {
        for (int at = 0; at < rest.length() && rest.charAt(at) != '+'; ) {
            int end = endOfDigits(rest, at);
            if (end > at) {
                suffix.add(withoutZeros(rest.substring(at, end)));
            } else if (isLetter(rest, at)) {
                while (isLetter(rest, end)) {
                    end++;
                }
                suffix.add(rest.substring(at, end).toLowerCase(Locale.ROOT));
            }
            at = Math.max(end, at + 1);
        }
        if (suffix.size() == 1 && STABLE_WORDS.contains(suffix.get(0))) {
            suffix.clear();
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
        return isNumbered() && stage != Stage.PRERELEASE;
    }

    /** Whether the numbers are a date, as in {@code 20190301}, {@code 2019-03-01} and {@code 2019.3}. */
    @API(status = API.Status.INTERNAL)
    public boolean isDate() {
        String first = isNumbered() ? numbers.get(0) : "";
        boolean isYear = first.length() == 4 && (first.startsWith("19") || first.startsWith("20"));
        boolean goesOn = numbers.size() > 1 || (!suffix.isEmpty() && isDigit(suffix.get(0), 0));
        return first.length() >= DATE_DIGITS || (isYear && goesOn);
    }

    /** Whether there are several numbers with dots between them. */
    @API(status = API.Status.INTERNAL)
    public boolean isDotted() {
        return numbers.size() > 1;
    }

    /**
     * The product that the tag is for, in a repository that releases several: {@code client} for {@code client-v1.2}.
     * It is empty for a plain tag such as {@code v1.2} or {@code release-1.2}.
     */
    @API(status = API.Status.INTERNAL)
    public String family() {
        StringBuilder family = new StringBuilder();
        int end = startOfNumbers(tag);
        for (int start = 0, at = 0; at <= end; at++) {
            if (at == end || !(isLetter(tag, at) || isDigit(tag, at))) {
                String word = tag.substring(start, at).toLowerCase(Locale.ROOT);
                family.append(NEUTRAL_WORDS.contains(word) ? "" : word);
                start = at + 1;
            }
        }
        return family.toString();
    }

    /** The {@link #family}, where the repository's own name, as in {@code tool-1.2}, is the same as none. */
    @API(status = API.Status.INTERNAL)
    public String familyIn(String repo) {
        String family = family();
        return family.isEmpty() || family.equals(repo.toLowerCase(Locale.ROOT).replaceAll("[^a-z0-9]", ""))
                ? ""
                : family;
    }

    /** The numbers alone, with dots between them. */
    @API(status = API.Status.INTERNAL)
    public String numbersText() {
        return String.join(".", numbers);
    }

    /** The platform that a stable tag names after its numbers, such as {@code mc.1.20}, or the empty text. */
    @API(status = API.Status.INTERNAL)
    public String platform() {
        return isVariant() && !isDigit(suffix.get(0), 0) ? String.join(".", suffix) : "";
    }

    boolean hasSuffix() {
        return !suffix.isEmpty();
    }

    /** Whether the suffix only says what the release was built for, and so does not move it up or down. */
    boolean isVariant() {
        return stage == Stage.RELEASE && hasSuffix();
    }

    List<String> numbers() {
        return numbers;
    }

    /** The version without the tag's decoration: {@code 1.2-rc.1} for {@code tool-v1.2-RC1}. */
    String normalized() {
        return numbersText() + (stage == Stage.RELEASE ? "" : "-" + String.join(".", suffix));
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
    @API(status = API.Status.INTERNAL)
    public int comparePrecedence(Version other) {
        int order = compareNumbers(other);
        if (order == 0) {
            order = stage.compareTo(other.stage);
        }
        return order != 0 || stage == Stage.RELEASE ? order : compareAsSemVer(other);
    }

    /** Compares as SemVer does, where any suffix puts a version before the one that has none. */
    int compareAsSemVer(Version other) {
        int order = compareNumbers(other);
        if (order == 0) {
            order = Boolean.compare(suffix.isEmpty(), other.suffix.isEmpty());
        }
        for (int i = 0; order == 0 && i < Math.min(suffix.size(), other.suffix.size()); i++) {
            order = compareIdentifiers(suffix.get(i), other.suffix.get(i));
        }
        return order != 0 ? order : Integer.compare(suffix.size(), other.suffix.size());
    }

    private static int compareIdentifiers(String a, String b) {
        return isDigit(a, 0) && isDigit(b, 0) && a.length() != b.length() ? a.length() - b.length() : a.compareTo(b);
    }

    @Override
    public int compareTo(Version other) {
        int order = comparePrecedence(other);
        if (order == 0) {
            order = compareAsSemVer(other);
        }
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
