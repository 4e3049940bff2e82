package grin.source;

import com.eclipsesource.json.Json;
import com.eclipsesource.json.JsonObject;
import com.eclipsesource.json.JsonValue;
import grin.archive.Tree;
import grin.archive.ZipWriter;
import grin.model.Download;
import grin.model.Fields;
import grin.model.GrinException;
import grin.model.Requirement;
import grin.model.Spec;
import grin.model.Text;
import grin.model.Version;
import grin.net.Progress;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The source for {@code gist:ID}. A gist of one file is locked to that file's raw address, and a gist of several files
 * is locked to its revision, so a later edit of the gist does not change what a lock installs.
 */
final class GistSource implements Source {
    private final GitHubApi api;
    private final GitHubDownloads gitHub;
    private final SourceContext context;
    private final PackageFetcher fetcher;

    GistSource(GitHubApi api, GitHubDownloads gitHub, SourceContext context, PackageFetcher fetcher) {
        this.api = api;
        this.gitHub = gitHub;
        this.context = context;
        this.fetcher = fetcher;
    }

    @Override
    public List<Release> list(Requirement requirement, Predicate<Version> wanted) {
        Fields gist = readGist(apiUrl(requirement.spec(), null));
        Fields files = gist.object("files");
        String revision = gist.text("revision");
        if (revision == null && files.json().size() > 1) {
            revision = latestRevision(requirement.spec(), gist.text("git"));
        }
        Download download =
                new Download(Download.Kind.SOURCE, null, apiUrl(requirement.spec(), revision), null, revision, null);
        if (files.json().size() == 1) {
            String name = files.json().names().get(0);
            String url = gitHub.trust(files.object(name).text("raw_url"));
            download = url == null ? download : new Download(Download.Kind.TEXT, url, null, name, null, null);
        }
        FetchRequest request = FetchRequest.of(
                requirement, SingleRelease.packageName(requirement, "gist", gistId(requirement.spec())), download);
        return SingleRelease.ofFetched(request, fetcher.fetch(request, transfer(request, gist)));
    }

    /** Asks the API for the raw address of one file of a gist, which is given as {@code ID/REVISION}. */
    String fileAddress(String revision, String name) {
        String url = readGist(api.base + "/gists/" + revision)
                .object("files")
                .object(name)
                .text("raw_url");
        if (url == null) {
            throw new GrinException(GrinException.Kind.NOT_FOUND, Text.oneLine("its gist has no file " + name + "."));
        }
        gitHub.trust(url);
        return url;
    }

    /** Finds the revision of a gist that was described without its history, as later versions of the API do. */
    private @Nullable String latestRevision(Spec spec, @Nullable String gitUrl) {
        GitRefs refs = gitUrl == null
                ? null
                : GitRefs.fetch(gitUrl, url -> gitHub.request(Objects.requireNonNull(gitHub.trust(url))), context);
        String revision = refs == null ? null : refs.commitOf("HEAD");
        if (revision == null) {
            revision = api.get(apiUrl(spec, "commits") + "?per_page=1", GitHubApi.JSON, response -> {
                        JsonValue history = response.status() == 404 ? Json.NULL : api.json(response);
                        return new Fields(new JsonObject())
                                .put(
                                        "revision",
                                        firstRevision(
                                                history.isArray()
                                                        ? history.asArray().values()
                                                        : List.of()));
                    })
                    .text("revision");
        }
        if (revision == null) {
            context.warnOnce(
                    "GitHub names no revision of " + spec + ", so its lock holds only until the gist is edited.");
        }
        return revision;
    }

    private static @Nullable String firstRevision(List<JsonValue> history) {
        return history.isEmpty()
                ? null
                : Fields.of(history.get(0), "A revision").text("version");
    }

    @Override
    public Fetched fetch(FetchRequest request) {
        return fetcher.fetch(request, transfer(request, null));
    }

    private Downloader.Transfer transfer(FetchRequest request, @Nullable Fields gist) {
        return (file, progress) -> {
            if (request.download().url() != null) {
                context.http
                        .download(gitHub.request(request.url()), file, progress)
                        .orFail(request.url());
            } else {
                writeZip(
                        gist != null
                                ? gist
                                : readGist(apiUrl(
                                        request.source(), request.download().commit())),
                        file,
                        progress);
            }
        };
    }

    private void writeZip(Fields gist, Path zip, Progress progress) throws IOException {
        Map<String, byte[]> contents = new HashMap<>();
        for (JsonObject.Member member : gist.object("files").json()) {
            Fields file = Fields.of(member.getValue(), "A file");
            String text = file.text("content");
            String url = text != null ? null : gitHub.trust(file.required("raw_url"));
            contents.put(
                    Text.asBytes(member.getName()),
                    url == null
                            ? String.valueOf(text).getBytes(StandardCharsets.UTF_8)
                            : context.http
                                    .send(gitHub.request(url), progress)
                                    .orFail(url)
                                    .body());
        }
        ZipWriter.write(Tree.of(contents), "gist", Files.newOutputStream(zip));
    }

    /** Asks the API for a gist's revision and each file's address, with its text unless the API truncated it. */
    private Fields readGist(String url) {
        return api.get(url, GitHubApi.JSON, response -> {
            Fields gist = Fields.of(api.json(response), "A gist");
            if (isTruncated(gist)) {
                throw new GrinException(
                        GrinException.Kind.LIMIT,
                        "the gist has more files than GitHub lists. Install it by its git+ address.");
            }
            JsonObject files = new JsonObject();
            for (JsonObject.Member member : gist.object("files").json()) {
                Fields file = Fields.of(member.getValue(), "A file");
                files.add(
                        member.getName(),
                        new Fields(new JsonObject())
                                .put("raw_url", file.text("raw_url"))
                                .put("content", isTruncated(file) ? null : file.text("content"))
                                .json());
            }
            return new Fields(new JsonObject().add("files", files))
                    .put("revision", firstRevision(gist.items("history")))
                    .put("git", gist.text("git_pull_url"));
        });
    }

    private static boolean isTruncated(Fields fields) {
        JsonValue flag = fields.value("truncated");
        return flag != null && flag.isTrue();
    }

    private String apiUrl(Spec spec, @Nullable String revision) {
        String path = gistId(spec) + (revision == null ? "" : "/" + revision);
        if (!path.matches("\\w+(/\\w+)?")) {
            throw GrinException.invalid("\"" + path + "\" is not a gist's id, which is the last part of its address.");
        }
        return api.base + "/gists/" + path;
    }

    /** Returns the id without the user's name, which may precede it as it does in a gist's address. */
    private static String gistId(Spec spec) {
        return spec.rest().substring(spec.rest().lastIndexOf('/') + 1);
    }
}
