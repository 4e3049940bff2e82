package grin.kit;

import static grin.kit.WebServer.movedTo;
import static grin.kit.WebServer.ok;
import static grin.kit.WebServer.status;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.eclipsesource.json.Json;
import com.eclipsesource.json.JsonArray;
import com.eclipsesource.json.JsonObject;
import com.eclipsesource.json.JsonValue;
import grin.model.Sha256;
import grin.net.Urls;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import mockwebserver3.MockResponse;
import mockwebserver3.RecordedRequest;

/** The REST API of the {@link StandInGitHub}. */
final class StandInApi implements WebServer.Handler {
    private static final Pattern REPOSITORY =
            Pattern.compile("(?:/uploads)?/(?:repos/([^/]+/[^/]+)|repositories/(\\d+))(/.*|)");
    private static final DateTimeFormatter HTTP_DATE = DateTimeFormatter.RFC_1123_DATE_TIME.withZone(ZoneOffset.UTC);
    private static final int LONGEST_INLINE_GIST = 1 << 20;
    private static final int MOST_GIST_FILES = 300;

    final AtomicInteger requestsLeft = new AtomicInteger(Integer.MAX_VALUE);
    private final StandInGitHub github;

    StandInApi(StandInGitHub github) {
        this.github = github;
    }

    @Override
    public MockResponse.Builder apply(RecordedRequest request) {
        String login = request.getHeaders().get("Authorization");
        if (request.getHeaders().get("User-Agent") == null) {
            return error(403, "Please make sure your request has a User-Agent header");
        }
        if (login != null && !login.matches("(Bearer|token) " + StandInGitHub.TOKEN)) {
            return error(401, "Bad credentials");
        }
        Instant now = Instant.now().minus(github.clockBehind);
        int left = login != null ? 4999 : requestsLeft.decrementAndGet();
        return (left < 0 ? error(403, "API rate limit exceeded") : route(request, login != null))
                .setHeader("x-ratelimit-limit", login != null ? 5000 : 60)
                .setHeader("x-ratelimit-remaining", Math.max(0, Math.min(left, login != null ? 4999 : 59)))
                .setHeader("x-ratelimit-reset", now.getEpochSecond() + 1800)
                .setHeader("Date", HTTP_DATE.format(now));
    }

    private MockResponse.Builder route(RecordedRequest request, boolean signedIn) {
        String path = WebServer.path(request);
        if (path.startsWith("/gists/")) {
            String id = path.substring("/gists/".length()).replaceFirst("/commits$", "");
            Map<String, byte[]> files = github.gists.get(id);
            return files != null && path.endsWith("/commits") ? json(200, history(files)) : gist(id, files);
        }
        Matcher parts = REPOSITORY.matcher(path);
        Repository repository = parts.matches() ? find(parts.group(1), parts.group(2)) : null;
        boolean reads = request.getMethod().equals("GET");
        if (repository == null || (!signedIn && (repository.isPrivate || !reads))) {
            return notFound();
        }
        if (parts.group(1) != null && !parts.group(1).equalsIgnoreCase(repository.name)) {
            String rest = request.getTarget()
                    .substring(request.getTarget().indexOf(parts.group(1))
                            + parts.group(1).length());
            return movedTo(reads ? 301 : 307, github.api.url() + "/repositories/" + repository.id + rest);
        }
        return new Call(request, repository, signedIn).answer(request.getMethod() + " " + parts.group(3));
    }

    private Repository find(String name, String id) {
        return name != null
                ? github.repositories.get(name.toLowerCase(Locale.ROOT))
                : github.repositories.values().stream()
                        .filter(repository -> repository.id == Integer.parseInt(id))
                        .findAny()
                        .orElse(null);
    }

    private MockResponse.Builder gist(String id, Map<String, byte[]> files) {
        if (files == null) {
            return notFound();
        }
        JsonObject listed = new JsonObject();
        files.forEach((name, bytes) -> listed.add(
                name,
                new JsonObject()
                        .add("filename", name)
                        .add("size", bytes.length)
                        .add("truncated", bytes.length > LONGEST_INLINE_GIST)
                        .add("content", new String(bytes, 0, Math.min(bytes.length, LONGEST_INLINE_GIST), UTF_8))
                        .add("raw_url", github.web.file("/gist/" + Sha256.of(bytes), bytes))));
        JsonObject gist = new JsonObject()
                .add("files", listed)
                .add("truncated", files.size() > MOST_GIST_FILES)
                .add("git_pull_url", github.web.url() + "/" + id + ".git");
        return json(200, github.gistsHaveHistory ? gist.add("history", history(files)) : gist);
    }

    private static JsonArray history(Map<String, byte[]> files) {
        return new JsonArray().add(new JsonObject().add("version", StandInGitHub.revisionOf(files)));
    }

    private static MockResponse.Builder notFound() {
        return error(404, "Not Found");
    }

    private static MockResponse.Builder error(int code, String message) {
        return json(code, new JsonObject().add("message", message));
    }

    private static MockResponse.Builder alreadyExists(String field) {
        JsonObject cause = new JsonObject().add("code", "already_exists").add("field", field);
        return json(
                422, new JsonObject().add("message", "Validation Failed").add("errors", new JsonArray().add(cause)));
    }

    private static MockResponse.Builder json(int code, JsonValue body) {
        return status(code)
                .setHeader("Content-Type", "application/json; charset=utf-8")
                .body(body.toString());
    }

    /** One request about one repository. */
    private final class Call {
        private final RecordedRequest request;
        private final Repository repository;
        private final boolean signedIn;
        private final String apiBase;
        private final String webBase;
        private Matcher matched;

        Call(RecordedRequest request, Repository repository, boolean signedIn) {
            this.request = request;
            this.repository = repository;
            this.signedIn = signedIn;
            apiBase = github.api.url() + "/repos/" + repository.name;
            webBase = github.web.url() + "/" + repository.name;
        }

        private boolean is(String line, String pattern) {
            matched = Pattern.compile(pattern).matcher(line);
            return matched.matches();
        }

        MockResponse.Builder answer(String line) {
            if (is(line, "GET ")) {
                return json(
                        200,
                        new JsonObject()
                                .add("id", repository.id)
                                .add("full_name", repository.name)
                                .add("private", repository.isPrivate)
                                .add("default_branch", repository.defaultBranch()));
            } else if (is(line, "GET /releases")) {
                return page("releases", visible().stream().map(this::describe).toList());
            } else if (is(line, "GET /tags")) {
                return page(
                        "tags",
                        List.copyOf(repository.tags.keySet()).stream()
                                .map(this::describeTag)
                                .toList());
            } else if (is(line, "GET /releases/latest")) {
                return one(repository.latest());
            } else if (is(line, "GET /releases/tags/(.+)")) {
                return one(repository.published(matched.group(1)));
            } else if (is(line, "(GET|DELETE) /releases/assets/(\\d+)")) {
                return asset(Integer.parseInt(matched.group(2)));
            } else if (is(line, "GET /commits/(.+)")) {
                return commit(repository.resolve(matched.group(1)));
            } else if (is(line, "GET /(zip|tar)ball/?(.*)")) {
                String ref = matched.group(2).isEmpty() ? "HEAD" : matched.group(2);
                String extension = matched.group(1).equals("zip") ? "zip" : "tar.gz";
                return github.archive(repository, ref, repository.name.replace('/', '-'), extension);
            } else if (is(line, "GET /contents/(.+)") && accepts("raw")) {
                Map<String, byte[]> files = repository.files(parameter("ref", "HEAD"));
                return files == null || !files.containsKey(matched.group(1))
                        ? notFound()
                        : ok(files.get(matched.group(1)));
            } else if (is(line, "GET /contents/(.+)")) {
                return entry(parameter("ref", "HEAD"), matched.group(1));
            } else if (is(line, "GET /git/trees/(.+)")) {
                return tree(matched.group(1));
            } else if (is(line, "POST /releases")) {
                return create();
            } else if (is(line, "(GET|PATCH|DELETE|POST) /releases/(\\d+)(?:/assets)?")) {
                int id = Integer.parseInt(matched.group(2));
                return visible().stream()
                        .filter(release -> release.id == id)
                        .findAny()
                        .map(this::change)
                        .orElse(notFound());
            }
            return notFound();
        }

        /** The latest made comes first, whatever its version. */
        private List<Repository.Release> visible() {
            List<Repository.Release> releases = new ArrayList<>(repository.releases);
            releases.removeIf(release -> release.draft && !signedIn);
            Collections.reverse(releases);
            return releases;
        }

        private MockResponse.Builder page(String what, List<JsonObject> all) {
            int size = Math.min(100, Integer.parseInt(parameter("per_page", "30")));
            int page = Integer.parseInt(parameter("page", "1"));
            JsonArray items = new JsonArray();
            all.stream().skip((page - 1L) * size).limit(size).forEach(items::add);
            String link = "<" + github.api.url() + "/repositories/" + repository.id + "/" + what + "?per_page=" + size
                    + "&page=";
            List<String> links = new ArrayList<>();
            if (page > 1) {
                links.add(link + (page - 1) + ">; rel=\"prev\"");
            }
            if (page * size < all.size()) {
                links.add(link + (page + 1) + ">; rel=\"next\"");
            }
            String tag = "W/\"" + Sha256.of(Archives.bytes(items)) + "\"";
            if (tag.equals(request.getHeaders().get("If-None-Match"))) {
                return status(304).setHeader("ETag", tag);
            }
            MockResponse.Builder answer = json(200, items).setHeader("ETag", tag);
            return links.isEmpty() ? answer : answer.setHeader("Link", String.join(", ", links));
        }

        private MockResponse.Builder one(Repository.Release release) {
            return release == null ? notFound() : json(200, describe(release));
        }

        private MockResponse.Builder commit(String commit) {
            if (commit == null) {
                return repository.resolve("HEAD") == null && repository.tags.isEmpty()
                        ? error(409, "Git Repository is empty.")
                        : error(422, "No commit found");
            }
            return accepts("github.sha") ? ok(commit) : json(200, new JsonObject().add("sha", commit));
        }

        /** Describes one file or submodule. */
        private MockResponse.Builder entry(String ref, String path) {
            Map<String, byte[]> files = repository.files(ref);
            String commit = files == null ? null : repository.submodules(ref).get(path);
            JsonObject entry = new JsonObject().add("path", path);
            if (commit != null) {
                return json(200, entry.add("type", "submodule").add("sha", commit));
            }
            return files == null || !files.containsKey(path)
                    ? notFound()
                    : json(200, entry.add("type", "file").add("size", files.get(path).length));
        }

        /** Lists the files and submodules. Those in folders are listed only with {@code recursive}. */
        private MockResponse.Builder tree(String ref) {
            if (repository.files(ref) == null) {
                return notFound();
            }
            Map<String, JsonObject> entries = new TreeMap<>();
            repository
                    .files(ref)
                    .forEach((path, bytes) -> entries.put(
                            path,
                            new JsonObject()
                                    .add("mode", "100644")
                                    .add("type", "blob")
                                    .add("size", bytes.length)));
            repository
                    .submodules(ref)
                    .forEach((path, commit) -> entries.put(
                            path,
                            new JsonObject()
                                    .add("mode", "160000")
                                    .add("type", "commit")
                                    .add("sha", commit)));
            entries.keySet()
                    .removeIf(path ->
                            path.contains("/") && parameter("recursive", "").isEmpty());
            JsonArray tree = new JsonArray();
            entries.forEach((path, entry) -> tree.add(entry.add("path", path)));
            return json(
                    200,
                    new JsonObject()
                            .add("sha", repository.resolve(ref))
                            .add("tree", tree)
                            .add("truncated", false));
        }

        private MockResponse.Builder asset(int id) {
            for (Repository.Release release : visible()) {
                for (Repository.Asset asset : release.assets) {
                    if (asset.id == id && request.getMethod().equals("DELETE")) {
                        release.assets.remove(asset);
                        return status(204);
                    } else if (asset.id == id) {
                        return accepts("octet-stream")
                                ? github.stored(asset.name, () -> asset.bytes)
                                : json(200, describe(release, asset));
                    }
                }
            }
            return notFound();
        }

        private MockResponse.Builder create() {
            String tag = body().getString("tag_name", "");
            if (tag.isEmpty() || repository.published(tag) != null) {
                return tag.isEmpty() ? error(422, "tag_name is missing") : alreadyExists("tag_name");
            }
            Repository.Release release = new Repository.Release(tag);
            repository.releases.add(release);
            return json(201, describe(edit(release)));
        }

        private MockResponse.Builder change(Repository.Release release) {
            return switch (request.getMethod()) {
                case "PATCH" -> one(edit(release));
                case "DELETE" -> status(repository.releases.remove(release) ? 204 : 404);
                case "POST" -> upload(release, parameter("name", "").replaceAll("[^\\w.+@-]", "."));
                default -> one(release);
            };
        }

        private Repository.Release edit(Repository.Release release) {
            JsonObject fields = body();
            if (fields.getString("make_latest", "").equals("false") && repository.latest() != null) {
                repository.markLatest(repository.latest().tag);
            }
            release.draft = fields.getBoolean("draft", release.draft);
            release.prerelease = fields.getBoolean("prerelease", release.prerelease);
            release.title = fields.getString("name", release.title);
            release.notes = fields.getString("body", release.notes);
            if (!release.draft && !repository.tags.containsKey(release.tag)) {
                repository.tag(release.tag, Objects.requireNonNullElse(repository.files("HEAD"), Map.of()));
            }
            return release;
        }

        private MockResponse.Builder upload(Repository.Release release, String name) {
            if (name.isEmpty() || request.getHeaders().get("Content-Type") == null) {
                return error(400, "A name and a Content-Type are required");
            }
            return release.find(name) != null
                    ? alreadyExists("name")
                    : json(
                            201,
                            describe(
                                    release,
                                    release.asset(name, request.getBody().toByteArray())
                                            .find(name)));
        }

        private JsonObject describe(Repository.Release release) {
            JsonArray assets = new JsonArray();
            release.assetsByName().forEach(asset -> assets.add(describe(release, asset)));
            String made =
                    Instant.ofEpochSecond(1_500_000_000L + release.id * 60L).toString();
            return new JsonObject()
                    .add("id", release.id)
                    .add("url", apiBase + "/releases/" + release.id)
                    .add("html_url", webBase + "/releases/tag/" + Urls.encodePath(release.tag))
                    .add(
                            "upload_url",
                            github.api.url() + "/uploads/repos/" + repository.name + "/releases/" + release.id
                                    + "/assets{?name,label}")
                    .add("tag_name", release.tag)
                    .add("target_commitish", repository.defaultBranch())
                    .add("name", release.title)
                    .add("body", release.notes)
                    .add("draft", release.draft)
                    .add("prerelease", release.prerelease)
                    .add("created_at", made)
                    .add("published_at", release.draft ? null : made)
                    .add("zipball_url", release.draft ? null : apiBase + "/zipball/" + Urls.encodePath(release.tag))
                    .add("assets", assets);
        }

        private JsonObject describe(Repository.Release release, Repository.Asset asset) {
            return new JsonObject()
                    .add("id", asset.id)
                    .add("name", asset.name)
                    .add("state", asset.state)
                    .add("size", asset.bytes.length)
                    .add("digest", asset.digest)
                    .add("url", apiBase + "/releases/assets/" + asset.id)
                    .add(
                            "browser_download_url",
                            webBase + "/releases/download/" + Urls.encodePath(release.tag + "/" + asset.name));
        }

        private JsonObject describeTag(String tag) {
            return new JsonObject()
                    .add("name", tag)
                    .add("commit", new JsonObject().add("sha", repository.tags.get(tag)))
                    .add("zipball_url", apiBase + "/zipball/refs/tags/" + Urls.encodePath(tag));
        }

        private boolean accepts(String type) {
            return String.valueOf(request.getHeaders().get("Accept")).contains(type);
        }

        private String parameter(String name, String otherwise) {
            return Objects.requireNonNullElse(request.getUrl().queryParameter(name), otherwise);
        }

        private JsonObject body() {
            return Json.parse(request.getBody().utf8()).asObject();
        }
    }
}
