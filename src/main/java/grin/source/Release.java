package grin.source;

import grin.model.Download;
import grin.model.Locked;
import grin.model.Options;
import grin.model.PackageName;
import grin.model.Spec;
import grin.model.Version;
import java.util.Collection;
import java.util.function.Function;
import java.util.function.Predicate;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * One version of a package that a source offers. It says how to download that version, and {@link #best} chooses among
 * several by the same order for every source.
 *
 * @param name the package's current name, which differs from the requested one if its repository was renamed
 * @param source the spec without its range, under the current name
 * @param details the title and date, where GitHub or a mirror gives them; otherwise null
 * @param download chooses the download for a requirement's options, or fails and says why none fits
 * @param lookups what else its source can find out; null if nothing
 */
@API(status = API.Status.INTERNAL)
public record Release(
        PackageName name,
        Version version,
        Spec source,
        Standing standing,
        @Nullable Details details,
        Function<Options, Download> download,
        @Nullable Lookups lookups) {

    public Release(
            PackageName name,
            Version version,
            Spec source,
            Standing standing,
            @Nullable Details details,
            Function<Options, Download> download) {
        this(name, version, source, standing, details, download, null);
    }

    /** What a source can find out about a release with further requests, which are made only if it is chosen. */
    public interface Lookups {
        /** The tag that the author marked as the repository's latest release, or null if that is not known. */
        @Nullable
        String latestTag();

        /** Chooses the download. If the assets cannot be listed, the installed version tells what name to look for. */
        Download download(Options options, @Nullable Locked installed);
    }

    /** The kind of release, which ranks it against others before version numbers are compared. */
    public enum Standing {
        /** A release, or one of the versions of a source that lists them. */
        RELEASE,
        /** A release that its author flagged as a prerelease. */
        PRERELEASE,
        /** A tag with no release. */
        TAG,
        /** The default branch of a repository that has neither releases nor tags. */
        DEFAULT_BRANCH,
        /** The only release of a spec that has no versions to choose from, such as a ref, a path or a paste. */
        ONLY
    }

    /** The fields of a release that the original Grin stored. Any of them may be empty. */
    public record Details(String title, String published, String commitish) {}

    /**
     * Returns the best release whose version is wanted, or null if there is none. Stable releases come first, then
     * prereleases, unnumbered releases, tags and the default branch.
     */
    public static @Nullable Release best(Collection<Release> releases, Predicate<Version> wanted) {
        Release dated = null;
        Release other = null;
        for (Release release : releases) {
            if (!wanted.test(release.version)) {
                continue;
            }
            if (release.version.isDate()) {
                dated = dated == null || release.isBetterThan(dated) ? release : dated;
            } else {
                other = other == null || release.isBetterThan(other) ? release : other;
            }
        }
        return dated != null && (other == null || dated.isBetterThan(other)) ? dated : other;
    }

    /** The same release, whose download is chosen with the knowledge of which version is installed. */
    public Release after(@Nullable Locked installed) {
        Lookups known = lookups;
        return known == null || installed == null
                ? this
                : new Release(
                        name, version, source, standing, details, options -> known.download(options, installed), known);
    }

    /**
     * Whether this is the later version, stable or not. A date and an ordinary version cannot be compared by their
     * numbers, so the one that was published later wins. Failing that, a date wins only if it is written as a version.
     */
    public boolean isAbove(Release other) {
        boolean areNumbered = version.isNumbered() && other.version.isNumbered();
        if (!areNumbered || version.isDate() == other.version.isDate()) {
            return version.compareTo(other.version) > 0;
        }
        int byPublication = published().isEmpty() || other.published().isEmpty()
                ? 0
                : published().compareTo(other.published());
        if (byPublication != 0) {
            return byPublication > 0;
        }
        return version.isDate() ? version.isDotted() : !other.version.isDotted();
    }

    private boolean isBetterThan(Release other) {
        int comparison = Integer.compare(other.rank(), rank());
        if (comparison == 0 && !version.isNumbered()) {
            comparison = published().compareTo(other.published());
        }
        return comparison != 0 ? comparison > 0 : isAbove(other);
    }

    /** When it was published, in ISO 8601, or the empty text. */
    public String published() {
        return details == null ? "" : details.published();
    }

    /** Returns the release's rank, where a lower number is preferred. */
    private int rank() {
        return switch (standing) {
            case ONLY -> 0;
            case RELEASE -> version.isStable() ? 0 : version.isNumbered() ? 1 : 2;
            case PRERELEASE -> version.isNumbered() ? 1 : 2;
            case TAG -> version.isStable() ? 3 : 4;
            case DEFAULT_BRANCH -> 5;
        };
    }

    /** Returns a note that tells the user why a less than stable release was chosen, or null for a stable one. */
    public @Nullable String caveat() {
        return switch (rank()) {
            case 0 -> null;
            case 1 -> name + " has no stable release that fits, so this is the prerelease " + version + ".";
            case 2 -> name + " has no numbered release, so this is the newest: " + version + ".";
            case 5 -> name + " has no releases or tags, so this is its default branch.";
            default -> name + " has no release that fits, so this is the tag " + version + ".";
        };
    }
}
