package grin.core;

import grin.model.Lock;
import grin.store.State;
import grin.store.Wanted;

/** The requirements stage of {@code sync}, for the computer's own requirements or for a project's. */
final class SyncAction {
    private SyncAction() {}

    /** With {@code frozen}, the change fails if the computer's lock does not cover its requirements. */
    static ResolutionRequest ofComputer(State state, boolean frozen) {
        return ResolutionRequest.meeting(state.wanted()).frozen(frozen).build();
    }

    /**
     * The project's requirements replace those that it brought before, and the computer's others stay.
     *
     * @param frozen fail if the project's lock is missing or stale, and never write it
     */
    static ResolutionRequest.Builder ofProject(Wanted before, ProjectLock project, boolean frozen) {
        Lock lock = project.current(frozen);
        String owner = project.projectName().toString();
        Wanted requirements = before.without(entry -> owner.equalsIgnoreCase(entry.project()));
        for (Lock.Edge edge : lock.requires()) {
            requirements = requirements.with(edge.requirement(), edge.target().name(), owner);
        }
        return ResolutionRequest.meeting(requirements).fixed(lock);
    }
}
