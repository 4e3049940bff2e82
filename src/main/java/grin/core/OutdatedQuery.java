package grin.core;

import grin.model.Download;
import grin.model.GrinException;
import grin.model.Listener;
import grin.model.Lock;
import grin.model.Locked;
import grin.model.PackageId;
import grin.store.Difference;
import grin.store.Installed;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Answers {@code list --outdated}. It works out the very locks that {@code upgrade} and {@code upgrade --latest} would
 * write and compares them with the present one, so the list cannot disagree with those commands. It changes nothing.
 */
final class OutdatedQuery {
    private static final int SHORT_HASH_LENGTH = 8;

    private final Installed installed;
    private final UpgradeAction upgrade;
    private final LockStage lockStage;
    private final Listener log;

    OutdatedQuery(Installed installed, UpgradeAction upgrade, LockStage lockStage, Listener log) {
        this.installed = installed;
        this.upgrade = upgrade;
        this.lockStage = lockStage;
        this.log = log;
    }

    Map<PackageId, AvailableUpgrade> run() {
        ResolutionRequest plain = upgrade.request(List.of(), false);
        Map<PackageId, String> wanted = changesOf(plain);
        Map<PackageId, String> latest = new HashMap<>(wanted);
        try {
            ResolutionRequest widened = upgrade.request(List.of(), true);
            if (!widened.requirements()
                    .requirements()
                    .equals(plain.requirements().requirements())) {
                latest.putAll(changesOf(widened));
            }
        } catch (GrinException e) {
            log.warning("An upgrade with --latest would fail. " + e.getMessage());
        }
        Map<PackageId, AvailableUpgrade> upgrades = new HashMap<>();
        latest.forEach((id, version) -> upgrades.put(id, new AvailableUpgrade(version, wanted.get(id))));
        return upgrades;
    }

    private Map<PackageId, String> changesOf(ResolutionRequest request) {
        Lock next = lockStage.run(request).lock();
        List<Locked> added = Difference.between(installed, next, Set.of()).added();
        Map<PackageId, Integer> usesBefore = countUses(installed.state().lock());
        Map<PackageId, Integer> usesAfter = countUses(next);
        Map<PackageId, String> changes = new HashMap<>();
        for (Locked entry : installed.present().packages()) {
            boolean lostAUse = usesAfter.getOrDefault(entry.id(), 0) < usesBefore.getOrDefault(entry.id(), 0);
            Locked successor = entry.id().isDev() ? null : successorOf(entry, lostAUse, next, added);
            if (successor != null) {
                changes.put(
                        entry.id(),
                        successor.id().equals(entry.id())
                                ? shortHash(entry, successor)
                                : successor.version().tag());
            }
        }
        return changes;
    }

    /** What takes over from an entry, for all of the requirements that had it or for some. */
    private static @Nullable Locked successorOf(Locked entry, boolean lostAUse, Lock next, List<Locked> added) {
        Locked same = next.get(entry.id());
        if (same != null && added.contains(same)) {
            return same;
        }
        List<Locked> others = new ArrayList<>(next.versionsOf(entry.name()));
        if (same != null || others.stream().anyMatch(added::contains)) {
            others.retainAll(added);
        }
        // The versions are listed highest first, and the nearest one above the entry is the one that replaces it.
        Locked successor = null;
        for (Locked other : others) {
            if (successor == null || other.version().compareTo(entry.version()) > 0) {
                successor = other;
            }
        }
        return lostAUse ? successor : null;
    }

    private static Map<PackageId, Integer> countUses(Lock lock) {
        List<Lock.Edge> edges = new ArrayList<>(lock.requires());
        lock.packages().forEach(entry -> edges.addAll(entry.dependencies()));
        Map<PackageId, Integer> uses = new HashMap<>();
        edges.forEach(edge -> uses.merge(edge.target(), 1, Integer::sum));
        return uses;
    }

    private static String shortHash(Locked before, Locked after) {
        Download download = after.download();
        String hash = download == null ? null : download.commit() != null ? download.commit() : download.sha256();
        hash = Objects.requireNonNullElse(hash, before.version().tag());
        return hash.substring(0, Math.min(hash.length(), SHORT_HASH_LENGTH));
    }
}
