package grin.source;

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
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** A gist. One file is locked to its raw address; several are locked to the gist's revision. */
final class GistSource implements Source {
    private final GitHubApi api;
    private final GitHubFiles gitHub;
    private final Network network;
    private final Downloads downloads;

    GistSource(GitHubApi api, GitHubFiles gitHub, Network network, Downloads downloads) {
        this.api = api;
        this.gitHub = gitHub;
        this.network = network;
        this.downloads = downloads;
    }

    @Override
    public List<Release> list(Requirement requirement, Predicate<Version> wanted) {
        Fields gist = describe(url(requirement.spec(), null));
        Fields files = gist.object("files");
        String revision = gist.text("revision");
        Download download =
                new Download(Download.Kind.SOURCE, null, url(requirement.spec(), revision), null, revision, null);
        if (files.json().size() == 1) {
            String name = files.json().names().get(0);
            String url = gitHub.listed(files.object(name).text("raw_url"));
            download = url == null ? download : new Download(Download.Kind.TEXT, url, null, name, null, null);
        }
        Order order = Only.order(requirement, Only.name(requirement, "gist", id(requirement.spec())), download);
        return Only.fetched(order, downloads.fetch(order, transfer(order, gist)));
    }

    @Override
    public Fetched fetch(Order order) {
        return downloads.fetch(order, transfer(order, null));
    }

    private Downloads.Transfer transfer(Order order, @Nullable Fields gist) {
        return (file, progress) -> {
            if (order.download().url() != null) {
                network.http
                        .download(gitHub.request(order.url()), file, progress)
                        .orFail(order.url());
            } else {
                pack(
                        gist != null
                                ? gist
                                : describe(url(order.source(), order.download().commit())),
                        file,
                        progress);
            }
        };
    }

    private void pack(Fields gist, Path zip, Progress progress) throws IOException {
        Map<String, byte[]> contents = new HashMap<>();
        for (JsonObject.Member member : gist.object("files").json()) {
            Fields file = Fields.of(member.getValue(), "A file");
            String text = file.text("content");
            String url = text != null ? null : gitHub.listed(file.required("raw_url"));
            contents.put(
                    Text.asBytes(member.getName()),
                    url == null
                            ? String.valueOf(text).getBytes(StandardCharsets.UTF_8)
                            : network.http
                                    .send(gitHub.request(url), progress)
                                    .orFail(url)
                                    .body());
        }
        ZipWriter.write(Tree.of(contents), "gist", Files.newOutputStream(zip));
    }

    /** The revision, and each file's address and, where the API gave all of it, its text. */
    private Fields describe(String url) {
        return api.ask(url, GitHubApi.JSON, response -> {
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
            List<JsonValue> history = gist.items("history");
            return new Fields(new JsonObject().add("files", files))
                    .put(
                            "revision",
                            history.isEmpty()
                                    ? null
                                    : Fields.of(history.get(0), "A revision").text("version"));
        });
    }

    private static boolean isTruncated(Fields fields) {
        JsonValue flag = fields.value("truncated");
        return flag != null && flag.isTrue();
    }

    private String url(Spec spec, @Nullable String revision) {
        String path = id(spec) + (revision == null ? "" : "/" + revision);
        if (!path.matches("\\w+(/\\w+)?")) {
            throw GrinException.invalid("\"" + path + "\" is not a gist's id, which is the last part of its address.");
        }
        return api.base + "/gists/" + path;
    }

    /** The user's name may stand in front, as it does in a gist's address. */
    private static String id(Spec spec) {
        return spec.rest().substring(spec.rest().lastIndexOf('/') + 1);
    }
}
