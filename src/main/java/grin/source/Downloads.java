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
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** Gets an order's files from the cache, else a mirror, else its source. Only what unpacked well is found again. */
final class Downloads {
    /** A source's way to get the bytes. */
    interface Transfer {
        void save(Path file, Progress progress) throws IOException;
    }

    private final Network network;
    private final Mirrors mirrors;
    private final Once<Fetched> fetched = new Once<>();

    /** What this command has downloaded, which is fresh enough even where the address could change. */
    private final Map<String, Cache.Blob> fresh = new ConcurrentHashMap<>();

    Downloads(Network network, Mirrors mirrors) {
        this.network = network;
        this.mirrors = mirrors;
    }

    /** Fetches from the order's address. */
    Fetched fetch(Order order) {
        return fetch(order, from(order.url()));
    }

    Transfer from(String url) {
        return (file, progress) -> network.http
                .download(Request.get(url).trusted(network.isChosen(url)), file, progress)
                .orFail(url);
    }

    Fetched fetch(Order order, Transfer transfer) {
        Fetched files = fetched.get(identity(order, order.download()), () -> {
            try {
                return obtain(order, transfer);
            } catch (IOException e) {
                throw Network.unreadable(order.label(), e);
            }
        });
        return fetched.get(identity(order, files.download()), () -> files);
    }

    /** A file that is not to be unpacked. Offline, it is the one last downloaded from that address. */
    Bytes raw(String url, Transfer transfer) {
        Cache.Blob blob = network.http.offline() ? network.cache().findByKey(url) : null;
        if (blob == null) {
            blob = add(Urls.fileName(url), transfer);
            network.cache().link(url, blob, Urls.shown(url));
        }
        try {
            return Bytes.of(blob.file());
        } catch (IOException e) {
            throw Network.unreadable(Urls.shown(url), e);
        }
    }

    boolean isCached(Order order) {
        return byHash(order) != null || network.cache().findByKey(key(order)) != null;
    }

    /** Downloads into the cache, telling the listener. */
    private Cache.Blob add(String what, Transfer transfer) {
        Progress progress = new Progress() {
            @Override
            public void received(long bytes, long total) {
                network.listener.downloading(what, bytes, total);
            }

            @Override
            public void retrying(String why) {
                network.listener.note(why);
            }
        };
        try {
            return network.cache().add(file -> transfer.save(file, progress));
        } finally {
            network.listener.downloaded(what);
        }
    }

    private static List<Object> identity(Order order, Download download) {
        return List.of(order.source(), download, order.options());
    }

    private Fetched obtain(Order order, Transfer transfer) throws IOException {
        Download download = order.download();
        boolean cannotChange =
                download.commit() != null || (!download.kind().hashesFiles() && download.apiUrl() != null);
        Cache.Blob blob = byHash(order);
        if (blob == null) {
            blob = fresh.get(key(order));
        }
        if (blob == null && (cannotChange || network.http.offline())) {
            blob = network.cache().findByKey(key(order));
        }
        if (blob != null) {
            try {
                return unpack(order, blob);
            } catch (GrinException e) {
                if (e.kind() != GrinException.Kind.HASH_MISMATCH || network.http.offline()) {
                    throw e;
                }
            }
        }
        Fetched mirrored = fromMirror(order);
        if (mirrored != null) {
            return mirrored;
        }
        return keep(order, add(order.name().toString(), asKind(download, transfer)), key(order));
    }

    private Cache.@Nullable Blob byHash(Order order) {
        String hash = order.sha256();
        if (hash == null) {
            return null;
        }
        return order.download().kind().hashesFiles()
                ? network.cache().findByKey(filesKey(order, hash))
                : network.cache().find(hash);
    }

    private @Nullable Fetched fromMirror(Order order) throws IOException {
        String path = mirrors.pathOf(order);
        if (path == null) {
            return null;
        }
        for (Place mirror : mirrors.reachable()) {
            try {
                // It is filed under its hash alone: a mirror may hold only part of what an address gives, or lie.
                return keep(
                        order,
                        add(order.name().toString(), (file, progress) -> mirror.save(path, file, progress)),
                        path);
            } catch (GrinException e) {
                mirrors.failed(mirror, e);
            }
        }
        return null;
    }

    /** Unpacks a new download, reads it through so that damage shows now, and files it in the cache. */
    private Fetched keep(Order order, Cache.Blob blob, String key) throws IOException {
        Fetched files = unpack(order, blob);
        Download download = files.download();
        String from = order.name() + " " + order.label();
        if (download.kind().hashesFiles()) {
            network.cache().link(filesKey(order, String.valueOf(download.sha256())), blob, from);
        } else {
            for (Tree.File file : files.tree().files()) {
                file.copyTo(OutputStream.nullOutputStream());
            }
        }
        network.cache().link(key, blob, from);
        fresh.put(key, blob);
        return files;
    }

    private Fetched unpack(Order order, Cache.Blob blob) throws IOException {
        return order.unpack(Bytes.of(blob.file()), blob.sha256(), network.limits);
    }

    /** An asset that is uploaded again keeps its address but gets a new one in the API, so both are in the key. */
    private static String key(Order order) {
        Download download = order.download();
        return (download.url() == null ? order.source() : download.url()) + " " + download.apiUrl() + " "
                + download.commit();
    }

    /** The same files may be picked from differently laid out archives. */
    private static String filesKey(Order order, String hash) {
        Options options = order.options();
        return hash + " " + options.export() + " " + options.include() + " " + options.ignore();
    }

    private static Transfer asKind(Download download, Transfer transfer) {
        return download.kind() != Download.Kind.TEXT
                ? transfer
                : (file, progress) -> {
                    transfer.save(file, progress);
                    dropCarriageReturns(file);
                };
    }

    /** Turns CRLF to LF in place: writing never overtakes reading. */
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
