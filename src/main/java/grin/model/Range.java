package grin.model;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * The versions that a requirement accepts: any version, a range such as {@code ^1.2 || 3.x}, or one tag. It is
 * immutable and prints as it was written, except that words such as {@code compatible:1.2} print as their symbols.
 */
@API(status = API.Status.STABLE)
public final class Range {
    public static final Range ANY = new Range("*", false, List.of(List.of()));

    private static final Range EXPLICIT_ANY = new Range("*", false, List.of(List.of()));

    private record Bound(String operator, Version version) {
        /**
         * A hotfix is above its release, but below it in SemVer's order, which is what ranges in existing files were
         * written for. A version passes if it does in either order, so that no lock loses a version that it has.
         */
        boolean allows(Version candidate) {
            if (operator.equals("<") && !version.hasSuffix()) {
                return candidate.isNumbered() && candidate.compareNumbers(version) < 0;
            }
            return candidate.isNumbered()
                    && (accepts(candidate.compareAsSemVer(version))
                            || (!version.isVariant() && accepts(candidate.comparePrecedence(version))));
        }

        private boolean accepts(int order) {
            return switch (operator) {
                case ">" -> order > 0;
                case ">=" -> order >= 0;
                case "<=" -> order <= 0;
                case "<" -> order < 0;
                default -> order == 0;
            };
        }
    }

    /** Holds the pattern in a class of its own, so that it is compiled only if a command parses a range. */
    private static final class Syntax {
        static final Pattern PART = Pattern.compile("[\\s,]*+(>=|<=|[<>=^~])?\\s*+[vV]?(\\d[\\d.]{0,99}?)(?<!\\.)"
                + "(?:(\\.[xX*](?:\\.[xX*]){0,3})|([-+A-Za-z][-+.\\w]*+))?(?:[\\s,]++|$)");
    }

    private final String text;
    private final boolean pin;
    /** A version is allowed if it meets every bound of any one alternative. The list is empty if the text is a tag. */
    private final List<List<Bound>> alternatives;

    /** The only {@link Version#family} that is allowed, or the empty text if any is. */
    private final String family;

    private Range(String text, boolean pin, List<List<Bound>> alternatives) {
        this(text, pin, alternatives, "");
    }

    private Range(String text, boolean pin, List<List<Bound>> alternatives, String family) {
        this.family = family;
        this.text = text;
        this.pin = pin;
        this.alternatives = alternatives;
    }

    /** Exactly this tag, as in {@code user/repo/tag}. */
    public static Range pin(String tag) {
        return new Range(tag, true, List.of());
    }

    /** Returns the range of this version and its compatible successors, or of the tag alone if it has no numbers. */
    public static Range compatibleWith(Version version) {
        return version.isNumbered() ? parse("^" + version.normalized()) : new Range(version.tag(), false, List.of());
    }

    /** As {@link #compatibleWith}, but only tags of the version's family are allowed, as in {@code ^client-1.2}. */
    @API(status = API.Status.INTERNAL)
    public static Range compatibleInFamily(Version version) {
        return version.family().isEmpty()
                ? compatibleWith(version)
                : parse("^" + version.family() + "-" + version.normalized());
    }

    public static Range parse(String written) {
        String text = written.contains(":") ? RangeWords.toSymbols(written.strip()) : written.strip();
        if (text.isEmpty() || text.equals("*") || text.equals("x") || text.equals("latest")) {
            return EXPLICIT_ANY;
        }
        List<List<Bound>> alternatives = new ArrayList<>();
        for (String alternative : text.split("\\|\\|", -1)) {
            List<Bound> bounds = bounds(alternative.strip());
            if (bounds == null) {
                return tagOrError(text, written.strip());
            }
            alternatives.add(bounds);
        }
        return new Range(text, false, alternatives);
    }

    private static Range tagOrError(String text, String written) {
        Version operand = new Version(text.substring(1)).byFirstNumbers();
        if ((text.startsWith("^") || text.startsWith("~"))
                && isTag(operand.tag())
                && !operand.family().isEmpty()) {
            List<Bound> bounds = new ArrayList<>();
            addBounds(text.substring(0, 1), operand, false, bounds);
            return new Range(text, false, List.of(bounds), operand.family());
        }
        if (!isTag(text)) {
            throw GrinException.invalid("\"" + written
                    + "\" is not a range. Write one like 1.2.3, ^1.2, ~1.2, 1.x, \">=1 <2\", \"^1 || ^2\" or a tag."
                    + " In words, write compatible:1.2, min:1:below:2 or 1.x:or:2.x.");
        }
        return new Range(text, false, List.of());
    }

    private static boolean isTag(String text) {
        return text.chars().noneMatch(c -> c <= ' ' || "<>=^~|*,:".indexOf(c) >= 0);
    }

    private static @Nullable List<Bound> bounds(String text) {
        List<Bound> bounds = new ArrayList<>();
        Matcher part = Syntax.PART.matcher(text);
        for (int at = 0; at < text.length(); at = part.end()) {
            if (!part.region(at, text.length()).lookingAt() || part.group(2).contains("..")) {
                return null;
            }
            String operator = part.group(1) == null ? "=" : part.group(1);
            Version version = new Version(part.group(2) + (part.group(4) == null ? "" : part.group(4)));
            addBounds(operator, version.byFirstNumbers(), part.group(3) != null, bounds);
        }
        return bounds.isEmpty() ? null : bounds;
    }

    private static void addBounds(String operator, Version version, boolean wildcard, List<Bound> bounds) {
        List<String> numbers = version.numbers();
        int last = numbers.size() - 1;
        if (operator.equals("^")) {
            int firstNotZero = 0;
            while (firstNotZero < last && numbers.get(firstNotZero).equals("0")) {
                firstNotZero++;
            }
            bounds.addAll(upToNext(version, firstNotZero));
        } else if (operator.equals("~")) {
            bounds.addAll(upToNext(version, Math.min(1, last)));
        } else if (wildcard && operator.equals("=")) {
            bounds.addAll(upToNext(version, last));
        } else if (wildcard && (operator.equals("<=") || operator.equals(">"))) {
            bounds.add(new Bound(operator.equals(">") ? ">=" : "<", next(version, last)));
        } else {
            bounds.add(new Bound(operator, version));
        }
    }

    private static List<Bound> upToNext(Version version, int index) {
        return List.of(new Bound(">=", version), new Bound("<", next(version, index)));
    }

    private static Version next(Version version, int index) {
        List<String> numbers = new ArrayList<>(version.numbers().subList(0, index));
        numbers.add(
                new BigInteger(version.numbers().get(index)).add(BigInteger.ONE).toString());
        return new Version(String.join(".", numbers));
    }

    /**
     * Whether a version is in the range. A tag that starts with the game's version also passes by that, because ranges
     * in existing files were written for it.
     */
    public boolean allows(Version version) {
        return allowsByOwnNumbers(version) || allowsByOwnNumbers(version.byFirstNumbers());
    }

    /** As {@link #allows}, but the game's version in a tag does not count. */
    @API(status = API.Status.INTERNAL)
    public boolean allowsByOwnNumbers(Version version) {
        for (List<Bound> bounds : alternatives) {
            boolean allowed = family.isEmpty() || family.equals(version.family());
            for (Bound bound : bounds) {
                allowed &= bound.allows(version);
            }
            if (allowed) {
                return true;
            }
        }
        return spells(version);
    }

    /** Whether the range's text is exactly the version's tag. */
    public boolean spells(Version version) {
        return text.equals(version.tag());
    }

    public boolean isAny() {
        return equals(ANY);
    }

    /**
     * Whether the spec had an explicit range. {@code @latest} allows the same versions as no range, but differs in that
     * it replaces an earlier pin.
     */
    @SuppressWarnings("ReferenceEquality")
    public boolean isWritten() {
        return this != ANY;
    }

    /** Whether this is the tag in {@code user/repo/tag}, which is installed alongside the package's other versions. */
    public boolean isPin() {
        return pin;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Range range && text.equals(range.text) && pin == range.pin;
    }

    @Override
    public int hashCode() {
        return text.hashCode();
    }

    @Override
    public String toString() {
        return text;
    }
}
