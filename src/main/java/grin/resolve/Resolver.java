package grin.resolve;

import grin.model.Download;
import grin.model.Limits;
import grin.model.Listener;
import grin.model.Lock;
import grin.model.Locked;
import grin.model.Manifest;
import grin.model.PackageId;
import grin.model.PackageName;
import grin.model.Range;
import grin.model.Requirement;
import grin.source.Release;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * Chooses a version for every requirement, to any depth. Several versions of a package may be installed together, so
 * requirements never conflict and there is no backtracking. The resolver walks the graph again only to let dependents
 * share a version, and stops when a walk would repeat itself.
 */
@API(status = API.Status.INTERNAL)
public final class Resolver {
    /** Learning what a version runs on takes its download, so only this many older ones are tried. */
    private static final int MOST_HOST_RETRIES = 20;

    private final Catalog catalog;
    private final Limits limits;
    private final Listener listener;
    private final Predicate<List<Manifest.Host>> runsHere;

    /** A resolver that takes no account of the host. */
    public Resolver(Catalog catalog, Limits limits, Listener listener) {
        this(catalog, limits, listener, hosts -> true);
    }

    /** A resolver that passes over a version whose {@code runtimes} fail the test, if another version will do. */
    public Resolver(Catalog catalog, Limits limits, Listener listener, Predicate<List<Manifest.Host>> runsHere) {
        this.catalog = catalog;
        this.limits = limits;
        this.listener = listener;
        this.runsHere = runsHere;
    }

    /** The lock for a goal. A failure names the chain of dependents that led to it. */
    public Lock resolve(Goal goal) {
        LockedVersions lockedVersions = new LockedVersions(goal);
        ReleaseChoice choice = new ReleaseChoice(catalog);
        Map<PackageName, String> passedOver = new LinkedHashMap<>();
        GraphWalk walk = walkUntilSettled(goal, choice, lockedVersions);
        for (int retry = 0;
                retry < MOST_HOST_RETRIES && setAsideUnrunnable(walk, goal.previous(), choice, passedOver);
                retry++) {
            walk = walkUntilSettled(goal, choice, lockedVersions);
        }
        Lock lock = walk.toLock(goal.previous());
        NameClashes.check(lock, goal.previous(), listener);
        new ChoiceNotes(choice, goal.previous(), passedOver).report(walk.nodes.values(), listener);
        return lock;
    }

    /** Marks the versions that need another host, and returns whether any of them is new. */
    private boolean setAsideUnrunnable(
            GraphWalk walk, Lock previous, ReleaseChoice choice, Map<PackageName, String> passedOver) {
        boolean found = false;
        for (GraphNode node : walk.nodes.values()) {
            List<Manifest.Host> runtimes = runtimesOfNew(node, previous);
            if (!runsHere.test(runtimes) && choice.unrunnable.add(node.candidate.id())) {
                List<String> hosts = runtimes.stream().map(Object::toString).toList();
                passedOver.putIfAbsent(node.candidate.id().name(), node + " runs on " + String.join(" or ", hosts));
                found = true;
            }
        }
        return found;
    }

    /** The hosts that a newly chosen release names. The walk has fetched it, so this costs no download. */
    private List<Manifest.Host> runtimesOfNew(GraphNode node, Lock previous) {
        Download download = node.download;
        PackageId id = node.candidate.id();
        if (download == null
                || node.failure != null
                || previous.get(id) != null
                || !(node.candidate instanceof Candidate.FromSource offered)
                || offered.release().standing() == Release.Standing.ONLY) {
            return List.of();
        }
        return catalog.open(id.name(), offered.source(), download, node.options.forLock())
                .manifest()
                .runtimes();
    }

    private GraphWalk walkUntilSettled(Goal goal, ReleaseChoice choice, LockedVersions lockedVersions) {
        SharedVersions shared = new SharedVersions();
        Set<Object> tried = new HashSet<>();
        // Sharing one package's version can undo the reason for another's, for ever. After the first such cycle, only
        // packages that were taken twice are reconsidered; after the second, the last walk stands.
        boolean hasCycled = false;
        while (true) {
            GraphWalk walk = new GraphWalk(catalog, choice, lockedVersions, limits, shared).from(goal.direct());
            SharedVersions next = shared.after(walk, choice, lockedVersions, hasCycled);
            boolean repeats = !next.isSettled() && !tried.add(next.fingerprint());
            if (repeats && !hasCycled) {
                hasCycled = true;
                tried.clear();
                next = shared.after(walk, choice, lockedVersions, true);
            } else if (repeats) {
                return walk;
            }
            if (next.isSettled()) {
                return walk;
            }
            shared = next;
        }
    }

    /** The best release for one requirement, with no regard to any other. */
    public static Release best(Catalog catalog, Requirement requirement) {
        return new ReleaseChoice(catalog).bestAtSource(new PendingRequirement(requirement, null));
    }

    /** As {@link #best(Catalog, Requirement)}, and tells the listener what is surprising about the choice. */
    public static Release best(Catalog catalog, Requirement requirement, Listener listener) {
        ReleaseChoice choice = new ReleaseChoice(catalog);
        PendingRequirement pending = new PendingRequirement(requirement, null);
        Release release = choice.bestAtSource(pending);
        GraphNode node = new GraphNode(new Candidate.FromSource(release));
        node.requiredBy.add(pending);
        node.options = requirement.options();
        new ChoiceNotes(choice, Lock.EMPTY, Map.of()).report(List.of(node), listener);
        return release;
    }

    /** The release that an installed version would be upgraded to under a requirement. It may be that same version. */
    public static Release successor(Catalog catalog, Requirement requirement, Locked installed) {
        return new ReleaseChoice(catalog).bestAtSource(upgradeOf(requirement, installed));
    }

    /** The same choice among releases that have already been listed. It is null if the requirement allows none. */
    public static @Nullable Release successor(List<Release> releases, Requirement requirement, Locked installed) {
        return ReleaseChoice.bestForAll(releases, List.of(upgradeOf(requirement, installed)), Set.of());
    }

    private static PendingRequirement upgradeOf(Requirement requirement, Locked installed) {
        PendingRequirement pending = new PendingRequirement(requirement, null);
        pending.installed = installed;
        pending.relative = installed;
        return pending;
    }

    /** The range of a release and its compatible successors. It names the family of tags, if the release has one. */
    public static Range compatibleRange(Release release, List<Release> all) {
        String family = release.version().familyIn(release.name().repo());
        boolean hasRivals = all.stream()
                .anyMatch(other -> other.version().isNumbered()
                        && !other.version().familyIn(other.name().repo()).equals(family));
        return hasRivals && !family.isEmpty()
                ? Range.compatibleInFamily(release.version())
                : Range.compatibleWith(release.version());
    }
}
