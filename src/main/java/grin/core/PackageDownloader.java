package grin.core;

import grin.model.Download;
import grin.model.GrinException;
import grin.model.Listener;
import grin.model.Lock;
import grin.model.Locked;
import grin.model.Options;
import grin.model.PackageId;
import grin.model.Requirement;
import grin.model.Spec;
import grin.resolve.Resolver;
import grin.source.Release;
import grin.store.Incoming;
import java.util.List;
import java.util.Objects;

/** Fetches one package on its own, as {@code get} does: without its dependencies, and without recording it anywhere. */
final class PackageDownloader {
    private final TrustedSources sources;
    private final Listener log;

    PackageDownloader(TrustedSources sources, Listener log) {
        this.sources = sources;
        this.log = log;
    }

    /** Chooses the release and its download. The hash is missing unless the source's list gave it. */
    Locked choose(Requirement requirement) {
        try {
            Release release = Resolver.best(sources, requirement, log);
            return new Locked(
                    PackageId.of(release.name(), release.version()),
                    release.version(),
                    release.source(),
                    List.of(),
                    release.download().apply(requirement.options()),
                    requirement.options().forLock(),
                    List.of());
        } catch (GrinException e) {
            throw e.about(requirement);
        }
    }

    Unpacked fetch(Requirement requirement) {
        return fetch(requirement, choose(requirement));
    }

    /** Fetches a version that was chosen earlier, with the requirement's options. */
    Unpacked fetch(Requirement requirement, Locked chosen) {
        Options options = requirement.options();
        Download download;
        try {
            download = sources.open(chosen.name(), chosen.source(), Objects.requireNonNull(chosen.download()), options)
                    .download();
        } catch (GrinException e) {
            throw e.about(requirement);
        }
        return fetchLocked(new Locked(
                chosen.id(), chosen.version(), chosen.source(), List.of(), download, options.forLock(), List.of()));
    }

    /** Fetches every package of a project's lock. The user chose the project, so the paths in it are trusted. */
    List<Unpacked> fetchAll(Lock lock) {
        lock.packages().stream().map(Locked::source).filter(Spec::isLocal).forEach(sources::trust);
        sources.trustRepositoriesOf(lock);
        lock.requires().forEach(edge -> sources.trust(edge.requirement().spec()));
        return lock.packages().stream().map(this::fetchLocked).toList();
    }

    private Unpacked fetchLocked(Locked entry) {
        Incoming files = sources.files(entry);
        return new Unpacked(entry, files.tree(), files.manifest());
    }
}
