package grin.source;

import grin.model.Download;
import grin.model.GrinException;
import grin.model.Options;
import grin.model.PackageName;
import grin.model.Requirement;
import grin.model.Spec;
import grin.net.Urls;
import org.jspecify.annotations.Nullable;

/**
 * Says which version of a package to fetch: where it comes from, what to download, and which options select its files.
 * It is built from a listed release or from a lock entry, and knows the hashes that the result must match.
 *
 * @param source the package's spec without its range
 */
record FetchRequest(PackageName name, Spec source, Download download, Options options) {
    static FetchRequest of(Requirement requirement, PackageName name, Download download) {
        return new FetchRequest(name, requirement.spec().source(), download, requirement.options());
    }

    /** The hash that the download must have, if it is known. */
    @Nullable
    String expectedSha256() {
        return download.sha256() != null ? download.sha256() : options.sha256();
    }

    /** Returns the download's address, and fails if an edited lock has left it out. */
    String url() {
        if (download.url() == null) {
            throw GrinException.invalid("its lock entry has no url. Install it again.");
        }
        return download.url();
    }

    /** Returns the name for the download in error messages. */
    String label() {
        return download.url() == null
                ? source.isPath() ? source.target() : Urls.shown(source.toString())
                : Urls.shown(download.url());
    }

    /** Fails unless the hash equals both the one that the user pinned and the download's own, where those are set. */
    void checkHash(String actual) {
        for (String expected : new String[] {options.sha256(), download.sha256()}) {
            if (expected != null && !expected.equals(actual)) {
                throw new GrinException(
                        GrinException.Kind.HASH_MISMATCH,
                        label() + " does not have the SHA-256 hash that it should.\n  expected " + expected
                                + "\n  got      " + actual + "\nIt was changed or damaged. If you trust the change, "
                                + (expected.equals(options.sha256())
                                        ? "pin the new hash."
                                        : "install or upgrade it again."));
            }
        }
    }
}
