package grin.source;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import com.eclipsesource.json.JsonObject;
import grin.archive.Archive;
import grin.archive.Bytes;
import grin.archive.Tree;
import grin.archive.ZipWriter;
import grin.model.Download;
import grin.model.FileMap;
import grin.model.GrinException;
import grin.model.Json;
import grin.model.Limits;
import grin.model.Manifest;
import grin.model.PackageName;
import grin.model.Requirement;
import grin.model.Text;
import grin.model.Version;
import grin.net.Progress;
import grin.net.Request;
import grin.net.Response;
import grin.net.Urls;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The source for {@code FORMAT:NAME}. It turns one of unicornpkg's tables into a {@link FileMap}, and fetches the files
 * of a map. The lock holds the map, so fetching never needs the catalogue.
 */
final class CatalogueSource implements Source {
    private static final String INLINE = "data:,";
    private static final Pattern ESCAPE = Pattern.compile("%(\\p{XDigit}{2})");

    private final Catalogues catalogues;
    private final GitHubDownloads gitHub;
    private final GistSource gists;
    private final SourceContext context;
    private final PackageFetcher fetcher;

    CatalogueSource(
            Catalogues catalogues,
            GitHubDownloads gitHub,
            GistSource gists,
            SourceContext context,
            PackageFetcher fetcher) {
        this.catalogues = catalogues;
        this.gitHub = gitHub;
        this.gists = gists;
        this.context = context;
        this.fetcher = fetcher;
    }

    @Override
    public List<Release> list(Requirement requirement, Predicate<Version> wanted) {
        CatalogueEntry entry = catalogues.find(requirement.spec());
        if (!(entry instanceof UnicornTable table)) {
            // A line that Grin can run has been replaced by its own source before this.
            throw ((PineStoreProject) entry).refusal();
        }
        FetchRequest request = FetchRequest.of(
                requirement,
                SingleRelease.packageName(requirement, table.format(), table.name()),
                new Download(Download.Kind.SOURCE, null, null, null, null, null, withAddresses(table)));
        Fetched files = fetch(request);
        warnOfDifferences(table);
        String version = table.version();
        return version == null
                ? SingleRelease.ofFetched(request, files)
                : SingleRelease.ofFetched(request, files, version);
    }

    private FileMap withAddresses(UnicornTable table) {
        Map<String, String> files = new HashMap<>(table.fileMap().files());
        String gist = table.gist();
        String ref = table.ref();
        if (gist != null) {
            files.replaceAll((path, name) -> gists.fileAddress(gist, name));
        } else if (ref != null) {
            String pinned = Urls.encodePath(commitOf(table, ref));
            files.replaceAll((path, address) -> address.replace("{ref}", pinned));
        }
        return new FileMap(files, table.fileMap().needs(), table.fileMap().text());
    }

    /** A branch moves and a tag may, so the addresses name the commit wherever the repository tells it. */
    private String commitOf(UnicornTable table, String ref) {
        String repository = table.repository();
        GitRefs refs = repository == null || GitSource.isCommitHash(ref)
                ? null
                : GitRefs.fetch(repository, this::request, context);
        String commit = refs == null ? null : refs.commitOf(ref);
        return commit == null ? ref : commit;
    }

    private void warnOfDifferences(UnicornTable table) {
        PackageName name = table.packageName();
        if (!table.scripts().isEmpty()) {
            context.warnOnce(name + " may not work without its table's scripts, which Grin does not run: "
                    + Text.joinAtMost(table.scripts(), 12) + ".");
        }
        if (!table.elsewhere().isEmpty()) {
            context.warnOnce(name + " keeps these in its own folder, where other programs do not look for them: "
                    + Text.joinAtMost(table.elsewhere(), 3) + ". To put them there, install it with --at /");
        }
    }

    @Override
    public Fetched fetch(FetchRequest request) {
        FileMap map = request.download().fileMap();
        if (map == null) {
            throw GrinException.invalid("its lock entry lists no files. Install it again.");
        }
        Fetched files = fetcher.fetch(request, (zip, progress) -> saveAsZip(map, zip, progress));
        // The package gets no grin.json, since that would turn inference off.
        Manifest manifest = Manifest.of(new JsonObject().add("dependencies", Json.array(map.needs())), "its file map");
        return new Fetched(files.download(), files.tree(), manifest, files.original());
    }

    /** The cache and the mirrors hold a package as one archive, so the files are packed into one. */
    private void saveAsZip(FileMap map, Path zip, Progress progress) throws IOException {
        Map<String, byte[]> contents = new HashMap<>();
        long size = 0;
        for (Map.Entry<String, String> file : map.files().entrySet()) {
            byte[] bytes = read(file.getKey(), file.getValue(), map.text(), progress);
            size += bytes.length;
            if (size > context.limits.downloadBytes()) {
                throw Limits.exceeded(
                        "its files are larger than " + Text.count(context.limits.downloadBytes(), "byte"),
                        "downloadBytes");
            }
            contents.put(Text.asBytes(file.getKey()), bytes);
        }
        ZipWriter.write(Tree.of(contents), "files", Files.newOutputStream(zip));
    }

    private byte[] read(String path, String address, boolean isPaste, Progress progress) throws IOException {
        if (address.startsWith(INLINE)) {
            return ESCAPE.matcher(address.substring(INLINE.length()))
                    .replaceAll(escape ->
                            Matcher.quoteReplacement(Character.toString(Integer.parseInt(escape.group(1), 16))))
                    .getBytes(ISO_8859_1);
        }
        // The query defeats caches, which would go on serving a captcha after it has been solved.
        String query = isPaste ? "?cb=" + Long.toHexString(System.nanoTime()) : "";
        Response response = context.http.send(request(address + query), progress);
        if (response.status() == 404) {
            throw new GrinException(GrinException.Kind.NOT_FOUND, Urls.shown(address) + " was not found.");
        }
        byte[] body = response.orFail(Urls.shown(address)).body();
        if (body.length > 0) {
            // This refuses a web page in place of the file.
            Archive.single(Bytes.of(body), path, Urls.shown(address), context.limits);
        }
        return isPaste ? new String(body, ISO_8859_1).replace("\r\n", "\n").getBytes(ISO_8859_1) : body;
    }

    /** A table is a stranger's, so its addresses may be private only on the servers that the user configured. */
    private Request request(String address) {
        return catalogues.isOnUsersForge(address) ? Request.get(address).trusted(true) : gitHub.request(address);
    }
}
