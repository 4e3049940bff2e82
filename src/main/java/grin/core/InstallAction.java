package grin.core;

import grin.model.Locked;
import grin.model.PackageId;
import grin.model.PackageName;
import grin.model.Range;
import grin.model.Requirement;
import grin.model.Spec;
import grin.resolve.NameClashes;
import grin.resolve.Parallel;
import grin.store.State;
import grin.store.Wanted;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/**
 * The requirements stage of {@code install}. Each new requirement replaces the earlier one on its package, except that
 * pinned versions ({@code user/repo/tag}) stay beside it.
 */
final class InstallAction {
    private final State state;
    private final UserRequirements userRequirements;

    InstallAction(State state, UserRequirements userRequirements) {
        this.state = state;
        this.userRequirements = userRequirements;
    }

    ResolutionRequest request(List<Requirement> written) {
        List<Requirement> requested = userRequirements.completeInstallable(written);
        Map<Requirement, PackageName> names = new ConcurrentHashMap<>();
        Parallel.forEach(requested, requirement -> names.put(requirement, userRequirements.packageName(requirement)));

        Wanted requirements = state.wanted();
        Set<PackageId> unlocked = new HashSet<>();
        Map<PackageName, Requirement> firstByName = new HashMap<>();
        for (Requirement requirement : requested) {
            PackageName name = Objects.requireNonNull(names.get(requirement));
            NameClashes.checkTogether(firstByName.computeIfAbsent(name, unused -> requirement), requirement, name);
            NameClashes.checkReplacing(state.lock(), requirement, name);
            Requirement withOptions = withEarlierOptions(requirement, name, requirements);
            requirements = requirements
                    .without(earlier -> replaces(requirement, name, earlier.requirement()))
                    .with(withOptions, name, null);
            for (Locked entry : state.lock().versionsOf(name)) {
                if (mustChooseAgain(entry, requirement)) {
                    unlocked.add(entry.id());
                }
            }
        }
        return ResolutionRequest.meeting(requirements)
                .unlock(entry -> unlocked.contains(entry.id()))
                .requested(requested)
                .explainHeldBack(new HashSet<>(names.values()))
                .build();
    }

    /** A pin, and a name with no range written after it, leave the package's pinned versions installed. */
    private static boolean keepsPins(Spec spec) {
        return spec.range().isPin() || (spec.isByName() && !spec.range().isWritten());
    }

    private boolean replaces(Requirement requirement, PackageName name, Requirement earlier) {
        boolean staysBeside = earlier.spec().range().isPin()
                ? keepsPins(requirement.spec()) || LinkRequest.isLink(earlier.spec())
                : requirement.spec().range().isPin();
        return !staysBeside && LockQueries.isRequirementOn(earlier, name, state.lock());
    }

    /** With no range, the user wants the newest version. With options, an adopted folder has to be unpacked anew. */
    private boolean mustChooseAgain(Locked entry, Requirement requirement) {
        Range range = requirement.spec().range();
        boolean needsUnpacking =
                entry.download() == null && !requirement.options().isEmpty() && range.allows(entry.version());
        boolean wantsNewest =
                range.isAny() && !(keepsPins(requirement.spec()) && LockQueries.isPinned(entry, state.lock()));
        return !entry.id().isDev() && (needsUnpacking || wantsNewest);
    }

    /** Installing again without options must not undo an earlier {@code --include}. */
    private static Requirement withEarlierOptions(Requirement requirement, PackageName name, Wanted requirements) {
        for (Requirement earlier : requirements.requirements()) {
            if (requirement.options().forLock().isEmpty()
                    && name.equals(earlier.name())
                    && earlier.spec().source().equals(requirement.spec().source())) {
                return new Requirement(
                        requirement.spec(),
                        requirement.options().over(earlier.options().forLock()));
            }
        }
        return requirement;
    }
}
