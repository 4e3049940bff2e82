package grin.source;

import static java.nio.charset.StandardCharsets.UTF_8;

import grin.archive.Bytes;
import grin.archive.Format;
import grin.disk.Disk;
import grin.disk.GamePath;
import grin.model.Fields;
import grin.model.GrinException;
import grin.model.Json;
import grin.model.Limits;
import grin.model.Text;
import grin.net.Cache;
import grin.net.Progress;
import grin.net.Request;
import grin.net.Response;
import grin.net.Urls;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import org.jspecify.annotations.Nullable;

/** Static files that the user configured: behind an address, in a folder on the host, or on the computer's disk. */
final class Place {
    private static final String ON_DISK = "disk:";
    static final int LONGEST_LIST = 32 << 20;

    private final String base;
    private final Network network;
    private final @Nullable Disk disk;
    private final boolean trusted;

    Place(String written, Network network, @Nullable Disk disk) {
        this(written, network, disk, true);
        network.allowHostOf(base);
    }

    private Place(String written, Network network, @Nullable Disk disk, boolean trusted) {
        this.base = Urls.trimSlashes(written.strip());
        this.network = network;
        this.disk = disk;
        this.trusted = trusted;
    }

    /** A place that a program named. An address gets no leave to be private, and a path is on the computer's disk. */
    static Place untrusted(String written, Network network, @Nullable Disk disk) {
        String place = written.strip();
        String path = place.startsWith(ON_DISK) ? place.substring(ON_DISK.length()) : place;
        return new Place(Network.isAddress(place) ? place : ON_DISK + "/" + GamePath.clean(path), network, disk, false);
    }

    boolean isRemote() {
        return Network.isAddress(base);
    }

    boolean isOnHost() {
        return !isRemote() && !base.startsWith(ON_DISK);
    }

    /** How a file here is written in a lock. The empty path is the place itself. */
    String address(String path) {
        return path.isEmpty()
                ? base
                : base + "/" + (isRemote() ? Urls.encodePath(path).replace("%40", "@") : path);
    }

    Path hostPath(String path) {
        String text = address(path).replaceFirst("^file:(//)?", "");
        return PathSource.onHost(text.startsWith("~/") ? System.getProperty("user.home") + text.substring(1) : text);
    }

    /**
     * A small text file, or null if there is none. A web page counts as none, as some servers show one for any address.
     * Offline, it is what was last read.
     */
    @Nullable
    String read(String path) {
        try {
            if (isRemote()) {
                return readRemote(address(path));
            }
            Bytes file = local(path);
            if (file == null) {
                return null;
            }
            if (file.size() > LONGEST_LIST) {
                throw GrinException.invalid(
                        address(path) + " is too large to be a list. Check that it is the right file.");
            }
            try (InputStream in = file.open()) {
                return decode(in.readAllBytes(), address(path));
            }
        } catch (IOException e) {
            throw Network.unreadable(address(path), e);
        }
    }

    void save(String path, Path target, Progress progress) throws IOException {
        if (isRemote()) {
            network.http
                    .download(Request.get(address(path)).trusted(trusted), target, progress)
                    .orFail(address(path));
            return;
        }
        Bytes file = local(path);
        if (file == null) {
            throw new GrinException(GrinException.Kind.NOT_FOUND, address(path) + " does not exist.");
        }
        if (file.size() > network.limits.downloadBytes()) {
            throw Limits.exceeded(
                    address(path) + " is larger than " + Text.count(network.limits.downloadBytes(), "byte"),
                    "downloadBytes");
        }
        try (InputStream in = file.open()) {
            Files.copy(in, target, StandardCopyOption.REPLACE_EXISTING);
        }
    }

    private @Nullable String readRemote(String url) throws IOException {
        Cache.Page known = network.cache().page(url);
        if (network.http.offline()) {
            return known == null ? null : known.text();
        }
        Request request = Request.get(url).trusted(trusted);
        Response response = network.http.send(
                known == null || known.tag().isEmpty() ? request : request.header("If-None-Match", known.tag()),
                network.quietly);
        if (response.status() == 304 && known != null) {
            return known.text();
        }
        // Object stores answer 403 for a file that they do not have.
        if (response.status() == 404 || response.status() == 403) {
            return null;
        }
        if (Format.of(Bytes.of(response.orFail(url).body())) == Format.HTML) {
            return null;
        }
        String text = decode(response.body(), url);
        network.cache().savePage(url, new Cache.Page(response.headers().getOrDefault("ETag", ""), text));
        return text;
    }

    /** Of a meta file only the extension is read, which has no accents. */
    private String decode(byte[] bytes, String address) {
        if (Text.isGuessed(bytes) && !address.endsWith("/meta")) {
            network.warnOnce(Text.notUtf8(isRemote() ? Urls.shown(address) : address));
        }
        return Text.decode(bytes);
    }

    private @Nullable Bytes local(String path) throws IOException {
        if (isOnHost()) {
            return Files.isRegularFile(hostPath(path)) ? Bytes.of(hostPath(path)) : null;
        }
        String onDisk = GamePath.clean(address(path).substring(ON_DISK.length()));
        return disk != null && !GamePath.escapes(onDisk) && disk.isFile(onDisk) ? Bytes.of(disk, onDisk) : null;
    }

    /** A JSON file, or null if there is none. */
    @Nullable
    Fields readJson(String path) {
        String text = read(path);
        String name = Urls.shown(address(path));
        return text == null ? null : Fields.of(Json.parse(text.getBytes(UTF_8), name, network.limits), name);
    }

    @Override
    public String toString() {
        return isRemote() ? Urls.shown(base) : base;
    }
}
