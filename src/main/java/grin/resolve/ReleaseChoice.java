package grin.resolve;

import grin.model.GrinException;
import grin.model.Locked;
import grin.model.Options;
import grin.model.PackageId;
import grin.model.PackageName;
import grin.model.Range;
import grin.model.Requirement;
import grin.model.Spec;
import grin.model.Text;
import grin.model.Version;
import grin.source.Release;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Picks the best of a source's releases for one requirement or several, or says why none will do. The choice stays in
 * the installed version's family of tags, does not go below that version, and passes over releases that lack the wanted
 * asset or that the host cannot run. Each of these gives way if it would leave nothing to choose.
 */
final class ReleaseChoice {
    private static final int VERSIONS_SHOWN = 12;

    private final Catalog catalog;
    private final Map<PackageName, List<Release>> listed = new ConcurrentHashMap<>();

    /** The versions that were found to need another host. It changes only between walks. */
    final Set<PackageId> unrunnable = new HashSet<>();

    ReleaseChoice(Catalog catalog) {
        this.catalog = catalog;
    }

    /** Asks the requirement's source. The failure lists the versions that it has. */
    Release bestAtSource(PendingRequirement pending) {
        List<Release> releases = releasesFor(pending);
        Release best = bestForAll(releases, List.of(pending), unrunnable);
        if (best == null) {
            throw noVersionMatches(pending, releases);
        }
        return best;
    }

    /** What the source offers. Bare tags are not always listed, so an installed one is asked for before going below it. */
    List<Release> releasesFor(PendingRequirement pending) {
        List<Release> releases = catalog.list(pending.requirement);
        Locked installed = pending.installed;
        Spec spec = pending.requirement.spec();
        Release best = Release.best(releases, spec.range()::allows);
        if (installed != null
                && best != null
                && spec.isByName()
                && installed.version().compareTo(best.version()) > 0
                && Release.best(releases, installed.version()::equals) == null) {
            Spec exact = spec.withRange(Range.pin(installed.version().tag()));
            releases = listOrElse(new Requirement(exact, pending.requirement.options()), releases);
        }
        if (!releases.isEmpty()) {
            listed.put(releases.get(0).name(), releases);
        }
        return releases;
    }

    private List<Release> listOrElse(Requirement requirement, List<Release> otherwise) {
        try {
            List<Release> releases = catalog.list(requirement);
            return Release.best(releases, requirement.spec().range()::allows) == null ? otherwise : releases;
        } catch (GrinException unreachable) {
            // A mirror may be all that can be reached, and what it offers will do.
            return otherwise;
        }
    }

    /** The releases that were last listed for a package. */
    List<Release> listed(PackageName name) {
        return listed.getOrDefault(name, List.of());
    }

    /** The best release that every range allows. A release whose tag is spelled exactly as a range is comes first. */
    static @Nullable Release bestForAll(
            List<Release> releases, List<PendingRequirement> requirements, Set<PackageId> unrunnable) {
        List<Release> allowed = new ArrayList<>(releases);
        for (PendingRequirement pending : requirements) {
            allowed.removeIf(release -> !pending.requirement.spec().range().allows(release.version()));
        }
        for (PendingRequirement pending : requirements) {
            Release spelled = Release.best(allowed, pending.requirement.spec().range()::spells);
            if (spelled != null) {
                return spelled.after(requirements.get(0).relative);
            }
        }
        Release first = preferred(allowed, requirements);
        for (Release release = first; release != null; release = preferred(allowed, requirements)) {
            if (!unrunnable.contains(PackageId.of(release.name(), release.version()))
                    && hasAssets(release, requirements)) {
                return release.after(requirements.get(0).relative);
            }
            allowed.remove(release);
        }
        return first;
    }

    private static @Nullable Release preferred(List<Release> allowed, List<PendingRequirement> requirements) {
        List<Release> left = allowed;
        for (PendingRequirement pending : requirements) {
            Range range = pending.requirement.spec().range();
            left = narrow(left, release -> range.allowsByOwnNumbers(release.version()));
            Locked relative = pending.relative;
            if (relative != null && relative.version().isNumbered()) {
                String family = relative.version().familyIn(relative.name().repo());
                left = narrow(left, release -> release.version()
                        .familyIn(release.name().repo())
                        .equals(family));
            }
            if (left.stream().anyMatch(release -> release.version().isStable() && !isOfSubfolder(release))) {
                left = narrow(left, release -> !isOfSubfolder(release));
            }
            Release floor = pending.installed == null ? null : Release.best(left, pending.installed.version()::equals);
            if (floor != null && floor.version().isNumbered()) {
                left = notBelow(floor, left);
            }
        }
        Release best = Release.best(left, version -> true);
        Locked relative = requirements.get(0).relative;
        if (best == null || relative == null || relative.version().platform().isEmpty()) {
            return best;
        }
        // Of one version's builds, the one for the same platform as before is taken.
        Release samePlatform = Release.best(
                left,
                version -> version.comparePrecedence(best.version()) == 0
                        && version.platform().equals(relative.version().platform()));
        return Objects.requireNonNullElse(samePlatform, best);
    }

    /** A repository of several products tags those in its folders as {@code cli/v1.1}, and its main one plainly. */
    private static boolean isOfSubfolder(Release release) {
        return release.version().tag().contains("/")
                && !release.version().familyIn(release.name().repo()).isEmpty();
    }

    /**
     * Dates and ordinary versions have no common order. The other scheme counts only if its best release is above the
     * best of the installed one, so that a late backport cannot send upgrades back and forth between the two.
     */
    private static List<Release> notBelow(Release floor, List<Release> releases) {
        Predicate<Version> isSameScheme =
                version -> version.isDate() == floor.version().isDate();
        Release own = Objects.requireNonNull(Release.best(releases, isSameScheme));
        Release other = Release.best(releases, isSameScheme.negate());
        boolean mayCross = other != null && other.isAbove(own) && other.isAbove(floor);
        return narrow(releases, release -> isSameScheme.test(release.version()) ? !floor.isAbove(release) : mayCross);
    }

    private static List<Release> narrow(List<Release> releases, Predicate<Release> test) {
        List<Release> passing = new ArrayList<>(releases);
        passing.removeIf(test.negate());
        return passing.isEmpty() ? releases : passing;
    }

    private static boolean hasAssets(Release release, List<PendingRequirement> requirements) {
        for (PendingRequirement pending : requirements) {
            if (lacksAsset(release, pending.requirement.options(), pending.relative)) {
                return false;
            }
        }
        return true;
    }

    static boolean lacksAsset(Release release, Options options, @Nullable Locked installed) {
        try {
            if (options.asset() != null) {
                var unused = release.after(installed).download().apply(options);
            }
            return false;
        } catch (GrinException e) {
            // Any other failure is reported when the release is fetched.
            return e.kind() == GrinException.Kind.NOT_FOUND;
        }
    }

    private static GrinException noVersionMatches(PendingRequirement pending, List<Release> releases) {
        List<Version> versions = releases.stream()
                .map(Release::version)
                .distinct()
                .sorted(Comparator.reverseOrder())
                .toList();
        return new GrinException(
                GrinException.Kind.NOT_FOUND,
                versions.isEmpty()
                        ? "it has no releases or tags. To take a branch, write it after a #, as in user/repo#main."
                        : "no version matches " + pending.requirement.spec().range() + ". It has "
                                + Text.joinAtMost(versions, VERSIONS_SHOWN) + ".");
    }
}
