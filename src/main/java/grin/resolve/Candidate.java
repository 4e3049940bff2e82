package grin.resolve;

import grin.model.Download;
import grin.model.Locked;
import grin.model.PackageId;
import grin.model.Spec;
import grin.model.Version;
import grin.source.Release;
import org.jspecify.annotations.Nullable;

/** A version that could meet a requirement. It comes either from an existing lock or from a source's list. */
sealed interface Candidate {
    PackageId id();

    Version version();

    Spec source();

    /** The hash of its download, if that is known without fetching it. */
    @Nullable
    String sha256();

    /** A version that an existing lock holds. */
    record FromLock(Locked entry) implements Candidate {
        @Override
        public PackageId id() {
            return entry.id();
        }

        @Override
        public Version version() {
            return entry.version();
        }

        @Override
        public Spec source() {
            return entry.source();
        }

        @Override
        public @Nullable String sha256() {
            Download download = entry.download();
            return download == null ? null : download.sha256();
        }
    }

    /** A version that a source offers. */
    record FromSource(PackageId id, Release release) implements Candidate {
        FromSource(Release release) {
            this(PackageId.of(release.name(), release.version()), release);
        }

        @Override
        public Version version() {
            return release.version();
        }

        @Override
        public Spec source() {
            return release.source();
        }

        @Override
        public @Nullable String sha256() {
            return null;
        }
    }
}
