package grin.author;

import static java.nio.charset.StandardCharsets.US_ASCII;

import com.eclipsesource.json.JsonObject;
import grin.archive.Tree;
import grin.core.Grin;
import grin.core.Unpacked;
import grin.model.Dependencies;
import grin.model.Download;
import grin.model.GrinException;
import grin.model.Json;
import grin.model.Lock;
import grin.model.LockFile;
import grin.model.Locked;
import grin.model.Options;
import grin.model.PackageId;
import grin.model.PackageName;
import grin.model.Requirement;
import grin.model.Sha256;
import grin.model.Spec;
import grin.model.Text;
import grin.model.Version;
import grin.net.Response;
import grin.store.PackageFolder;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.apiguardian.api.API;

/**
 * Generates the installer script that an author gives to players. The script puts Grin on a stock computer, then
 * installs the project and its dependencies at their locked versions. It embeds each package that a player could not
 * download without GitHub's API, a token or the author's machine.
 */
@API(status = API.Status.INTERNAL)
public final class Installer {
    public static final String FILE = "install.lua";

    private final Pack pack;
    private final Grin grin;
    private final GitHubReleaseClient github;
    private final boolean embed;
    private final JsonObject embedded = new JsonObject();

    private Installer(Pack pack, Grin grin, GitHubReleaseClient github, boolean embed) {
        this.pack = pack;
        this.grin = grin;
        this.github = github;
        this.embed = embed;
    }

    /**
     * Writes the script, and returns the lines that tell how players get it.
     *
     * @param embed whether to embed every package
     */
    public static List<String> write(Pack pack, Grin grin, boolean embed, boolean frozen, Path file)
            throws IOException {
        try (GitHubReleaseClient github = new GitHubReleaseClient(grin)) {
            Installer installer = new Installer(pack, grin, github, embed);
            GeneratedScript script = installer.script(installer.project(), frozen);
            script.writeTo(file);
            script.warnIfTooLarge(grin.listener());
            List<String> lines = new ArrayList<>();
            if (embed) {
                lines.add("With HTTP off, players drag it onto the computer and type: " + file.getFileName());
            }
            lines.add(
                    script.fitsInPaste()
                            ? "Put it on pastebin.com, and players type: pastebin run CODE"
                            : "Put it on a web server, and players type: wget run ADDRESS");
            return lines;
        }
    }

    /** Returns the installer to attach to the release that is about to receive this pack. */
    static ReleaseAsset forRelease(Pack pack, Grin grin, PackageName repository, String tag) throws IOException {
        try (GitHubReleaseClient github = new GitHubReleaseClient(grin)) {
            Installer installer = new Installer(pack, grin, github, false);
            return new ReleaseAsset(
                    FILE,
                    installer.script(installer.release(repository, tag), false).bytes());
        }
    }

    /**
     * Returns the project's lock entry. It names the repository even if the files are embedded, so that upgrades follow
     * the repository.
     */
    private Locked project() throws IOException {
        PackageName repository = pack.workspace.repository();
        String version = Objects.requireNonNullElse(pack.manifest.version(), Workspace.LOCAL);
        if (repository == null) {
            PackageId id = PackageId.of(pack.workspace.name(), new Version(version));
            Download download = Download.of(Download.Kind.ASSET, null).withSha256(embedPackage(id, pack.files));
            return new Locked(
                    id, new Version(version), placeholderSource(id), List.of(), download, Options.NONE, List.of());
        }
        Locked entry = release(repository, version);
        ReleaseAsset asset = pack.base64();
        String reason = "is not published where players can download it";
        try {
            for (String tag : embed ? List.<String>of() : Publication.equivalentTags(version)) {
                Response response = github.getWithoutToken(github.downloadUrl(repository, tag, asset.name));
                if (response.ok() && Sha256.of(response.body()).equals(asset.sha256())) {
                    return release(repository, tag);
                } else if (response.ok()) {
                    reason = "was published with other files than the folder has now";
                }
            }
        } catch (GrinException unreachable) {
            reason = "could not be looked up on GitHub";
        }
        if (!embed) {
            grin.listener().note(entry + " " + reason + ", so the installer carries it.");
        }
        embedPackage(entry.id(), pack.files);
        return entry;
    }

    private Locked release(PackageName repository, String tag) throws IOException {
        ReleaseAsset asset = pack.base64();
        Download download = Download.of(Download.Kind.ASSET, github.downloadUrl(repository, tag, asset.name))
                .withSha256(asset.sha256());
        Version version = new Version(tag);
        return new Locked(
                PackageId.of(repository, version),
                version,
                Spec.of(repository),
                List.of(),
                download,
                Options.NONE,
                List.of());
    }

    private GeneratedScript script(Locked project, boolean frozen) throws IOException {
        Lock needed = pack.workspace.runtimeLock(grin, frozen);
        PlacedDependencies.refuse(needed);
        List<Locked> entries = new ArrayList<>();
        for (Unpacked dependency : grin.unpack(needed)) {
            if (!dependency.entry().id().equals(project.id())) {
                Locked entry = forPlayer(dependency);
                entries.add(entry.withDependencies(withoutHostPaths(entry.dependencies())));
            }
        }
        entries.add(project.withDependencies(withoutHostPaths(needed.requires())));

        String key = project.name().toString();
        Requirement requirement = Dependencies.member(key, Dependencies.value(Requirement.of(project.source())));
        JsonObject manifest = new JsonObject()
                .set("name", key)
                .set("dependencies", new JsonObject().set(key, Dependencies.value(requirement)));
        Lock lock = new Lock(List.of(new Lock.Edge(requirement, project.id())), entries);
        JsonObject data = new JsonObject()
                .set("title", Text.asBytes(project.toString()))
                .set(
                        "programs",
                        Json.array(pack.installed.programs().stream()
                                .map(PackageFolder::command)
                                .toList()))
                .set("downloads", embedded.size() < entries.size())
                .set("manifest", Text.asBytes(manifest.toString()))
                .set("lock", Text.asBytes(LockFile.toJson(lock).toString()))
                .set("carried", embedded);
        return new GeneratedScript("installer", project.name())
                .local("PROJECT", data)
                .function("installGrin", "installers/grin-get.lua")
                .code("author/install.lua");
    }

    private Locked forPlayer(Unpacked dependency) throws IOException {
        Locked entry = dependency.entry();
        Download download = Objects.requireNonNull(entry.download());
        if (entry.source().isLocal()) {
            download = Download.of(Download.Kind.ASSET, null).withSha256(embedPackage(entry.id(), dependency.files()));
            return new Locked(
                    entry.id(),
                    entry.version(),
                    placeholderSource(entry.id()),
                    entry.aliases(),
                    download,
                    entry.options(),
                    entry.dependencies(),
                    entry.layout());
        }
        if (embed) {
            embedPackage(entry.id(), dependency.files());
        } else if (!isPublic(entry.source(), download)) {
            grin.listener().note("Players cannot download " + entry + ", so the installer carries it.");
            embedPackage(entry.id(), dependency.files());
        }
        String apiUrl = download.url() == null ? download.apiUrl() : null;
        return entry.withDownload(new Download(
                download.kind(),
                download.url(),
                apiUrl,
                download.file(),
                download.commit(),
                download.sha256(),
                download.fileMap()));
    }

    /** Whether a player can download this, having neither the author's token nor the author's rules and extensions. */
    private boolean isPublic(Spec source, Download download) {
        String url = download.url();
        if (url == null || !url.matches("https?://[^@/]*/.*")) {
            return false;
        }
        return switch (source.kind()) {
            case GITHUB ->
                !github.hasToken()
                        || grin.isOffline()
                        || github.getWithoutToken(url).ok();
            case ADDRESS -> true;
            case PREFIXED -> List.of("pastebin", "gist").contains(source.prefix());
            default -> false;
        };
    }

    /** Embeds a package's files in the script, and returns the SHA-256 of their archive. */
    private String embedPackage(PackageId id, Tree files) throws IOException {
        byte[] archive = PackageTrees.base64(files);
        String hash = Sha256.of(archive);
        embedded.set(id.toString(), new JsonObject().set("sha256", hash).set("archive", new String(archive, US_ASCII)));
        return hash;
    }

    /** Returns a placeholder source for a local package, so that the script does not reveal the author's paths. */
    private static Spec placeholderSource(PackageId id) {
        return Spec.of(Spec.Kind.PATH, "/installer/" + id + ".zip.base64");
    }

    private static List<Lock.Edge> withoutHostPaths(List<Lock.Edge> edges) {
        return edges.stream()
                .map(edge -> new Lock.Edge(
                        edge.requirement().map(spec -> spec.isLocal() ? placeholderSource(edge.target()) : spec),
                        edge.target()))
                .toList();
    }
}
