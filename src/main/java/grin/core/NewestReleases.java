package grin.core;

import grin.model.GrinException;
import grin.model.Listener;
import grin.model.Lock;
import grin.model.Locked;
import grin.model.PackageId;
import grin.model.Range;
import grin.model.Requirement;
import grin.model.Spec;
import grin.resolve.Goal;
import grin.resolve.Parallel;
import grin.resolve.Resolver;
import grin.source.Release;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;

/** Asks the sources what each installed package could be upgraded to, whatever ranges the requirements have. */
final class NewestReleases {
    private final Setup setup;
    private final TrustedSources sources;
    private final Listener log;
    private final Listener choiceNotes;

    /** The log hears of sources that are gone, and {@code choiceNotes} of releases that were passed over. */
    NewestReleases(Setup setup, TrustedSources sources, Listener log, Listener choiceNotes) {
        this.setup = setup;
        this.sources = sources;
        this.log = log;
        this.choiceNotes = choiceNotes;
    }

    /**
     * The best release for each of these entries of a lock. A {@code dev} version has none.
     *
     * @param skipLost warn of a source that is gone, such as that of a folder copied in by hand, and go on
     */
    Map<PackageId, Release> of(List<Locked> entries, Lock lock, boolean skipLost) {
        Map<PackageId, Release> newest = new ConcurrentHashMap<>();
        Parallel.forEach(entries, entry -> {
            try {
                if (!entry.id().isDev()) {
                    newest.put(entry.id(), newest(entry, lock));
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

    private Release newest(Locked entry, Lock lock) {
        Requirement any = LockQueries.anyVersionOf(entry);
        try {
            // A URL rule cannot list its versions, so the one that was named is the only one that is known.
            Spec asked = entry.source().kind() == Spec.Kind.PREFIXED ? specOf(entry, lock) : entry.source();
            Release release = Resolver.successor(sources, new Requirement(asked, any.options()), entry);
            return asked.range().isAny() || release.standing() == Release.Standing.ONLY
                    ? release
                    : Resolver.successor(sources, any, entry);
        } catch (GrinException e) {
            throw e.about(any);
        }
    }

    private static Spec specOf(Locked entry, Lock lock) {
        List<Lock.Edge> edges = new ArrayList<>(lock.requires());
        lock.packages().forEach(dependent -> edges.addAll(dependent.dependencies()));
        for (Lock.Edge edge : edges) {
            Spec spec = edge.requirement().spec();
            if (edge.target().equals(entry.id()) && spec.source().equals(entry.source())) {
                return spec;
            }
        }
        return entry.source();
    }

    /** The newest release, or if that needs another host, the best that runs on this one. Telling takes a download. */
    Release runnable(Locked installed, Release newest) {
        Requirement any = LockQueries.anyVersionOf(installed);
        Lock before = new Lock(List.of(new Lock.Edge(any, installed.id())), List.of(installed));
        Lock after = new HostCheck(setup)
                .resolver(sources, choiceNotes)
                .resolve(new Goal(List.of(any), before, entry -> true));
        Locked chosen = Objects.requireNonNull(after.get(after.requires().get(0).target()));
        return Objects.requireNonNullElse(Release.best(sources.list(any), chosen.version()::equals), newest);
    }

    /** The range that a requirement gets in order to reach a release. */
    Range rangeFrom(Release release) {
        return Resolver.compatibleRange(release, sources.listedReleases(release.name()));
    }
}
