package grin.core;

import grin.model.Download;
import grin.model.GrinException;
import grin.model.Locked;
import grin.model.Options;
import grin.model.Requirement;
import grin.model.Spec;
import grin.source.Fetched;
import grin.source.Release;
import grin.source.RepositoryAccess;
import grin.source.Sources;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Decides which private repositories one command may read for one computer. They are those that the user named or
 * configured, what those depend on, and those that the computer already had when Grin first saw it. Sources may be
 * shared between computers and answer from the cache, so each result is checked here before it is handed on.
 */
final class PrivateRepositories {
    private final TrustRecord trust;
    private final Supplier<Sources> sources;

    PrivateRepositories(TrustRecord trust, Supplier<Sources> sources) {
        this.trust = trust;
        this.sources = sources;
    }

    /** Lists versions from a source, and fails if that is a private repository that may not be read. */
    List<Release> list(Spec source, Supplier<List<Release>> listing) {
        String subject = RepositoryAccess.subjectOf(source);
        offerToken(subject);
        List<Release> releases = listing.get();
        require(subject, null);
        return releases;
    }

    /**
     * Fetches a package likewise. If it is private, what its manifest depends on may be read from then on. That does
     * not go for the option {@code dependencies}, which a public dependent may have given it.
     */
    Fetched fetch(Spec source, Download download, Options options, Supplier<Fetched> fetching) {
        String subject = RepositoryAccess.subjectOf(download);
        offerToken(RepositoryAccess.subjectOf(source));
        offerToken(subject);
        Fetched files = fetching.get();
        require(subject, download.sha256() == null ? null : files);
        for (Requirement dependency : files.manifest().dependencies(options.with("dependencies", null))) {
            allowIfPrivate(files, dependency);
        }
        return files;
    }

    /** Lets a package's own dependency or submodule be read, if the package came from a private repository. */
    void allowIfPrivate(Fetched files, Requirement dependency) {
        String subject = RepositoryAccess.subjectOf(files.download());
        if (subject != null && cameFrom(subject, files)) {
            trust.addRepositories(dependency);
        }
    }

    private RepositoryAccess access() {
        return sources.get().repositoryAccess();
    }

    private void offerToken(@Nullable String subject) {
        if (subject != null && (trust.hasRepository(subject) || trust.wasLocked(subject))) {
            access().allow(subject);
        }
    }

    /** @param verified the package that was just fetched, if it was checked against a hash that was known before */
    private void require(@Nullable String subject, @Nullable Fetched verified) {
        if (subject == null) {
            return;
        }
        String current = access().currentName(subject);
        if (trust.hasRepository(subject) || trust.hasRepository(current)) {
            trust.addRepository(current);
        } else if (access().isConfigured(subject)) {
            if (!current.equals(subject)) {
                trust.addRepository(current);
            }
        } else if (!access().isConfigured(current) && access().isPrivate(subject)) {
            if (!trust.wasLocked(subject) || !(cameFrom(subject, verified) || lockHasItsHash(subject))) {
                throw RepositoryAccess.refusal(subject);
            }
            trust.addRepository(subject);
            trust.addRepository(current);
        }
    }

    private boolean cameFrom(String repository, @Nullable Fetched files) {
        return files != null && repository.equals(access().privateOrigin(files));
    }

    /** Any program can write a lock, but only someone who has had a private package knows its hash. */
    private boolean lockHasItsHash(String repository) {
        for (Locked entry : trust.computerLock().packages()) {
            Download download = entry.download();
            if (download == null
                    || download.sha256() == null
                    || entry.source().kind() != Spec.Kind.GITHUB
                    || !repository.equals(RepositoryAccess.subjectOf(download))) {
                continue;
            }
            try {
                if (cameFrom(
                        repository, sources.get().fetch(entry.name(), entry.source(), download, entry.options()))) {
                    return true;
                }
            } catch (GrinException e) {
                if (e.kind() == GrinException.Kind.NETWORK || e.kind() == GrinException.Kind.RATE_LIMITED) {
                    throw e;
                }
            }
        }
        return false;
    }
}
