package grin.source;

import grin.archive.Archive;
import grin.archive.Bytes;
import grin.archive.Format;
import grin.archive.Selection;
import grin.model.Download;
import grin.model.Download.Kind;
import grin.model.GrinException;
import grin.model.Limits;
import grin.model.Options;
import grin.model.PackageName;
import grin.model.Spec;
import grin.net.Urls;
import java.io.IOException;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** What is to be fetched, and how its bytes become checked files. */
record Order(PackageName name, Spec source, Download download, Options options) {
    /** The hash that the download must have, if it is known. */
    @Nullable
    String sha256() {
        return download.sha256() != null ? download.sha256() : options.sha256();
    }

    /** The address, which a lock that was edited may lack. */
    String url() {
        if (download.url() == null) {
            throw GrinException.invalid("its lock entry has no url. Install it again.");
        }
        return download.url();
    }

    /** What errors call the download. */
    String label() {
        return download.url() == null
                ? source.isPath() ? source.target() : Urls.shown(source.toString())
                : Urls.shown(download.url());
    }

    /** Unpacks a download whose bytes have the given hash. One file that proves to be an archive is taken as that. */
    Fetched unpack(Bytes bytes, String bytesHash, Limits limits) throws IOException {
        if (download.kind().hashesFiles()) {
            return hashingFiles(Selection.ofGenerated(Archive.read(bytes, label(), limits), options), bytes);
        }
        Format format = Format.of(bytes);
        String file = Objects.requireNonNullElse(download.file(), name.repo() + ".lua");
        boolean single = download.kind() == Kind.TEXT || (download.kind() == Kind.FILE && !format.isArchive());
        // No bytes, or a web page, has a better explanation than its wrong hash.
        if (format != Format.EMPTY && format != Format.HTML) {
            check(bytesHash);
        }
        Archive archive = single ? Archive.single(bytes, file, label(), limits) : Archive.read(bytes, label(), limits);
        check(bytesHash);
        Selection selection = Selection.of(archive, options);
        Download settled = single
                ? download
                : new Download(Kind.ASSET, download.url(), download.apiUrl(), null, download.commit(), null);
        return new Fetched(settled.withSha256(bytesHash), selection.tree(), selection.manifest(), bytes);
    }

    Fetched hashingFiles(Selection selection, @Nullable Bytes original) throws IOException {
        String hash = selection.tree().sha256();
        check(hash);
        return new Fetched(download.withSha256(hash), selection.tree(), selection.manifest(), original);
    }

    void check(String actual) {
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
