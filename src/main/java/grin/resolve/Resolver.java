package grin.resolve;

import grin.model.Limits;
import grin.model.Listener;
import grin.model.Lock;
import grin.model.Range;
import grin.model.Requirement;
import grin.source.Release;
import java.util.HashSet;
import java.util.Set;
import org.apiguardian.api.API;

/** Chooses a version for every requirement, to any depth. Versions may coexist, so there is no search for conflicts. */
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
        Memory memory = new Memory(goal);
        Sharing sharing = new Sharing();
        Set<Object> tried = new HashSet<>();
        boolean circling = false;
        while (true) {
            Walk walk = new Walk(catalog, memory, limits, sharing).from(goal.direct());
            Sharing next = sharing.after(walk, catalog, memory, circling);
            boolean repeats = !next.isSettled() && !tried.add(next.fingerprint());
            if (repeats && !circling) {
                circling = true;
                tried.clear();
                next = sharing.after(walk, catalog, memory, true);
            } else if (repeats) {
                return finish(walk, goal);
            }
            if (next.isSettled()) {
                return finish(walk, goal);
            }
            sharing = next;
        }
    }

    /** The best release for one requirement, with no regard to any other. */
    public static Release best(Catalog catalog, Requirement requirement) {
        return Walk.bestAtSource(catalog, new Ask(requirement, null));
    }

    private Lock finish(Walk walk, Goal goal) {
        Lock lock = walk.toLock(goal.previous());
        for (Node node : walk.nodes.values()) {
            if (node.choice instanceof Choice.Offered offered && goal.previous().get(offered.id()) == null) {
                String caveat = offered.release().caveat();
                if (caveat != null && !wasSpelledOut(node)) {
                    listener.note(caveat);
                }
            }
        }
        return lock;
    }

    private static boolean wasSpelledOut(Node node) {
        for (Ask ask : node.asks) {
            Range range = ask.requirement.spec().range();
            if (range.spells(node.choice.version())) {
                return true;
            }
        }
        return false;
    }
}
