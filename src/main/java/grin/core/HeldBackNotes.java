package grin.core;

import grin.model.Listener;
import grin.model.Lock;
import grin.model.Locked;
import grin.model.PackageId;
import grin.model.PackageName;
import grin.model.Range;
import grin.resolve.Resolver;
import grin.source.Release;
import grin.store.State;
import java.util.List;
import java.util.Set;

/** Tells the user why a package that was asked for directly is not at the best release that the command saw. */
final class HeldBackNotes {
    private HeldBackNotes() {}

    /** Reports on the named packages only, and makes no request of its own. */
    static void report(State before, Lock next, Set<PackageName> names, TrustedSources sources, Listener log) {
        for (Lock.Edge edge : next.requires()) {
            PackageName name = edge.target().name();
            Locked entry = next.get(edge.target());
            if (entry == null
                    || entry.id().isDev()
                    || !names.contains(name)
                    || sources.listedReleases(name).isEmpty()) {
                continue;
            }
            Release best = Resolver.successor(sources.listedReleases(name), LockQueries.anyVersionOf(entry), entry);
            if (best == null || !best.version().isNumbered() || next.get(PackageId.of(name, best.version())) != null) {
                continue;
            }
            Range range = edge.requirement().spec().range();
            List<Locked> dependents = next.dependents(edge.target());
            if (!range.allows(best.version()) && before.wanted().requirements().contains(edge.requirement())) {
                log.note(name + " " + best.version() + " is out, but you asked for " + range
                        + ". To get it, upgrade with --latest.");
            } else if (range.allows(best.version()) && !dependents.isEmpty()) {
                log.note(name + " " + best.version() + " is out, but " + entry.version() + " also suits "
                        + dependents.get(0) + ". To have both, install " + name + "@" + best.version() + ".");
            }
        }
    }
}
