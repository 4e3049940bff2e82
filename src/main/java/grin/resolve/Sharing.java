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

/** What one walk learnt for the next: the version that all of a package's dependents can share, and its options. */
final class Sharing {
    private final Map<Object, Choice> versions = new HashMap<>();
    private final Map<PackageId, Options> options = new HashMap<>();
    private boolean settled = true;

    @Nullable
    Choice version(Ask ask) {
        return versions.get(ask.subject());
    }

    @Nullable
    Options options(PackageId id) {
        return options.get(id);
    }

    /** Whether another walk would go as the last one did. */
    boolean isSettled() {
        return settled;
    }

    /** Equal for two sharings that lead to the same walk. */
    Object fingerprint() {
        Map<Object, Object> fingerprint = new HashMap<>(options);
        versions.forEach((subject, choice) -> fingerprint.put(subject, choice.id()));
        return fingerprint;
    }

    /**
     * Works out the sharing that follows this one.
     *
     * @param onlyCopies leave alone the packages that have a single version
     */
    Sharing after(Walk walk, Catalog catalog, Memory memory, boolean onlyCopies) {
        Sharing next = new Sharing();
        if (onlyCopies) {
            next.versions.putAll(versions);
        }
        byPackage(walk).forEach((subject, asks) -> {
            if (!onlyCopies || asks.stream().map(Sharing::taken).distinct().count() > 1) {
                next.share(asks, common(subject, asks, catalog, memory), this);
            }
        });
        for (Node node : walk.nodes.values()) {
            Options wanted = node.wantedOptions();
            next.options.put(node.choice.id(), wanted);
            next.settled &= wanted.forLock().equals(node.options.forLock());
        }
        return next;
    }

    private void share(List<Ask> asks, @Nullable Choice common, Sharing before) {
        for (Ask ask : asks) {
            if (common == null) {
                versions.remove(ask.subject());
                settled &= before.version(ask) == null;
            } else {
                versions.put(ask.subject(), common);
                settled &= common.id().equals(taken(ask));
            }
        }
    }

    private static @Nullable PackageId taken(Ask ask) {
        return ask.choice == null ? null : ask.choice.id();
    }

    private static Map<Object, List<Ask>> byPackage(Walk walk) {
        Map<Object, List<Ask>> groups = new LinkedHashMap<>();
        for (Ask ask : walk.asks) {
            PackageId id = taken(ask);
            if (id == null || !id.isDev()) {
                groups.computeIfAbsent(id == null ? ask.subject() : id.name(), subject -> new ArrayList<>())
                        .add(ask);
            }
        }
        return groups;
    }

    private static @Nullable Choice common(Object subject, List<Ask> asks, Catalog catalog, Memory memory) {
        int direct = 0;
        for (Ask ask : asks) {
            direct += ask.isDirect() ? 1 : 0;
        }
        if (direct > 1 || !(subject instanceof PackageName name)) {
            return null;
        }
        for (Locked entry : memory.versionsOf(name)) {
            if (!entry.id().isDev() && meetsAll(new Choice.Kept(entry), asks)) {
                return new Choice.Kept(entry);
            }
        }
        for (Ask ask : asks) {
            Release best = ask.kept != null || ask.failure != null ? null : Walk.best(offers(ask, catalog), asks);
            if (best != null && meetsAll(ask.offer(best), asks)) {
                return ask.offer(best);
            }
        }
        return null;
    }

    private static List<Release> offers(Ask ask, Catalog catalog) {
        try {
            return catalog.list(ask.requirement);
        } catch (GrinException reportedIfNeeded) {
            return List.of();
        }
    }

    private static boolean meetsAll(Choice candidate, List<Ask> asks) {
        for (Ask ask : asks) {
            if (!ask.isMetBy(candidate)) {
                return false;
            }
        }
        return true;
    }
}
