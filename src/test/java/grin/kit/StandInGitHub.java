package grin.kit;

import static grin.kit.WebServer.movedTo;
import static grin.kit.WebServer.ok;
import static grin.kit.WebServer.status;

import grin.model.Sha256;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import mockwebserver3.MockResponse;
import mockwebserver3.RecordedRequest;
import org.jspecify.annotations.Nullable;

/**
 * GitHub and Pastebin on loopback, as their documentation describes them. The API, the web site and the storage that
 * downloads redirect to are three origins, so a token that strays is noticed.
 */
public final class StandInGitHub implements AutoCloseable {
    /** The one token that the API accepts. */
    public static final String TOKEN = "stand-in-token";

    private static final Pattern WEB_PATH = Pattern.compile(
            "/([^/]+/[^/]+)/(?:releases/download/(.+)/([^/]+)|archive/(.+)\\.(zip|tar\\.gz)|raw/([^/]+)/(.+))");

    public final WebServer api;
    public final WebServer web;
    public final WebServer storage;

    /** Whether the web site lists Git's refs, and has the pages that tell of releases without the API. */
    public volatile boolean hasRefsAndPages = true;

    /** Whether the web site has its undocumented list of a release's assets. */
    public volatile boolean listsAssetsOnTheWeb = true;

    /** Later versions of the API leave a gist's history out. */
    public volatile boolean gistsHaveHistory = true;

    /** How far the API's clock is behind this machine's. */
    public volatile Duration clockBehind = Duration.ZERO;

    final Map<String, Repository> repositories = new ConcurrentHashMap<>();
    final Map<String, Map<String, byte[]>> gists = new ConcurrentHashMap<>();
    private final StandInApi handler = new StandInApi(this);
    private final AtomicInteger links = new AtomicInteger();

    public StandInGitHub() {
        this(null);
    }

    /** With a certificate it speaks HTTPS. */
    public StandInGitHub(@Nullable LoopbackCertificate certificate) {
        api = new WebServer(certificate);
        web = new WebServer(certificate);
        storage = new WebServer(certificate);
        api.otherwise(handler);
        web.otherwise(this::page);
    }

    /** Serves folders until stopped. Each argument is {@code user/repo/tag=FOLDER}, or {@code user/repo#branch=FOLDER}. */
    public static void main(String[] arguments) throws InterruptedException {
        StandInGitHub github = new StandInGitHub();
        for (String argument : arguments) {
            String[] parts = argument.split("[/#=]", 4);
            Map<String, byte[]> files = Archives.folder(Path.of(parts[3]));
            String name = parts[0] + "/" + parts[1];
            if (argument.startsWith(name + "#")) {
                github.repository(name).branch(parts[2], files);
            } else {
                github.release(name, parts[2], files);
            }
        }
        github.environment().forEach((name, value) -> System.out.println("export " + name + "=" + value));
        System.out.println("# --allow-host " + String.join(" --allow-host ", github.hosts()));
        new CountDownLatch(1).await();
    }

    /** The variables that point Grin here. */
    public Map<String, String> environment() {
        return Map.of("GRIN_GITHUB_API", api.url(), "GRIN_GITHUB_WEB", web.url(), "GRIN_PASTEBIN", web.url());
    }

    /** What an emulated computer has to be allowed to reach. */
    public List<String> hosts() {
        return List.of(api.host(), web.host(), storage.host());
    }

    /** The repository of this name, made if it is new. */
    public Repository repository(String name) {
        return repositories.computeIfAbsent(name.toLowerCase(Locale.ROOT), key -> new Repository(name));
    }

    /** Publishes a package: a release whose one asset, {@code REPO.zip.base64}, unpacks to exactly these files. */
    public Repository.Release release(String name, String tag, Object... files) {
        Repository repository = repository(name);
        return repository.release(tag, files).asset(repository.repo() + ".zip.base64", Archives.zipBase64(files));
    }

    /** The old name goes on redirecting. */
    public void rename(String from, String to) {
        Repository repository = repository(from);
        repository.name = to;
        repositories.put(to.toLowerCase(Locale.ROOT), repository);
    }

    /** Makes or revises a gist. */
    public void gist(String id, Object... files) {
        Map<String, byte[]> revision = Archives.files(files);
        gists.put(id, revision);
        gists.put(id + "/" + revisionOf(revision), revision);
    }

    /** A paste, which Pastebin serves with CRLF line ends. */
    public void paste(String code, String text) {
        web.on("/raw/" + code, request -> ok(text.replaceAll("\r?\n", "\r\n"))
                .setHeader("Content-Type", "text/plain; charset=utf-8"));
    }

    /** How many more requests the API answers without a token. The limit is said to reset in 30 minutes. */
    public void requestsLeft(int count) {
        handler.requestsLeft.set(count);
    }

    public void delay(Duration eachRequest) {
        servers().forEach(server -> server.delay(eachRequest));
    }

    public int apiRequests() {
        return api.requests().size();
    }

    /** Requests to all three origins. */
    public int requests() {
        return servers().stream().mapToInt(server -> server.requests().size()).sum();
    }

    public void forgetRequests() {
        servers().forEach(WebServer::forgetRequests);
    }

    @Override
    public void close() {
        servers().forEach(WebServer::close);
    }

    private List<WebServer> servers() {
        return List.of(api, web, storage);
    }

    static String revisionOf(Map<String, byte[]> files) {
        return Sha256.of(Archives.zip(files)).substring(0, 40);
    }

    /** The web site, which takes no token and so shows nothing private. */
    private MockResponse.Builder page(RecordedRequest request) {
        MockResponse.Builder listing = hasRefsAndPages ? new StandInListings(this, request).answer() : null;
        if (listing != null) {
            return listing;
        }
        Matcher path = WEB_PATH.matcher(WebServer.path(request));
        Repository repository = path.matches() ? repositories.get(path.group(1).toLowerCase(Locale.ROOT)) : null;
        if (repository == null || repository.isPrivate) {
            return status(404);
        }
        if (path.group(2) != null) {
            Repository.Release release = repository.published(path.group(2));
            Repository.Asset asset = release == null ? null : release.find(path.group(3));
            return asset == null ? status(404) : stored(asset.name, () -> asset.bytes);
        }
        if (path.group(4) != null) {
            return archive(repository, path.group(4), repository.repo() + "-web", path.group(5));
        }
        byte[] file = repository.files(path.group(6)) == null
                ? null
                : repository.files(path.group(6)).get(path.group(7));
        return file == null ? status(404) : stored("raw", () -> file);
    }

    /** The files stay the same, but the archive's bytes differ each time. */
    MockResponse.Builder archive(Repository repository, String ref, String top, String extension) {
        if (repository.files(ref) == null) {
            return status(404);
        }
        Map<String, byte[]> files = Archives.inside(top + "-" + links.incrementAndGet(), repository.files(ref));
        return stored(
                repository.repo() + "." + extension,
                () -> extension.equals("zip") ? Archives.zip(files) : Archives.tarGz(files));
    }

    /** A redirect to a signed address, which refuses a request that also carries a token. */
    MockResponse.Builder stored(String name, Supplier<byte[]> bytes) {
        String link = storage.on(
                "/" + links.incrementAndGet() + "/" + name.replaceAll("[^\\w.-]", "_"),
                request -> request.getHeaders().get("Authorization") == null
                        ? ok(bytes.get()).setHeader("Content-Type", "application/octet-stream")
                        : status(400));
        return movedTo(302, link + "?signature=abc");
    }
}
