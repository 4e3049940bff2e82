package grin.resolve;

import grin.model.GrinException;
import grin.model.Text;
import grin.model.Version;
import grin.source.Release;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Picks the best of a source's releases for one requirement or several, or says why none will do. */
final class ReleaseChoice {
    private static final int VERSIONS_SHOWN = 12;

    private ReleaseChoice() {}

    /** Asks the requirement's source. The failure lists the versions that it has. */
    static Release bestAtSource(Catalog catalog, PendingRequirement pending) {
        List<Release> releases = catalog.list(pending.requirement);
        Release best = bestForAll(releases, List.of(pending));
        if (best == null) {
            throw noVersionMatches(pending, releases);
        }
        return best;
    }

    /** The best release that every range allows. A release whose tag is spelled exactly as a range is comes first. */
    static @Nullable Release bestForAll(List<Release> releases, List<PendingRequirement> requirements) {
        List<Release> allowed = new ArrayList<>(releases);
        for (PendingRequirement pending : requirements) {
            allowed.removeIf(release -> !pending.requirement.spec().range().allows(release.version()));
        }
        for (PendingRequirement pending : requirements) {
            Release spelled = Release.best(allowed, pending.requirement.spec().range()::spells);
            if (spelled != null) {
                return spelled;
            }
        }
        return Release.best(allowed, version -> true);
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
