package grin.model;

import java.util.Locale;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * The name of a package, written {@code user/repo}. It keeps its spelling, but equals any name that differs only in
 * letter case. Both parts are validated, so they are safe to use as folder names.
 */
@API(status = API.Status.STABLE)
public record PackageName(String user, String repo) implements Comparable<PackageName> {
    /**
     * The name of the package that Grin itself provides. It is the original's name, wherever Grin is hosted, because
     * packages depend on it and older installers look for its folder.
     */
    public static final PackageName BUILT_IN = new PackageName("Team-CC-Corp", "Grin");

    private static final PackageName FORMER_BUILT_IN = new PackageName("ElvishJerricco", "Grin");

    public PackageName {
        if (!isPart(user) || !isPart(repo)) {
            throw invalid(user + "/" + repo);
        }
    }

    public static PackageName parse(String text) {
        PackageName name = tryParse(text);
        if (name == null) {
            throw invalid(text);
        }
        return name;
    }

    public static @Nullable PackageName tryParse(String text) {
        int slash = text.indexOf('/');
        return slash > 0 && isPart(text.substring(0, slash)) && isPart(text.substring(slash + 1))
                ? new PackageName(text.substring(0, slash), text.substring(slash + 1))
                : null;
    }

    /** Makes a name from text such as a file name, replacing each character that a name cannot hold by "_". */
    public static PackageName derive(String user, String text) {
        StringBuilder repo = new StringBuilder();
        for (int i = 0; i < Math.min(text.length(), 100); i++) {
            repo.append(isNameCharacter(text.charAt(i)) ? text.charAt(i) : '_');
        }
        return new PackageName(user, isPart(repo.toString()) ? repo.toString() : "package");
    }

    /** Parses a name that a person chose: {@code user/repo}, or one word, which stands for {@code local/WORD}. */
    public static PackageName given(String text) {
        return text.contains("/") ? parse(text) : derive("local", text);
    }

    private static GrinException invalid(String text) {
        return GrinException.invalid(
                "\"" + text + "\" is not a package name. Write user/repo, in letters, digits, '.', '_' and '-'.");
    }

    static boolean isPart(String part) {
        boolean onlyDots = true;
        for (int i = 0; i < part.length(); i++) {
            if (!isNameCharacter(part.charAt(i))) {
                return false;
            }
            onlyDots &= part.charAt(i) == '.';
        }
        return !onlyDots && part.length() <= 200;
    }

    static boolean isNameCharacter(char c) {
        return (c < 128 && Character.isLetterOrDigit(c)) || c == '.' || c == '_' || c == '-';
    }

    /** Whether this is a name of Grin itself: one that the original had, or that of Grin's home repository. */
    public boolean isBuiltIn() {
        return equals(BUILT_IN) || equals(FORMER_BUILT_IN) || equals(HomeRepository.name());
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof PackageName name
                && user.equalsIgnoreCase(name.user)
                && repo.equalsIgnoreCase(name.repo);
    }

    @Override
    public int hashCode() {
        return toString().toLowerCase(Locale.ROOT).hashCode();
    }

    @Override
    public int compareTo(PackageName other) {
        return toString().compareToIgnoreCase(other.toString());
    }

    @Override
    public String toString() {
        return user + "/" + repo;
    }
}
