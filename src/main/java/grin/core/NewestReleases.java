package grin.core;

import grin.model.Download;
import grin.model.GrinException;
import grin.model.Listener;
import grin.model.Lock;
import grin.model.Locked;
import grin.model.PackageId;
import grin.model.Spec;
import grin.resolve.Parallel;
import grin.source.Release;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** Asks the sources for the best release of each installed package, whatever ranges the requirements have. */
final class NewestReleases {
    private static final int SHORT_COMMIT_LENGTH = 8;

    private final TrustedSources sources;
    private final Listener log;

    NewestReleases(TrustedSources sources, Listener log) {
        this.sources = sources;
        this.log = log;
    }

    /**
     * The best release for each entry. A {@code dev} version has none.
     *
     * @param skipLost warn of a source that is gone, such as that of a folder copied in by hand, and go on
     */
    Map<PackageId, Release> of(List<Locked> entries, boolean skipLost) {
        Map<PackageId, Release> newest = new ConcurrentHashMap<>();
        Parallel.forEach(entries, entry -> {
            try {
                if (!entry.id().isDev()) {
                    newest.put(entry.id(), sources.bestRelease(LockQueries.anyVersionOf(entry)));
                }
            } catch (GrinException e) {
                boolean isLost = e.kind() == GrinException.Kind.NOT_FOUND || e.kind() == GrinException.Kind.REFUSED;
                if (!skipLost || !isLost) {
                    throw e;
                }
                log.warning(entry + " is left as it is. " + e.getMessage());
            }
        });
        return newest;
    }

    /** For each package of a lock whose source has something newer, that version or commit. */
    Map<PackageId, String> outdated(Lock lock) {
        List<Locked> entries = new ArrayList<>(lock.packages());
        entries.removeIf(entry -> entry.source().kind() == Spec.Kind.ADDRESS);
        Map<PackageId, Release> newest = of(entries, true);
        Map<PackageId, String> newer = new ConcurrentHashMap<>();
        for (Locked entry : entries) {
            Release release = newest.get(entry.id());
            Download download = entry.download();
            if (release != null && release.version().compareTo(entry.version()) > 0) {
                newer.put(entry.id(), release.version().tag());
            } else if (release != null && download != null && download.commit() != null) {
                String commit = release.download().apply(entry.options()).commit();
                if (commit != null && !commit.equals(download.commit())) {
                    newer.put(entry.id(), commit.substring(0, Math.min(commit.length(), SHORT_COMMIT_LENGTH)));
                }
            }
        }
        return newer;
    }
}
