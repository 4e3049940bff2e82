package grin.resolve;

import grin.model.Listener;
import grin.model.Lock;
import grin.model.PackageName;
import grin.model.Range;
import grin.model.Text;
import grin.source.Release;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * Tells the user what is surprising about the versions that were just chosen: one is not a stable release, is not the
 * one that its author calls the latest, or is one of several products in its repository. A tag that was asked for by
 * name needs no note.
 */
final class ChoiceNotes {
    private final ReleaseChoice choice;
    private final Lock previous;

    /** For each package of which a version needs another host, the sentence that says so. */
    private final Map<PackageName, String> passedOver;

    ChoiceNotes(ReleaseChoice choice, Lock previous, Map<PackageName, String> passedOver) {
        this.choice = choice;
        this.previous = previous;
        this.passedOver = passedOver;
    }

    void report(Collection<GraphNode> nodes, Listener listener) {
        List<GraphNode> chosen = new ArrayList<>(nodes);
        chosen.removeIf(node -> !(node.candidate instanceof Candidate.FromSource) || wasAskedForExactly(node));
        // Finding the author's latest release may take a request for each package.
        Map<GraphNode, List<String>> notes = new ConcurrentHashMap<>();
        Parallel.forEach(
                chosen, node -> notes.put(node, notesOn(node, ((Candidate.FromSource) node.candidate).release())));
        for (GraphNode node : chosen) {
            notes.getOrDefault(node, List.of()).forEach(listener::note);
        }
    }

    private static boolean wasAskedForExactly(GraphNode node) {
        for (PendingRequirement pending : node.requiredBy) {
            if (pending.requirement.spec().range().spells(node.candidate.version())) {
                return true;
            }
        }
        return false;
    }

    private List<String> notesOn(GraphNode node, Release release) {
        List<String> notes = new ArrayList<>();
        String caveat = release.caveat();
        if (caveat != null && previous.get(node.candidate.id()) == null) {
            notes.add(caveat);
        }
        String otherHost = passedOver.get(release.name());
        if (otherHost != null && !choice.unrunnable.contains(node.candidate.id())) {
            notes.add(otherHost + ", so this is " + release.version() + ".");
        }
        List<Release> all = choice.listed(release.name());
        Release latest = authorsLatest(release, all);
        if (latest != null
                && !latest.version().equals(release.version())
                && !isRuledOutByRange(latest, release, node)) {
            String reason = ReleaseChoice.lacksAsset(latest, node.options, null)
                    ? " It has no such asset."
                    : otherHost != null ? "" : " To get it, install " + release.name() + "@" + latest.version() + ".";
            notes.add("The author's latest release of " + release.name() + " is " + latest.version() + ", but this is "
                    + release.version() + "." + reason);
        }
        SortedSet<String> others = otherFamilies(release, all);
        if (!others.isEmpty()
                && node.firstRequirement().isDirect()
                && previous.versionsOf(release.name()).isEmpty()) {
            notes.add(release.name() + " also has tags of other families, such as "
                    + Text.joinAtMost(List.copyOf(others), 3) + ". An upgrade stays in the family of "
                    + release.version() + ".");
        }
        return notes;
    }

    /** The release that the author marked latest, or where the source does not say, the newest full release. */
    private static @Nullable Release authorsLatest(Release chosen, List<Release> all) {
        List<Release> full = new ArrayList<>(all);
        full.removeIf(release -> release.standing() != Release.Standing.RELEASE);
        Release.Lookups lookups = chosen.lookups();
        String marked = lookups == null || full.size() < 2 ? null : lookups.latestTag();
        Release latest = Release.best(full, version -> version.tag().equals(marked));
        if (latest != null) {
            return latest;
        }
        for (Release release : full) {
            if (release.published().compareTo(latest == null ? "" : latest.published()) > 0) {
                latest = release;
            }
        }
        return latest;
    }

    /** A range chooses among the numbers of one family, so it does not explain why another family was passed over. */
    private static boolean isRuledOutByRange(Release latest, Release chosen, GraphNode node) {
        for (PendingRequirement pending : node.requiredBy) {
            Range range = pending.requirement.spec().range();
            if (!range.allows(latest.version()) && familyOf(latest).equals(familyOf(chosen))) {
                return true;
            }
        }
        return false;
    }

    /** The best tag of each family but the release's own. */
    private static SortedSet<String> otherFamilies(Release release, List<Release> all) {
        Map<String, Release> best = new HashMap<>();
        for (Release other : all) {
            if (other.version().isStable() && !familyOf(other).equals(familyOf(release))) {
                best.merge(familyOf(other), other, (a, b) -> a.isAbove(b) ? a : b);
            }
        }
        SortedSet<String> tags = new TreeSet<>();
        best.values().forEach(other -> tags.add(other.version().tag()));
        return tags;
    }

    private static String familyOf(Release release) {
        return release.version().familyIn(release.name().repo());
    }
}
