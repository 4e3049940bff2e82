package grin.resolve;

import grin.model.Limits;
import grin.model.Listener;
import grin.model.Lock;
import grin.model.Requirement;
import grin.source.Release;
import java.util.HashSet;
import java.util.Set;
import org.apiguardian.api.API;

/**
 * Chooses a version for every requirement, to any depth. Several versions of a package may be installed together, so
 * requirements never conflict and there is no backtracking. The resolver walks the graph again only to let dependents
 * share a version, and stops when a walk would repeat itself.
 */
@API(status = API.Status.INTERNAL)
public final class Resolver {
    private final Catalog catalog;
    private final Limits limits;
    private final Listener listener;

    public Resolver(Catalog catalog, Limits limits, Listener listener) {
        this.catalog = catalog;
        this.limits = limits;
        this.listener = listener;
    }

    /** The lock for a goal. A failure names the chain of dependents that led to it. */
    public Lock resolve(Goal goal) {
        LockedVersions lockedVersions = new LockedVersions(goal);
        SharedVersions shared = new SharedVersions();
        Set<Object> tried = new HashSet<>();
        // Sharing one package's version can undo the reason for another's, for ever. After the first such cycle, only
        // packages that were taken twice are reconsidered; after the second, the last walk stands.
        boolean hasCycled = false;
        while (true) {
            GraphWalk walk = new GraphWalk(catalog, lockedVersions, limits, shared).from(goal.direct());
            SharedVersions next = shared.after(walk, catalog, lockedVersions, hasCycled);
            boolean repeats = !next.isSettled() && !tried.add(next.fingerprint());
            if (repeats && !hasCycled) {
                hasCycled = true;
                tried.clear();
                next = shared.after(walk, catalog, lockedVersions, true);
            } else if (repeats) {
                return finish(walk, goal);
            }
            if (next.isSettled()) {
                return finish(walk, goal);
            }
            shared = next;
        }
    }

    /** The best release for one requirement, with no regard to any other. */
    public static Release best(Catalog catalog, Requirement requirement) {
        return ReleaseChoice.bestAtSource(catalog, new PendingRequirement(requirement, null));
    }

    /** Makes the lock, and tells the user of each new version that is not a stable release. */
    private Lock finish(GraphWalk walk, Goal goal) {
        Lock lock = walk.toLock(goal.previous());
        for (GraphNode node : walk.nodes.values()) {
            if (node.candidate instanceof Candidate.FromSource offered
                    && goal.previous().get(offered.id()) == null) {
                String caveat = offered.release().caveat();
                if (caveat != null && !wasAskedForExactly(node)) {
                    listener.note(caveat);
                }
            }
        }
        return lock;
    }

    private static boolean wasAskedForExactly(GraphNode node) {
        for (PendingRequirement pending : node.requiredBy) {
            if (pending.requirement.spec().range().spells(node.candidate.version())) {
                return true;
            }
        }
        return false;
    }
}
