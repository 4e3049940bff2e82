package grin.source;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.eclipsesource.json.Json;
import com.eclipsesource.json.JsonValue;
import grin.model.Download;
import grin.model.Fields;
import grin.model.GrinException;
import grin.model.Options;
import grin.model.PackageName;
import grin.model.Requirement;
import grin.model.Sha256;
import grin.model.Spec;
import grin.model.Version;
import grin.source.Release.Standing;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/** Reads the mirrors that docs/formats.md describes. One that fails costs a warning, and the source is asked instead. */
@API(status = API.Status.INTERNAL)
public final class Mirrors {
    /** An entry of a list: one version, as it was mirrored under some options. */
    private record Listed(Fields fields, Download download, Options options) {
        boolean isFlagged(String flag) {
            return Json.TRUE.equals(fields.value(flag));
        }
    }

    private final List<Place> servers;
    private final Network network;
    private final Set<Place> unreachable = ConcurrentHashMap.newKeySet();

    /** The file of each whole download, by the download without its hash, which other options would change. */
    private final Map<Download, String> listedFiles = new ConcurrentHashMap<>();

    private final Set<String> listedHashes = ConcurrentHashMap.newKeySet();

    Mirrors(List<Place> servers, Network network) {
        this.servers = servers;
        this.network = network;
    }

    /** Where a mirror lists the releases of a source. */
    public static String listPath(Spec source) {
        return source.isByName()
                ? "packages/" + source.target().toLowerCase(Locale.ROOT) + ".json"
                : "sources/" + Sha256.of(source.source().toString().getBytes(UTF_8)) + ".json";
    }

    /** Where a mirror keeps a download, by the hash in its lock entry. */
    public static String filePath(String sha256) {
        return "files/" + sha256;
    }

    /** The list of the first mirror that has a wanted version; empty if none has. */
    List<Release> list(Requirement requirement, Predicate<Version> wanted) {
        for (Place mirror : servers) {
            try {
                Fields list = unreachable.contains(mirror) ? null : mirror.readJson(listPath(requirement.spec()));
                List<Release> releases = list == null ? List.of() : releases(list, requirement);
                if (Release.best(releases, wanted) != null) {
                    return releases;
                }
            } catch (GrinException e) {
                failed(mirror, e);
            }
        }
        return List.of();
    }

    /** Where a mirror would have an order's download, or null if nothing tells. */
    @Nullable
    String pathOf(Order order) {
        String hash = order.sha256();
        if (hash == null || !listedHashes.contains(hash)) {
            hash = listedFiles.getOrDefault(order.download().withSha256(null), hash);
        }
        return hash == null ? null : filePath(hash);
    }

    List<Place> reachable() {
        List<Place> reachable = new ArrayList<>(servers);
        reachable.removeIf(mirror -> unreachable.contains(mirror) || (mirror.isRemote() && network.http.offline()));
        return reachable;
    }

    /** Notes that a mirror did not give what it was asked for. Not having it is no fault. */
    void failed(Place mirror, GrinException failure) {
        if (failure.kind() == GrinException.Kind.NOT_FOUND) {
            return;
        }
        if (failure.kind() != GrinException.Kind.NETWORK || unreachable.add(mirror)) {
            network.warnOnce("The server " + mirror + " was passed over: " + failure.getMessage());
        }
    }

    private List<Release> releases(Fields list, Requirement requirement) {
        Spec spec = requirement.spec();
        PackageName listed = PackageName.parse(list.required("name"));
        boolean repository = spec.kind() == Spec.Kind.GITHUB && spec.file() == null;
        PackageName name = repository
                ? listed
                : Objects.requireNonNullElse(requirement.options().name(), listed);
        Spec source = repository ? new Spec(spec.kind(), listed.toString(), spec.range(), spec.ref(), null) : spec;
        Map<String, List<Listed>> versions = new LinkedHashMap<>();
        for (JsonValue item : list.items("releases")) {
            Fields entry = Fields.of(item, "A release");
            Options made = Options.read(entry.object("options"));
            Download download = Download.read(entry);
            if (download == null
                    || download.sha256() == null
                    || !Objects.equals(requirement.options().asset(), made.asset())) {
                continue;
            }
            Listed file = new Listed(entry, download, made);
            listedHashes.add(download.sha256());
            if (!file.isFlagged("partial")) {
                listedFiles.put(download.withSha256(null), download.sha256());
            }
            String version = entry.required("version");
            if (!spec.takesRange()) {
                // Of something that has no versions to choose from, the last that was mirrored counts.
                versions.entrySet()
                        .removeIf(earlier -> !earlier.getKey().equals(version)
                                || !Objects.equals(
                                        earlier.getValue().get(0).download().commit(), download.commit()));
            }
            versions.computeIfAbsent(version, unused -> new ArrayList<>()).add(file);
        }
        List<Release> releases = new ArrayList<>();
        versions.forEach((version, files) -> releases.add(new Release(
                name,
                new Version(version),
                source.source(),
                !spec.isByName()
                        ? Standing.ONLY
                        : files.get(0).isFlagged("prerelease") ? Standing.PRERELEASE : Standing.RELEASE,
                new Release.Details(
                        "", Objects.requireNonNullElse(files.get(0).fields().text("published"), ""), ""),
                options -> pick(files, options))));
        return releases;
    }

    /** The entry that was made with these options, else one that is whole, else what only the source can give. */
    private static Download pick(List<Listed> files, Options options) {
        Listed other = files.get(0);
        for (Listed file : files) {
            if (options.picksSameFiles(file.options())) {
                return file.download();
            }
            other = file.isFlagged("partial") ? other : file;
        }
        Download download = other.download();
        return download.kind().hashesFiles() ? download.withSha256(null) : download;
    }
}
