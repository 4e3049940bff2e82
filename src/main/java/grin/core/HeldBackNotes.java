package grin.core;

import grin.model.Listener;
import grin.model.Lock;
import grin.model.Locked;
import grin.model.PackageName;
import grin.model.Range;
import grin.model.Version;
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
            Release best = names.contains(name) ? Release.best(sources.listedReleases(name), version -> true) : null;
            if (best == null) {
                continue;
            }
            Version highest = next.versionsOf(name).get(0).version();
            if (best.version().compareTo(highest) <= 0) {
                continue;
            }
            Range range = edge.requirement().spec().range();
            List<Locked> dependents = next.dependents(edge.target());
            if (!range.allows(best.version()) && before.wanted().requirements().contains(edge.requirement())) {
                log.note(name + " " + best.version() + " is out, but you asked for " + range
                        + ". To get it, upgrade with --latest.");
            } else if (range.allows(best.version()) && !dependents.isEmpty()) {
                log.note(name + " " + best.version() + " is out, but " + highest + " also suits " + dependents.get(0)
                        + ". To have both, install " + name + "@" + best.version() + ".");
            }
        }
    }
}
