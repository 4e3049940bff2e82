package grin.resolve;

import grin.model.Lock;
import grin.model.Locked;
import grin.model.PackageId;
import grin.model.PackageName;
import grin.model.Requirement;
import grin.model.Spec;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The versions that the existing locks offer to a resolution. A requirement keeps its locked version for as long as that
 * meets it, so that a change moves nothing that it was not asked to move, and asks no source about it.
 */
final class LockedVersions {
    private final Goal goal;

    /** The packages of the previous lock that were not unlocked, and those of the fixed one. */
    private final Lock usable;

    /** What the previous lock gave to each spec, as a direct requirement and as a dependency. */
    private final Map<Spec, Locked> directTargets = new HashMap<>();

    private final Map<Spec, Locked> dependencyTargets = new HashMap<>();

    LockedVersions(Goal goal) {
        this.goal = goal;
        addTargets(goal.previous().requires(), directTargets);
        for (Locked entry : goal.previous().packages()) {
            addTargets(entry.dependencies(), dependencyTargets);
        }
        List<Locked> entries = new ArrayList<>(goal.previous().packages());
        entries.removeIf(goal.setAside());
        entries.addAll(goal.fixed().packages());
        usable = new Lock(List.of(), entries);
    }

    private void addTargets(List<Lock.Edge> edges, Map<Spec, Locked> targets) {
        for (Lock.Edge edge : edges) {
            Locked target = goal.previous().get(edge.target());
            if (target != null && !target.id().isDev()) {
                targets.put(edge.requirement().spec(), target);
            }
        }
    }

    /** Tells a requirement what was installed for it before, which guides a new choice. */
    private void recallInstalled(PendingRequirement pending) {
        pending.installed = (pending.isDirect() ? directTargets : dependencyTargets).get(pending.requirement.spec());
        pending.relative = pending.installed;
        PackageName name = pending.requirement.name();
        for (Locked entry : name == null ? List.<Locked>of() : goal.previous().versionsOf(name)) {
            if (pending.relative == null && !entry.id().isDev()) {
                pending.relative = entry;
            }
        }
    }

    /** Offers a requirement the version that it had before, or else the highest locked version that meets it. */
    void offerTo(PendingRequirement pending) {
        recallInstalled(pending);
        Locked fixed = earlierTarget(goal.fixed(), pending);
        Locked before = fixed != null ? fixed : earlierTarget(goal.previous(), pending);
        if (before != null && (fixed != null || pending.isMetBy(new Candidate.FromLock(before)))) {
            boolean isAdopted = before.download() == null;
            pending.locked = new Candidate.FromLock(before);
            pending.mustKeepLocked = fixed != null || isAdopted;
            return;
        }
        for (Locked entry : versionsFor(pending.requirement)) {
            if (!isUnwantedDev(entry, pending) && pending.isMetBy(new Candidate.FromLock(entry))) {
                pending.locked = new Candidate.FromLock(entry);
                return;
            }
        }
    }

    /** A requirement gets {@code dev} only if it asks for that, or if no other version is installed. */
    private boolean isUnwantedDev(Locked entry, PendingRequirement pending) {
        return entry.id().isDev()
                && !pending.asksForDev()
                && goal.previous().versionsOf(entry.name()).size() > 1;
    }

    /** The package that a lock gave to this same requirement of this same dependent, if it may still be used. */
    private @Nullable Locked earlierTarget(Lock lock, PendingRequirement pending) {
        for (Lock.Edge edge : edgesOf(lock, pending.dependent)) {
            if (edge.requirement().spec().equals(pending.requirement.spec())) {
                Locked entry = usable.get(edge.target());
                PackageName name = pending.requirement.name();
                return entry == null || name == null || entry.answersTo(name) ? entry : null;
            }
        }
        return null;
    }

    private static List<Lock.Edge> edgesOf(Lock lock, @Nullable GraphNode dependent) {
        if (dependent == null) {
            return lock.requires();
        }
        Locked entry = lock.get(dependent.candidate.id());
        return entry == null ? List.of() : entry.dependencies();
    }

    private List<Locked> versionsFor(Requirement requirement) {
        PackageName name = requirement.name();
        if (name != null) {
            return versionsOf(name);
        }
        List<Locked> fromSource = new ArrayList<>(usable.packages());
        fromSource.removeIf(entry -> !entry.source().equals(requirement.spec().source()));
        fromSource.sort((a, b) -> b.version().compareTo(a.version()));
        return fromSource;
    }

    /** The locked versions of a package that may be kept, highest first. */
    List<Locked> versionsOf(PackageName name) {
        return usable.versionsOf(name);
    }

    /** The previous lock's versions of a package, even those that were unlocked. */
    List<Locked> previousVersions(PackageName name) {
        return goal.previous().versionsOf(name);
    }

    /** The previous lock's entry with this id, even if it was unlocked. */
    @Nullable
    Locked previousEntry(PackageId id) {
        return goal.previous().get(id);
    }
}
