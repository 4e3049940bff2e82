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
import java.util.List;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The location of a mirror, a static server or an index, which is an http address, a folder on the host, a
 * {@code disk:} folder on the computer, or {@code rednet:NAME}. It reads files by their relative paths in the same way
 * for all of them.
 */
final class ServerLocation {
    private static final String DISK_PREFIX = "disk:";
    private static final String REDNET_PREFIX = "rednet:";
    static final int MAX_LIST_BYTES = 32 << 20;

    private final String base;
    private final SourceContext context;
    private final @Nullable Disk disk;
    private final boolean trusted;

    ServerLocation(String configured, SourceContext context, @Nullable Disk disk) {
        this(configured, context, disk, true);
        context.allowHostOf(base);
    }

    private ServerLocation(String configured, SourceContext context, @Nullable Disk disk, boolean trusted) {
        this.base = Urls.trimSlashes(configured.strip());
        this.context = context;
        this.disk = disk;
        this.trusted = trusted;
    }

    /**
     * Creates a location that a program named, and not the user. An address must be public, unless the user allowed its
     * host. A path always refers to the computer's disk, never to the host.
     */
    static ServerLocation untrusted(String configured, SourceContext context, @Nullable Disk disk) {
        String location = configured.strip();
        String path = location.startsWith(DISK_PREFIX) ? location.substring(DISK_PREFIX.length()) : location;
        boolean isPath = !SourceContext.isAddress(location) && !location.startsWith(REDNET_PREFIX);
        return new ServerLocation(isPath ? DISK_PREFIX + "/" + GamePath.clean(path) : location, context, disk, false);
    }

    boolean isRemote() {
        return SourceContext.isAddress(base);
    }

    boolean isRednet() {
        return base.startsWith(REDNET_PREFIX);
    }

    boolean isOnHost() {
        return !isRemote() && !isRednet() && !base.startsWith(DISK_PREFIX);
    }

    /** Returns the address of a file as a lock records it. The empty path gives the location itself. */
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
     * Reads a small text file, or returns null if it does not exist. An HTML page counts as missing, because some
     * servers answer every address with one. Offline, a remote file is read from the cache.
     */
    @Nullable
    String read(String path) {
        if (isRednet()) {
            return context.rednet.read(base, path);
        }
        try {
            if (isRemote()) {
                return readRemote(address(path));
            }
            Bytes file = localFile(path);
            if (file == null) {
                return null;
            }
            if (file.size() > MAX_LIST_BYTES) {
                throw GrinException.invalid(
                        address(path) + " is too large to be a list. Check that it is the right file.");
            }
            try (InputStream in = file.open()) {
                return decode(in.readAllBytes(), address(path));
            }
        } catch (IOException e) {
            throw SourceContext.unreadable(address(path), e);
        }
    }

    boolean isLocalFolder() {
        try {
            return isOnHost() ? Files.isDirectory(hostPath("")) : folderOnDisk() != null;
        } catch (IOException e) {
            throw SourceContext.unreadable(base, e);
        }
    }

    private @Nullable List<String> folderOnDisk() throws IOException {
        if (!base.startsWith(DISK_PREFIX) || disk == null) {
            return null;
        }
        String folder = GamePath.clean(base.substring(DISK_PREFIX.length()));
        return !GamePath.escapes(folder) && disk.exists(folder) && !disk.isFile(folder) ? disk.list(folder) : null;
    }

    /** Lists the names in this folder. On the web they are the links of the page that a server makes for it, if any. */
    List<String> list() {
        if (isRemote()) {
            return context.http.offline() ? List.of() : listRemote();
        }
        if (!isLocalFolder()) {
            throw new GrinException(GrinException.Kind.NOT_FOUND, "there is no such folder.");
        }
        try (Stream<Path> files = isOnHost() ? Files.list(hostPath("")) : Stream.empty()) {
            return isOnHost()
                    ? files.map(file -> String.valueOf(file.getFileName())).toList()
                    : Objects.requireNonNull(folderOnDisk());
        } catch (IOException e) {
            throw SourceContext.unreadable(base, e);
        }
    }

    private List<String> listRemote() {
        Response page = context.http.send(Request.get(base + "/").trusted(trusted), context.retryNotices);
        if (page.status() == 404 || page.status() == 403) {
            return List.of();
        }
        return Pattern.compile("href=\"([^\"]*)\"")
                .matcher(Text.decode(page.orFail(toString()).body()))
                .results()
                .map(link -> link.group(1).substring(link.group(1).lastIndexOf('/') + 1))
                .toList();
    }

    void save(String path, Path target, Progress progress) throws IOException {
        if (isRemote()) {
            context.http
                    .download(Request.get(address(path)).trusted(trusted), target, progress)
                    .orFail(address(path));
            return;
        }
        Bytes file = localFile(path);
        if (file == null) {
            throw new GrinException(GrinException.Kind.NOT_FOUND, address(path) + " does not exist.");
        }
        if (file.size() > context.limits.downloadBytes()) {
            throw Limits.exceeded(
                    address(path) + " is larger than " + Text.count(context.limits.downloadBytes(), "byte"),
                    "downloadBytes");
        }
        try (InputStream in = file.open()) {
            Files.copy(in, target, StandardCopyOption.REPLACE_EXISTING);
        }
    }

    private @Nullable String readRemote(String url) throws IOException {
        Cache.Page cached = context.cache().page(url);
        if (context.http.offline()) {
            return cached == null ? null : cached.text();
        }
        Request request = Request.get(url).trusted(trusted);
        Response response = context.http.send(
                cached == null || cached.tag().isEmpty() ? request : request.header("If-None-Match", cached.tag()),
                context.retryNotices);
        if (response.status() == 304 && cached != null) {
            return cached.text();
        }
        // Object stores answer 403 for a file that they do not have.
        if (response.status() == 404 || response.status() == 403) {
            return null;
        }
        if (Format.of(Bytes.of(response.orFail(url).body())) == Format.HTML) {
            return null;
        }
        String text = decode(response.body(), url);
        context.cache().savePage(url, new Cache.Page(response.headers().getOrDefault("ETag", ""), text));
        return text;
    }

    /**
     * Decodes a file, and warns if it is not UTF-8. A {@code meta} file needs no warning, as only ASCII is read from
     * it.
     */
    private String decode(byte[] bytes, String address) {
        if (Text.isGuessed(bytes) && !address.endsWith("/meta")) {
            context.warnOnce(Text.notUtf8(isRemote() ? Urls.shown(address) : address));
        }
        return Text.decode(bytes);
    }

    private @Nullable Bytes localFile(String path) throws IOException {
        if (isOnHost()) {
            return Files.isRegularFile(hostPath(path)) ? Bytes.of(hostPath(path)) : null;
        }
        if (isRednet()) {
            return null;
        }
        String onDisk = GamePath.clean(address(path).substring(DISK_PREFIX.length()));
        return disk != null && !GamePath.escapes(onDisk) && disk.isFile(onDisk) ? Bytes.of(disk, onDisk) : null;
    }

    /** A JSON file, or null if there is none. */
    @Nullable
    Fields readJson(String path) {
        String text = read(path);
        String name = Urls.shown(address(path));
        return text == null ? null : Fields.of(Json.parse(text.getBytes(UTF_8), name, context.limits), name);
    }

    @Override
    public String toString() {
        return isRemote() ? Urls.shown(base) : base;
    }
}
