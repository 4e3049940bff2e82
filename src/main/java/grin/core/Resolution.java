package grin.core;

import grin.model.Lock;
import grin.model.Locked;
import grin.model.Spec;
import grin.store.State;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/**
 * The result of the lock stage: the requirements and the lock that the computer is to have.
 *
 * @param requested the direct requirements that the command named, and the links that stand in for them
 * @param linksToRemember what Grin's home must record once the change is made
 */
record Resolution(State state, Set<Spec> requested, LinkRequest linksToRemember) {
    Lock lock() {
        return state.lock();
    }

    /** The packages that the named requirements got. */
    List<Locked> requestedPackages() {
        List<Locked> packages = new ArrayList<>();
        for (Lock.Edge edge : lock().requires()) {
            Locked entry = lock().get(edge.target());
            if (entry != null && requested.contains(edge.requirement().spec())) {
                packages.add(entry);
            }
        }
        return packages;
    }
}
