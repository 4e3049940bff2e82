package grin.core;

import grin.model.GrinException;
import grin.model.Lock;
import grin.model.Locked;
import grin.model.PackageId;
import grin.model.PackageName;
import grin.model.Spec;
import grin.model.Text;
import grin.store.State;
import grin.store.Wanted;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Takes requirements away, and with them the dependencies that nothing else needs. */
final class Remove {
    private Remove() {}

    static State of(Road road, List<String> names) {
        Lock lock = road.state().lock();
        Wanted wanted = road.state().wanted();
        List<List<Locked>> named = new ArrayList<>();
        Set<PackageId> unwanted = new HashSet<>();
        for (String text : names) {
            PackageName name = PackageName.tryParse(text);
            if (name != null && name.isBuiltIn()) {
                throw new GrinException(GrinException.Kind.CONFLICT, text + " is built in, and cannot be removed.");
            }
            // A requirement that was written by hand may never have been met.
            Wanted before = wanted;
            wanted = wanted.without(
                    entry -> name != null && name.equals(entry.requirement().name()));
            boolean wasWanted = wanted.entries().size() < before.entries().size();
            List<Locked> entries = wasWanted ? Lookup.installed(road, text) : Lookup.required(road, text);
            named.add(entries);
            entries.forEach(entry -> unwanted.add(entry.id()));
        }

        List<Lock.Edge> staying = new ArrayList<>();
        Set<Spec> dropped = new HashSet<>();
        for (Lock.Edge edge : lock.requires()) {
            if (unwanted.contains(edge.target())) {
                dropped.add(edge.requirement().spec());
            } else {
                staying.add(edge);
            }
        }
        Lock remaining = new Lock(staying, lock.dependenciesFirst(Lock.targets(staying)));
        for (List<Locked> entries : named) {
            checkUnneeded(road, entries, remaining);
        }
        return road.resolve(
                wanted.without(entry -> dropped.contains(entry.requirement().spec())),
                entry -> unwanted.contains(entry.id()) && remaining.get(entry.id()) == null);
    }

    /** Of several versions of one name, it is enough that one can go. */
    private static void checkUnneeded(Road road, List<Locked> entries, Lock remaining) {
        List<Locked> needed = new ArrayList<>(entries);
        needed.removeIf(entry -> remaining.get(entry.id()) == null);
        for (Locked entry : needed) {
            String reason = entry + " is still needed by " + Text.some(remaining.dependents(entry.id()), 8);
            if (needed.size() == entries.size()) {
                throw new GrinException(GrinException.Kind.CONFLICT, reason + ". Remove them together.");
            }
            road.listener().note(reason + ", so it stays.");
        }
    }
}
