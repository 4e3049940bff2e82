package grin.source;

import grin.archive.Bytes;
import grin.archive.Tree;
import grin.model.Download;
import grin.model.GrinException;
import grin.model.Options;
import grin.net.Cache;
import grin.net.Progress;
import grin.net.Request;
import grin.net.Urls;
import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * Gets the bytes of a download: from the cache if it can, otherwise from a mirror, and otherwise from the source. A
 * package's download is recorded in the cache only after it has been unpacked and verified, so a bad one is never
 * served again.
 */
final class Downloader {
    /** Saves the bytes of one download to a file. Each source supplies its own way of doing that. */
    interface Transfer {
        void save(Path file, Progress progress) throws IOException;
    }

    /** Turns a file in the cache into a package, and fails if it is damaged or does not have the expected hash. */
    interface Unpacker {
        Fetched unpack(Cache.Blob blob) throws IOException;
    }

    private final SourceContext context;
    private final Mirrors mirrors;

    /** What the current command has downloaded. It is reused even if the file at the address could have changed. */
    private final Map<String, Cache.Blob> downloadedNow = new ConcurrentHashMap<>();

    Downloader(SourceContext context, Mirrors mirrors) {
        this.context = context;
        this.mirrors = mirrors;
    }

    /** Returns the transfer that makes a plain GET request to an address. */
    Transfer directTransfer(String url) {
        return (file, progress) -> context.http
                .download(Request.get(url).trusted(context.isTrusted(url)), file, progress)
                .orFail(url);
    }

    /** Downloads a file without unpacking it. Offline, returns the copy last downloaded from that address. */
    Bytes downloadUnchanged(String url, Transfer transfer) {
        Cache.Blob blob = context.http.offline() ? context.cache().findByKey(url) : null;
        if (blob == null) {
            blob = downloadToCache(Urls.fileName(url), transfer);
            context.cache().link(url, blob, Urls.shown(url));
        }
        try {
            return Bytes.of(blob.file());
        } catch (IOException e) {
            throw SourceContext.unreadable(Urls.shown(url), e);
        }
    }

    boolean isCached(FetchRequest request) {
        return findByHash(request) != null || context.cache().findByKey(addressKey(request)) != null;
    }

    /** Downloads into the cache, telling the listener. */
    private Cache.Blob downloadToCache(String what, Transfer transfer) {
        Progress progress = new Progress() {
            @Override
            public void received(long bytes, long total) {
                context.listener.downloading(what, bytes, total);
            }

            @Override
            public void retrying(String why) {
                context.listener.note(why);
            }
        };
        try {
            return context.cache().add(file -> transfer.save(file, progress));
        } finally {
            context.listener.downloaded(what);
        }
    }

    /** Finds or downloads the bytes for a request, and returns what the unpacker makes of them. */
    Fetched download(FetchRequest request, Transfer transfer, Unpacker unpacker) throws IOException {
        return findOrDownload(request, transfer, blob -> {
            Fetched files = unpacker.unpack(blob);
            context.repositories.recordUnpacked(blob, files);
            return files;
        });
    }

    private Fetched findOrDownload(FetchRequest request, Transfer transfer, Unpacker unpacker) throws IOException {
        Download download = request.download();
        boolean isImmutable =
                download.commit() != null || (!download.kind().hashesFiles() && download.apiUrl() != null);
        // A rednet server also tells what was inferred about a package, which may have taken requests to find out. So
        // it
        // comes before the cache.
        Fetched mirrored = mirrors.hasRednetServer() ? fromMirror(request, unpacker) : null;
        if (mirrored != null) {
            return mirrored;
        }
        Cache.Blob blob = findByHash(request);
        if (blob == null) {
            blob = downloadedNow.get(addressKey(request));
        }
        if (blob == null && (isImmutable || context.http.offline())) {
            blob = context.cache().findByKey(addressKey(request));
        }
        if (blob != null && context.repositories.mayReuse(blob, download)) {
            try {
                return unpacker.unpack(blob);
            } catch (GrinException e) {
                if (e.kind() != GrinException.Kind.HASH_MISMATCH || context.http.offline()) {
                    throw e;
                }
            }
        }
        mirrored = mirrors.hasRednetServer() ? null : fromMirror(request, unpacker);
        if (mirrored != null) {
            return mirrored;
        }
        return unpackAndRecord(
                request,
                downloadToCache(request.name().toString(), normalizingText(download, transfer)),
                addressKey(request),
                unpacker);
    }

    private Cache.@Nullable Blob findByHash(FetchRequest request) {
        String hash = request.expectedSha256();
        if (hash == null) {
            return null;
        }
        return request.download().kind().hashesFiles()
                ? context.cache().findByKey(treeHashKey(request, hash))
                : context.cache().find(hash);
    }

    private @Nullable Fetched fromMirror(FetchRequest request, Unpacker unpacker) throws IOException {
        String path = mirrors.pathOf(request);
        for (ServerLocation mirror : mirrors.reachable()) {
            try {
                if (mirror.isRednet()) {
                    Fetched copy = context.rednet.fetch(mirror.toString(), request);
                    if (copy != null) {
                        return copy;
                    }
                } else if (path != null) {
                    // A mirror's copy may be partial or wrong, so it is never cached under the source's address.
                    Transfer transfer = (file, progress) -> mirror.save(path, file, progress);
                    return unpackAndRecord(
                            request, downloadToCache(request.name().toString(), transfer), path, unpacker);
                }
            } catch (GrinException e) {
                mirrors.reportFailure(mirror, e);
            }
        }
        return null;
    }

    /** Unpacks a new download, reads every file so that any damage shows now, and records it under the key. */
    private Fetched unpackAndRecord(FetchRequest request, Cache.Blob blob, String key, Unpacker unpacker)
            throws IOException {
        Fetched files = unpacker.unpack(blob);
        Download download = files.download();
        String description = request.name() + " " + request.label();
        if (download.kind().hashesFiles()) {
            context.cache().link(treeHashKey(request, String.valueOf(download.sha256())), blob, description);
        } else {
            for (Tree.File file : files.tree().files()) {
                file.copyTo(OutputStream.nullOutputStream());
            }
        }
        context.cache().link(key, blob, description);
        downloadedNow.put(key, blob);
        return files;
    }

    /**
     * Returns the cache key for where a download comes from. An asset that is uploaded again keeps its web address but
     * gets a new API address, so the key holds both.
     */
    private static String addressKey(FetchRequest request) {
        Download download = request.download();
        return (download.url() == null ? request.source() : download.url()) + " " + download.apiUrl() + " "
                + download.commit() + (download.fileMap() == null ? "" : " " + download.fileMap());
    }

    /**
     * Returns the cache key for a download that is hashed by its files. It includes the options that select files,
     * because archives with different layouts can yield the same files under different options.
     */
    private static String treeHashKey(FetchRequest request, String hash) {
        Options options = request.options();
        return hash + " " + options.export() + " " + options.include() + " " + options.ignore();
    }

    private static Transfer normalizingText(Download download, Transfer transfer) {
        return download.kind() != Download.Kind.TEXT
                ? transfer
                : (file, progress) -> {
                    transfer.save(file, progress);
                    dropCarriageReturns(file);
                };
    }

    /** Converts CRLF to LF in place, which is safe because the writer never gets ahead of the reader. */
    private static void dropCarriageReturns(Path file) throws IOException {
        try (InputStream in = new BufferedInputStream(Files.newInputStream(file));
                FileChannel channel = FileChannel.open(file, StandardOpenOption.WRITE)) {
            OutputStream out = new BufferedOutputStream(Channels.newOutputStream(channel));
            for (int current = in.read(), next; current >= 0; current = next) {
                next = in.read();
                if (current != '\r' || next != '\n') {
                    out.write(current);
                }
            }
            out.flush();
            channel.truncate(channel.position());
        }
    }
}
