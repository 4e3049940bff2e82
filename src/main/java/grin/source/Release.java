package grin.source;

import grin.model.Download;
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
 * One version that a source offers.
 *
 * @param name the package's present name, which after a rename is not the one that was asked for
 * @param source the spec without its range, under the present name
 * @param details what GitHub says of a release; null for anything else
 * @param download picks the download for a requirement's options, or fails saying why none will do
 */
@API(status = API.Status.INTERNAL)
public record Release(
        PackageName name,
        Version version,
        Spec source,
        Standing standing,
        @Nullable Details details,
        Function<Options, Download> download) {

    /** How a version came to be offered. */
    public enum Standing {
        /** A release, or one of the versions of a source that lists them. */
        RELEASE,
        /** A release that its author flagged as a prerelease. */
        PRERELEASE,
        /** A tag with no release. */
        TAG,
        /** The default branch of a repository that has neither releases nor tags. */
        DEFAULT_BRANCH,
        /** The one thing that the spec names: a ref, a path, an address, a paste. */
        ONLY
    }

    /** The fields of a release that the original Grin stored. Any of them may be empty. */
    public record Details(String title, String published, String commitish) {}

    /** The best of the releases that are wanted, or null if none is. docs/resolution.md has the order. */
    public static @Nullable Release best(Collection<Release> releases, Predicate<Version> wanted) {
        Release best = null;
        for (Release release : releases) {
            if (wanted.test(release.version) && (best == null || release.isBetterThan(best))) {
                best = release;
            }
        }
        return best;
    }

    private boolean isBetterThan(Release other) {
        int order = Integer.compare(other.rank(), rank());
        if (order == 0 && !version.isNumbered()) {
            order = published().compareTo(other.published());
        }
        return (order != 0 ? order : version.compareTo(other.version)) > 0;
    }

    private String published() {
        return details == null ? "" : details.published();
    }

    private int rank() {
        return switch (standing) {
            case ONLY -> 0;
            case RELEASE -> version.isStable() ? 0 : version.isNumbered() ? 1 : 2;
            case PRERELEASE -> version.isNumbered() ? 1 : 2;
            case TAG -> version.isStable() ? 3 : 4;
            case DEFAULT_BRANCH -> 5;
        };
    }

    /** Why this is the best there is, or null if it is a stable release and needs no excuse. */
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
