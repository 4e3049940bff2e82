package grin.resolve;

import grin.model.GrinException;
import grin.model.Locked;
import grin.model.Options;
import grin.model.PackageId;
import grin.model.PackageName;
import grin.source.Release;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What one walk of the graph has learnt for the next. For each package it holds the version that all the dependents can
 * share, if there is one, and the options that their requirements add up to.
 */
final class SharedVersions {
    /** The keys are those of {@link PendingRequirement#packageKey}. */
    private final Map<Object, Candidate> versions = new HashMap<>();

    private final Map<PackageId, Options> options = new HashMap<>();
    private boolean settled = true;

    @Nullable
    Candidate versionFor(PendingRequirement pending) {
        return versions.get(pending.packageKey());
    }

    @Nullable
    Options optionsFor(PackageId id) {
        return options.get(id);
    }

    /** Whether another walk would go exactly as the last one did. */
    boolean isSettled() {
        return settled;
    }

    /** A value that is equal for two instances that lead to the same walk, so that a cycle can be noticed. */
    Object fingerprint() {
        Map<Object, Object> fingerprint = new HashMap<>(options);
        versions.forEach((key, candidate) -> fingerprint.put(key, candidate.id()));
        return fingerprint;
    }

    /**
     * Works out what to share after a walk that used this instance.
     *
     * @param onlyDuplicates reconsider only the packages of which the walk took several versions
     */
    SharedVersions after(GraphWalk walk, ReleaseChoice choice, LockedVersions lockedVersions, boolean onlyDuplicates) {
        SharedVersions next = new SharedVersions();
        if (onlyDuplicates) {
            next.versions.putAll(versions);
        }
        groupByPackage(walk).forEach((key, group) -> {
            if (!onlyDuplicates
                    || group.stream().map(SharedVersions::chosenId).distinct().count() > 1) {
                next.share(group, commonVersion(key, group, choice, lockedVersions), this);
            }
        });
        for (GraphNode node : walk.nodes.values()) {
            Options merged = node.mergedOptions();
            next.options.put(node.candidate.id(), merged);
            next.settled &= merged.forLock().equals(node.options.forLock());
        }
        return next;
    }

    private void share(List<PendingRequirement> group, @Nullable Candidate common, SharedVersions before) {
        for (PendingRequirement pending : group) {
            if (common == null) {
                versions.remove(pending.packageKey());
                settled &= before.versionFor(pending) == null;
            } else {
                versions.put(pending.packageKey(), common);
                settled &= common.id().equals(chosenId(pending));
            }
        }
    }

    private static @Nullable PackageId chosenId(PendingRequirement pending) {
        return pending.chosen == null ? null : pending.chosen.id();
    }

    private static Map<Object, List<PendingRequirement>> groupByPackage(GraphWalk walk) {
        Map<Object, List<PendingRequirement>> groups = new LinkedHashMap<>();
        for (PendingRequirement pending : walk.requirements) {
            PackageId id = chosenId(pending);
            if (id == null || !id.isDev()) {
                groups.computeIfAbsent(id == null ? pending.packageKey() : id.name(), key -> new ArrayList<>())
                        .add(pending);
            }
        }
        return groups;
    }

    /** A version that meets every requirement of a group. A user who asked for a package twice wants two versions. */
    private static @Nullable Candidate commonVersion(
            Object key, List<PendingRequirement> group, ReleaseChoice choice, LockedVersions lockedVersions) {
        int direct = 0;
        for (PendingRequirement pending : group) {
            direct += pending.isDirect() ? 1 : 0;
        }
        if (direct > 1 || !(key instanceof PackageName name)) {
            return null;
        }
        for (Locked entry : lockedVersions.versionsOf(name)) {
            if (!entry.id().isDev() && meetsAll(new Candidate.FromLock(entry), group)) {
                return new Candidate.FromLock(entry);
            }
        }
        for (PendingRequirement pending : group) {
            boolean sourceWasListed = pending.locked == null && pending.failure == null;
            Release best = sourceWasListed
                    ? ReleaseChoice.bestForAll(releasesFor(pending, choice), group, choice.unrunnable)
                    : null;
            if (best != null && meetsAll(new Candidate.FromSource(best), group)) {
                return new Candidate.FromSource(best);
            }
        }
        return null;
    }

    private static List<Release> releasesFor(PendingRequirement pending, ReleaseChoice choice) {
        try {
            return choice.releasesFor(pending);
        } catch (GrinException e) {
            // The walk reports this failure, if it turns out to need that source.
            return List.of();
        }
    }

    private static boolean meetsAll(Candidate candidate, List<PendingRequirement> group) {
        for (PendingRequirement pending : group) {
            if (!pending.isMetBy(candidate)) {
                return false;
            }
        }
        return true;
    }
}
