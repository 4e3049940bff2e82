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

/**
 * Reads mirrors, which are static servers that hold copies of release lists and downloads. It finds which versions a
 * mirror has and where it keeps their files. A mirror that fails is skipped with a warning, so that the original source
 * can be tried. docs/reference/formats.md describes a mirror's layout.
 */
@API(status = API.Status.INTERNAL)
public final class Mirrors {
    /** One entry of a mirror's release list: a version's download, and the options that it was mirrored with. */
    private record MirroredFile(Fields fields, Download download, Options options) {
        boolean isFlagged(String flag) {
            return Json.TRUE.equals(fields.value(flag));
        }
    }

    private final List<ServerLocation> servers;
    private final SourceContext context;
    private final Set<ServerLocation> unreachable = ConcurrentHashMap.newKeySet();

    /**
     * The hash under which a mirror keeps each complete download. The key has no hash, because a hash of files depends
     * on the options that select them.
     */
    private final Map<Download, String> completeFileHashes = new ConcurrentHashMap<>();

    private final Set<String> listedHashes = ConcurrentHashMap.newKeySet();

    Mirrors(List<ServerLocation> servers, SourceContext context) {
        this.servers = servers;
        this.context = context;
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

    /** Where a mirror lists the commits of a repository's submodules, by folder. The ref is a commit, or else a tag. */
    public static String submodulesPath(PackageName repository, String ref) {
        String key = repository.toString().toLowerCase(Locale.ROOT) + "#" + ref;
        return "submodules/" + Sha256.of(key.getBytes(UTF_8)) + ".json";
    }

    /** The commit of a submodule on the first mirror that lists it, or null if none does. */
    @Nullable
    String submoduleCommit(PackageName repository, String ref, String folder) {
        for (ServerLocation mirror : reachable()) {
            try {
                Fields list = mirror.readJson(submodulesPath(repository, ref));
                String commit = list == null ? null : list.object("commits").text(folder);
                if (commit != null && GitSource.isCommitHash(commit)) {
                    return commit;
                }
            } catch (GrinException e) {
                reportFailure(mirror, e);
            }
        }
        return null;
    }

    /** Returns the releases on the first mirror that has a wanted version, or an empty list if none has. */
    List<Release> list(Requirement requirement, Predicate<Version> wanted) {
        for (ServerLocation mirror : servers) {
            try {
                Fields list = unreachable.contains(mirror) ? null : mirror.readJson(listPath(requirement.spec()));
                List<Release> releases = list == null ? List.of() : releases(list, requirement);
                if (Release.best(releases, wanted) != null) {
                    return releases;
                }
            } catch (GrinException e) {
                reportFailure(mirror, e);
            }
        }
        return List.of();
    }

    /** Returns the path at which a mirror would keep the request's download, or null if its hash is not known. */
    @Nullable
    String pathOf(FetchRequest request) {
        String hash = request.expectedSha256();
        if (hash == null || !listedHashes.contains(hash)) {
            hash = completeFileHashes.getOrDefault(request.download().withSha256(null), hash);
        }
        return hash == null ? null : filePath(hash);
    }

    boolean hasRednetServer() {
        return servers.stream().anyMatch(ServerLocation::isRednet);
    }

    List<ServerLocation> reachable() {
        List<ServerLocation> reachable = new ArrayList<>(servers);
        reachable.removeIf(mirror -> unreachable.contains(mirror) || (mirror.isRemote() && context.http.offline()));
        return reachable;
    }

    /** Warns that a mirror failed, unless it merely lacks the file. After a network error it is not asked again. */
    void reportFailure(ServerLocation mirror, GrinException failure) {
        if (failure.kind() == GrinException.Kind.NOT_FOUND) {
            return;
        }
        if (failure.kind() != GrinException.Kind.NETWORK || unreachable.add(mirror)) {
            context.warnOnce("The server " + mirror + " was passed over: " + failure.getMessage());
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
        Map<String, List<MirroredFile>> versions = new LinkedHashMap<>();
        for (JsonValue item : list.items("releases")) {
            Fields entry = Fields.of(item, "A release");
            Options mirroredWith = Options.read(entry.object("options"));
            Download download = Download.read(entry);
            if (download == null
                    || download.sha256() == null
                    || !Objects.equals(requirement.options().asset(), mirroredWith.asset())) {
                continue;
            }
            MirroredFile file = new MirroredFile(entry, download, mirroredWith);
            listedHashes.add(download.sha256());
            if (!file.isFlagged("partial")) {
                completeFileHashes.put(download.withSha256(null), download.sha256());
            }
            String version = entry.required("version");
            if (!spec.takesRange()) {
                // A spec that takes no range has only one version, so the one mirrored last replaces the others.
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
                options -> chooseDownload(files, options))));
        return releases;
    }

    /**
     * Prefers the entry that was mirrored with the same file selection, then a complete one. Otherwise it returns a
     * partial entry's download, whose files will have to come from the original source.
     */
    private static Download chooseDownload(List<MirroredFile> files, Options options) {
        MirroredFile fallback = files.get(0);
        for (MirroredFile file : files) {
            if (options.picksSameFiles(file.options())) {
                return file.download();
            }
            fallback = file.isFlagged("partial") ? fallback : file;
        }
        Download download = fallback.download();
        return download.kind().hashesFiles() ? download.withSha256(null) : download;
    }
}
