package grin.source;

import grin.archive.Archive;
import grin.archive.Bytes;
import grin.archive.Format;
import grin.archive.Selection;
import grin.archive.Tree;
import grin.model.Download;
import grin.model.Download.Kind;
import grin.model.InstallerLine;
import grin.model.Options;
import java.io.IOException;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Turns a download into a package's files and manifest. Every source ends here, whether its bytes came from the
 * network, a mirror, the cache or a local path. The result has safe paths and matches every hash in the request.
 *
 * <p>The steps are to get the bytes from the {@link Downloader}, open them as an {@link Archive}, and {@link #layOut}
 * the archive's entries as a package.
 */
final class PackageFetcher {
    private final SourceContext context;
    private final Downloader downloader;
    private final Memo<Fetched> fetched = new Memo<>();

    PackageFetcher(SourceContext context, Downloader downloader) {
        this.context = context;
        this.downloader = downloader;
    }

    /** Fetches a package with a plain GET request to its address. */
    Fetched fetch(FetchRequest request) {
        return fetch(request, downloader.directTransfer(request.url()));
    }

    /** Fetches a package at most once in a command. The transfer runs only if neither the cache nor a mirror has it. */
    Fetched fetch(FetchRequest request, Downloader.Transfer transfer) {
        Fetched files = fetched.get(memoKey(request, request.download()), () -> {
            try {
                return downloader.download(
                        request, transfer, blob -> fromFile(request, Bytes.of(blob.file()), blob.sha256()));
            } catch (IOException e) {
                throw SourceContext.unreadable(request.label(), e);
            }
        });
        // A later request will come from the lock entry, whose download has its hash filled in.
        return fetched.get(memoKey(request, files.download()), () -> files);
    }

    /**
     * Makes a package of a file whose bytes have the given hash. A download that was expected to be a single file is
     * unpacked if it turns out to be an archive.
     */
    Fetched fromFile(FetchRequest request, Bytes bytes, String bytesHash) throws IOException {
        Download download = request.download();
        if (download.kind().hashesFiles()) {
            Archive generated = Archive.read(bytes, request.label(), context.limits);
            return hashedByFiles(request, layOut(request, generated, true), bytes);
        }
        Format format = Format.of(bytes);
        String fileName =
                Objects.requireNonNullElse(download.file(), request.name().repo() + ".lua");
        // A wget line saves whatever it downloads as it is.
        boolean isUnpacked = format.isArchive() && !InstallerLine.isHeldBy(request.source());
        boolean isSingleFile = download.kind() == Kind.TEXT || (download.kind() == Kind.FILE && !isUnpacked);
        // Opening an empty file or an HTML page gives a more helpful error than its wrong hash would.
        if (format != Format.EMPTY && format != Format.HTML) {
            request.checkHash(bytesHash);
        }
        Archive archive = isSingleFile
                ? Archive.single(bytes, fileName, request.label(), context.limits)
                : Archive.read(bytes, request.label(), context.limits);
        request.checkHash(bytesHash);
        Selection selection = layOut(request, archive, false);
        Download actual = isSingleFile
                ? download
                : new Download(Kind.ASSET, download.url(), download.apiUrl(), null, download.commit(), null);
        return new Fetched(actual.withSha256(bytesHash), selection.tree(), selection.manifest(), bytes);
    }

    /** Makes a package of a local folder. */
    Fetched fromFolder(FetchRequest request, Archive folder) throws IOException {
        return hashedByFiles(request, layOut(request, folder, false), null);
    }

    /**
     * Replaces a package's files by those that a URL rule's script made of them. They are already laid out, so no
     * folder is exported again, but their paths are checked and their manifest is read.
     */
    Fetched withReplacedFiles(FetchRequest request, Fetched original, Tree replacement) throws IOException {
        Archive archive = Archive.of(replacement, request.label(), context.limits);
        Selection selection = Selection.of(archive, Options.NONE.with("export", "."));
        return new Fetched(original.download(), selection.tree(), selection.manifest(), original.original());
    }

    /**
     * Decides how a download is laid out as a package: which of its entries are installed, under which paths, and with
     * which manifest. Every download and local path passes through here. Generated archives and folders are hashed by
     * the files that this returns, so a change in their layout also changes the hash that existing locks expect.
     *
     * @param isGenerated whether a server built the archive from a repository, and so wrapped it in a top folder
     */
    private static Selection layOut(FetchRequest request, Archive archive, boolean isGenerated) throws IOException {
        return isGenerated
                ? Selection.ofGenerated(archive, request.options())
                : Selection.of(archive, request.options());
    }

    private static Fetched hashedByFiles(FetchRequest request, Selection selection, @Nullable Bytes original)
            throws IOException {
        String hash = selection.tree().sha256();
        request.checkHash(hash);
        return new Fetched(request.download().withSha256(hash), selection.tree(), selection.manifest(), original);
    }

    private static List<Object> memoKey(FetchRequest request, Download download) {
        return List.of(request.source(), download, request.options());
    }
}
