package grin.core;

import grin.model.Lock;
import grin.model.Locked;
import grin.model.PackageName;
import grin.model.Requirement;

/** Answers the questions about a lock's entries and direct requirements that several actions have in common. */
final class LockQueries {
    private LockQueries() {}

    /** Whether a direct requirement is on the named package, under its present name or an earlier one. */
    static boolean isRequirementOn(Requirement requirement, PackageName name, Lock lock) {
        if (name.equals(requirement.name())) {
            return true;
        }
        for (Lock.Edge edge : lock.requires()) {
            Locked entry = edge.requirement().spec().equals(requirement.spec()) ? lock.get(edge.target()) : null;
            if (entry != null && entry.answersTo(name)) {
                return true;
            }
        }
        return false;
    }

    /** Whether an entry was asked for as {@code user/repo/tag}, and by no other kind of direct requirement. */
    static boolean isPinned(Locked entry, Lock lock) {
        boolean pinned = false;
        for (Lock.Edge edge : lock.requires()) {
            if (edge.target().equals(entry.id())) {
                if (!edge.requirement().spec().range().isPin()) {
                    return false;
                }
                pinned = true;
            }
        }
        return pinned;
    }

    /** A requirement on any version at an entry's source, under the entry's name and with its options. */
    static Requirement anyVersionOf(Locked entry) {
        return new Requirement(
                entry.source(),
                entry.source().isByName()
                        ? entry.options()
                        : entry.options().with("name", entry.name().toString()));
    }
}
