package grin.core;

import grin.model.GrinException;
import grin.model.Listener;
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

/**
 * The requirements stage of {@code remove}. It takes requirements away, and the dependencies that nothing else needs go
 * with them. It refuses to remove a package that another still needs.
 */
final class RemoveAction {
    private static final int DEPENDENTS_SHOWN = 8;

    private final State state;
    private final PackageLookup lookup;
    private final Listener log;

    RemoveAction(State state, PackageLookup lookup, Listener log) {
        this.state = state;
        this.lookup = lookup;
        this.log = log;
    }

    static ResolutionRequest everything(State state) {
        return ResolutionRequest.exactly(new State(state.wanted().without(entry -> true), Lock.EMPTY));
    }

    ResolutionRequest request(List<String> names) {
        Lock lock = state.lock();
        Wanted requirements = state.wanted();
        List<List<Locked>> matchesByName = new ArrayList<>();
        Set<PackageId> unwanted = new HashSet<>();
        for (String text : names) {
            PackageName name = PackageName.tryParse(text);
            if (name != null && name.isBuiltIn()) {
                throw new GrinException(GrinException.Kind.CONFLICT, text + " is built in, and cannot be removed.");
            }
            // A requirement that was written by hand may never have been met, and can still be removed.
            int countBefore = requirements.entries().size();
            requirements = requirements.without(
                    entry -> name != null && name.equals(entry.requirement().name()));
            boolean wasRequired = requirements.entries().size() < countBefore;
            List<Locked> matches = wasRequired ? lookup.find(text) : lookup.findOrFail(text);
            matchesByName.add(matches);
            matches.forEach(entry -> unwanted.add(entry.id()));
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
        for (List<Locked> matches : matchesByName) {
            checkUnneeded(matches, remaining);
        }
        return ResolutionRequest.meeting(requirements.without(
                        entry -> dropped.contains(entry.requirement().spec())))
                .unlock(entry -> unwanted.contains(entry.id()) && remaining.get(entry.id()) == null)
                .build();
    }

    /** When a name matches several versions, it is enough that one of them can go. */
    private void checkUnneeded(List<Locked> matches, Lock remaining) {
        List<Locked> needed = new ArrayList<>(matches);
        needed.removeIf(entry -> remaining.get(entry.id()) == null);
        for (Locked entry : needed) {
            String reason = entry + " is still needed by "
                    + Text.joinAtMost(remaining.dependents(entry.id()), DEPENDENTS_SHOWN);
            if (needed.size() == matches.size()) {
                throw new GrinException(GrinException.Kind.CONFLICT, reason + ". Remove them together.");
            }
            log.note(reason + ", so it stays.");
        }
    }
}
