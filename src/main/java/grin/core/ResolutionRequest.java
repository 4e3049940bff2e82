package grin.core;

import grin.model.Lock;
import grin.model.Locked;
import grin.model.PackageId;
import grin.model.PackageName;
import grin.model.Requirement;
import grin.store.State;
import grin.store.Wanted;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * What an action asks of the lock stage: the requirements that the computer is to have, and how far the present lock
 * may move to meet them. It is the only thing in which install, remove, upgrade, sync, undo, repair and link differ.
 *
 * @param requirements the computer's direct requirements after the change
 * @param exactLock a lock to take as it is, with nothing resolved, as for undo
 * @param unlock tells which locked versions are to be chosen afresh
 * @param fixed a project's lock, whose choices hold whatever else is required
 * @param frozen the lock may not change at all
 * @param requested the requirements that the command named, whose packages the result lists
 * @param explainHeldBack the packages for which the user is told why a newer release was not taken
 * @param reinstall the packages to unpack again, although the lock says that they are in place
 */
record ResolutionRequest(
        Wanted requirements,
        @Nullable Lock exactLock,
        Predicate<Locked> unlock,
        Lock fixed,
        boolean frozen,
        List<Requirement> requested,
        Set<PackageName> explainHeldBack,
        Set<PackageId> reinstall,
        LinkRequest links) {

    /** Starts a request that meets these requirements, and keeps every locked version that still does. */
    static Builder meeting(Wanted requirements) {
        return new Builder(requirements);
    }

    /** A request for a state that is already resolved. */
    static ResolutionRequest exactly(State state) {
        Builder builder = new Builder(state.wanted());
        builder.exactLock = state.lock();
        return builder.build();
    }

    ResolutionRequest withUnlock(Predicate<Locked> value) {
        return new ResolutionRequest(
                requirements, exactLock, value, fixed, frozen, requested, explainHeldBack, reinstall, links);
    }

    /** Sets the parts of a request that differ from the defaults. Each is described on the record. */
    static final class Builder {
        private final Wanted requirements;
        private @Nullable Lock exactLock;
        private Predicate<Locked> unlock = entry -> false;
        private Lock fixed = Lock.EMPTY;
        private boolean frozen;
        private List<Requirement> requested = List.of();
        private Set<PackageName> explainHeldBack = Set.of();
        private Set<PackageId> reinstall = Set.of();
        private LinkRequest links = LinkRequest.NONE;

        private Builder(Wanted requirements) {
            this.requirements = requirements;
        }

        Builder unlock(Predicate<Locked> value) {
            unlock = value;
            return this;
        }

        Builder fixed(Lock value) {
            fixed = value;
            return this;
        }

        Builder frozen(boolean value) {
            frozen = value;
            return this;
        }

        Builder requested(List<Requirement> value) {
            requested = value;
            return this;
        }

        Builder explainHeldBack(Set<PackageName> value) {
            explainHeldBack = value;
            return this;
        }

        Builder reinstall(Set<PackageId> value) {
            reinstall = value;
            return this;
        }

        Builder links(LinkRequest value) {
            links = value;
            return this;
        }

        ResolutionRequest build() {
            return new ResolutionRequest(
                    requirements, exactLock, unlock, fixed, frozen, requested, explainHeldBack, reinstall, links);
        }
    }
}
