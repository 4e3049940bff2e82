package grin.core;

import grin.model.Lock;
import grin.model.Locked;
import grin.model.PackageId;
import grin.model.PackageName;
import grin.model.Requirement;
import grin.source.Release;
import grin.store.State;
import grin.store.Wanted;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * The requirements stage of {@code upgrade}. It unlocks packages, so that the resolver moves them to the best releases
 * that their ranges allow, and with {@code --latest} it widens the ranges that would hold them back.
 */
final class UpgradeAction {
    private final State state;
    private final PackageLookup lookup;
    private final NewestReleases newestReleases;

    UpgradeAction(State state, PackageLookup lookup, NewestReleases newestReleases) {
        this.state = state;
        this.lookup = lookup;
        this.newestReleases = newestReleases;
    }

    /** Upgrades the named packages, or all of them if there are no names. */
    ResolutionRequest request(List<String> names, boolean latest) {
        List<Locked> entries = new ArrayList<>(names.isEmpty() ? state.lock().packages() : List.of());
        for (String name : names) {
            entries.addAll(lookup.findOrFail(name));
        }
        Map<PackageId, Release> newest = newestReleases.of(entries, state.lock(), names.isEmpty());
        Set<PackageName> upgraded = new HashSet<>();
        for (Locked entry : entries) {
            upgraded.add(entry.name());
        }
        return ResolutionRequest.meeting(latest ? widenRanges(newest, upgraded) : state.wanted())
                .unlock(entry -> newest.containsKey(entry.id()) && !isAdoptedPin(entry))
                .explainHeldBack(upgraded)
                .build();
    }

    /** A package that the host holds back has had its own note, and is taken out of {@code toExplain}. */
    private Wanted widenRanges(Map<PackageId, Release> newest, Set<PackageName> toExplain) {
        Wanted requirements = state.wanted();
        for (Wanted.Entry entry : state.wanted().entries()) {
            Requirement requirement = entry.requirement();
            for (Lock.Edge edge : state.lock().requires()) {
                Locked installed = edge.requirement().spec().equals(requirement.spec())
                        ? state.lock().get(edge.target())
                        : null;
                Release release = newest.get(edge.target());
                PackageName name = edge.target().name();
                if (installed == null
                        || release == null
                        || !isHeldBack(requirement, installed, release)
                        || isPinBesideOthers(requirement, name, requirements)) {
                    continue;
                }
                Release runnable = newestReleases.runnable(installed, release);
                if (!runnable.version().equals(release.version())) {
                    toExplain.remove(name);
                }
                if (isHeldBack(requirement, installed, runnable)) {
                    Requirement widened = new Requirement(
                            requirement.spec().withRange(newestReleases.rangeFrom(runnable)),
                            requirement.options().with("sha256", null));
                    requirements = requirements.without(entry::equals).with(widened, name, entry.project());
                }
            }
        }
        return requirements;
    }

    /** Tags without numbers, such as {@code stable} and {@code nightly}, are channels, and neither follows the other. */
    private static boolean isHeldBack(Requirement requirement, Locked installed, Release release) {
        return !requirement.spec().range().allows(release.version())
                && (release.version().isNumbered() || installed.version().isNumbered());
    }

    /** A version that was pinned beside another of its package is there on purpose, so it stays. */
    private boolean isPinBesideOthers(Requirement requirement, PackageName name, Wanted requirements) {
        return requirement.spec().range().isPin()
                && requirements.requirements().stream()
                        .anyMatch(other ->
                                !other.equals(requirement) && LockQueries.isRequirementOn(other, name, state.lock()));
    }

    /** The tag of a pinned folder that Grin adopted may be long gone from its source, so it is not asked for. */
    private boolean isAdoptedPin(Locked entry) {
        return entry.download() == null && LockQueries.isPinned(entry, state.lock());
    }
}
