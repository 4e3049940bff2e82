package grin.source;

import grin.archive.Archive;
import grin.archive.Bytes;
import grin.archive.Tree;
import grin.model.Download;
import grin.model.GrinException;
import grin.model.Requirement;
import grin.model.Sha256;
import grin.model.Spec;
import grin.model.Text;
import grin.model.Version;
import grin.net.Urls;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.apiguardian.api.API;

/**
 * The source for {@code name@version} on a static file server laid out for the picl package manager. The package is the
 * file {@code name@version/name@version.EXT}, and a {@code meta} file beside it gives the extension. Such a server
 * cannot list versions, so the spec has to name an exact one.
 */
@API(status = API.Status.INTERNAL)
public final class StaticSource implements Source {
    private final List<ServerLocation> servers;
    private final SourceContext context;
    private final Downloader downloader;
    private final PackageFetcher fetcher;

    StaticSource(List<ServerLocation> servers, SourceContext context, Downloader downloader, PackageFetcher fetcher) {
        this.context = context;
        this.servers = servers;
        this.downloader = downloader;
        this.fetcher = fetcher;
    }

    /**
     * Parses the {@code key:value} lines of a {@code meta} or {@code picl.conf} file, skipping {@code #} comments. A
     * value may be in quotes, and an empty value counts as missing.
     */
    public static Map<String, String> settings(String text) {
        Map<String, String> settings = new HashMap<>();
        for (String line : Text.split(text.replace('\r', '\n'), '\n')) {
            int colon = line.indexOf(':');
            if (colon > 0 && !line.startsWith("#")) {
                String value =
                        line.substring(colon + 1).split("\\s#", 2)[0].strip().replaceFirst("^([\"'])(.*)\\1$", "$2");
                if (!value.isEmpty()) {
                    settings.put(line.substring(0, colon).strip(), value);
                }
            }
        }
        return settings;
    }

    /** Lists the requested version, or nothing if no server has it. */
    @Override
    public List<Release> list(Requirement requirement, Predicate<Version> wanted) {
        Spec spec = requirement.spec();
        if (servers.isEmpty() || spec.range().isAny()) {
            return List.of();
        }
        String version = SingleRelease.exactVersion(spec);
        String folder = spec.target() + "@" + version;
        GrinException failure = null;
        for (ServerLocation server : servers) {
            try {
                String meta = server.read(folder + "/meta");
                if (meta != null) {
                    String extension = extension(meta, server.address(folder + "/meta"));
                    Download download = AddressSource.downloadOf(
                            server.address(folder + "/" + folder + extension), spec.target() + extension);
                    return SingleRelease.withoutFetching(
                            FetchRequest.of(
                                    requirement,
                                    SingleRelease.packageName(requirement, "server", spec.target()),
                                    download),
                            version);
                }
            } catch (GrinException e) {
                failure = e;
            }
        }
        if (failure != null) {
            throw failure;
        }
        return List.of();
    }

    @Override
    public Fetched fetch(FetchRequest request) {
        return fetcher.fetch(request, transfer(request.url()));
    }

    /** Downloads the file without unpacking it. Fails if it is empty, is an HTML page or has the wrong hash. */
    Tree.File file(Requirement requirement) {
        List<Release> found = list(requirement, version -> true);
        if (found.isEmpty()) {
            throw new GrinException(
                    GrinException.Kind.NOT_FOUND,
                    requirement.spec().range().isAny()
                            ? "a static server needs a version, as in " + requirement + "@1.2.3."
                            : "it has no meta file on " + Text.joinAtMost(servers, 3)
                                    + ". Check the name and the version.");
        }
        Release release = found.get(0);
        FetchRequest request =
                FetchRequest.of(requirement, release.name(), release.download().apply(requirement.options()));
        Bytes bytes = downloader.downloadUnchanged(request.url(), transfer(request.url()));
        String name = Urls.fileName(request.url());
        try {
            Archive.single(bytes, name, request.label(), context.limits);
            request.checkHash(Sha256.of(bytes.open()));
            return new Tree.File(name, bytes.size(), bytes);
        } catch (IOException e) {
            throw SourceContext.unreadable(request.label(), e);
        }
    }

    /**
     * Returns the transfer for an address from a lock. A local file is read only if it is inside a configured server's
     * folder, so an edited lock cannot reach other files on the host.
     */
    Downloader.Transfer transfer(String url) {
        for (ServerLocation server : servers) {
            String base = server.address("") + "/";
            if (url.startsWith(base)
                    && !url.substring(base.length()).replace('\\', '/').contains("../")) {
                String path = url.substring(base.length());
                return (file, progress) -> server.save(server.isRemote() ? Urls.decode(path) : path, file, progress);
            }
        }
        return downloader.directTransfer(url);
    }

    private static String extension(String meta, String file) {
        String extension = settings(meta).getOrDefault("ext", "");
        if (!extension.matches("[\\w.-]*")) {
            throw GrinException.invalid(
                    file + " has \"" + Text.printable(extension) + "\" for ext, which is no extension.");
        }
        return extension.isEmpty() || extension.startsWith(".") ? extension : "." + extension;
    }
}
