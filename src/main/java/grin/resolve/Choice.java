package grin.resolve;

import grin.model.Download;
import grin.model.Locked;
import grin.model.PackageId;
import grin.model.Spec;
import grin.model.Version;
import grin.source.Release;
import org.jspecify.annotations.Nullable;

/** A version that a requirement could take. */
sealed interface Choice {
    PackageId id();

    Version version();

    Spec source();

    /** The hash of its download, if that is known without fetching it. */
    @Nullable
    String sha256();

    /** A version that the lock holds. */
    record Kept(Locked entry) implements Choice {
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
    record Offered(PackageId id, Release release) implements Choice {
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
