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

/** Servers in picl's layout: {@code name@version/name@version.EXT}, beside a {@code meta} file that gives the EXT. */
@API(status = API.Status.INTERNAL)
public final class StaticSource implements Source {
    private final List<Place> servers;
    private final Network network;
    private final Downloads downloads;

    StaticSource(List<Place> servers, Network network, Downloads downloads) {
        this.network = network;
        this.servers = servers;
        this.downloads = downloads;
    }

    /** Reads the {@code key:value} lines of a {@code meta} or a {@code picl.conf}, skipping {@code #} comments. A value may be in quotes, and an empty one counts as left out. */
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

    /** Empty if no server has that version. */
    @Override
    public List<Release> list(Requirement requirement, Predicate<Version> wanted) {
        Spec spec = requirement.spec();
        if (servers.isEmpty() || spec.range().isAny()) {
            return List.of();
        }
        String version = Only.exactVersion(spec);
        String folder = spec.target() + "@" + version;
        GrinException failure = null;
        for (Place server : servers) {
            try {
                String meta = server.read(folder + "/meta");
                if (meta != null) {
                    String extension = extension(meta, server.address(folder + "/meta"));
                    Download download = AddressSource.download(
                            server.address(folder + "/" + folder + extension), spec.target() + extension);
                    return Only.listed(
                            Only.order(requirement, Only.name(requirement, "server", spec.target()), download),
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
    public Fetched fetch(Order order) {
        return downloads.fetch(order, transfer(order.url()));
    }

    /** The file itself. No bytes, a web page or a wrong hash is an error. */
    Tree.File file(Requirement requirement) {
        List<Release> found = list(requirement, version -> true);
        if (found.isEmpty()) {
            throw new GrinException(
                    GrinException.Kind.NOT_FOUND,
                    requirement.spec().range().isAny()
                            ? "a static server needs a version, as in " + requirement + "@1.2.3."
                            : "it has no meta file on " + Text.some(servers, 3) + ". Check the name and the version.");
        }
        Release release = found.get(0);
        Order order = Only.order(requirement, release.name(), release.download().apply(requirement.options()));
        Bytes bytes = downloads.raw(order.url(), transfer(order.url()));
        String name = Urls.fileName(order.url());
        try {
            Archive.single(bytes, name, order.label(), network.limits);
            order.check(Sha256.of(bytes.open()));
            return new Tree.File(name, bytes.size(), bytes);
        } catch (IOException e) {
            throw Network.unreadable(order.label(), e);
        }
    }

    /** A lock may name a file in a folder only if that folder is a configured server. */
    Downloads.Transfer transfer(String url) {
        for (Place server : servers) {
            String base = server.address("") + "/";
            if (url.startsWith(base)
                    && !url.substring(base.length()).replace('\\', '/').contains("../")) {
                String path = url.substring(base.length());
                return (file, progress) -> server.save(server.isRemote() ? Urls.decode(path) : path, file, progress);
            }
        }
        return downloads.from(url);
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
