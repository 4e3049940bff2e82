package grin.author;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.eclipsesource.json.JsonObject;
import com.eclipsesource.json.JsonValue;
import grin.core.Config;
import grin.core.Grin;
import grin.core.Setting;
import grin.model.Fields;
import grin.model.GrinException;
import grin.model.Json;
import grin.model.PackageName;
import grin.net.AddressPolicy;
import grin.net.Http;
import grin.net.Request;
import grin.net.Response;
import grin.net.Urls;
import grin.source.Sources;
import java.util.ArrayList;
import java.util.List;

/**
 * The GitHub client for publishing. It calls the configured API with the user's token, and can also download without
 * the token, to see what a player would get. An error response becomes a message that says what to do.
 */
final class GitHubReleaseClient implements AutoCloseable {
    private static final int PAGE_SIZE = 100;
    private static final int MAX_PAGES = 10;

    private final Config config;
    private final String api;
    private final String web;
    private final Http http;

    GitHubReleaseClient(Grin grin) {
        config = grin.config();
        api = Urls.trimSlashes(config.text(Setting.GITHUB_API));
        web = Sources.cachingIn(config.home().cache())
                .gitHubApi(api)
                .gitHubWeb(config.text(Setting.GITHUB_WEB))
                .web();
        http = Http.builder()
                .policy(AddressPolicy.PUBLIC_ONLY.allowing(grin.allowedHosts()))
                .environment(config.environment())
                .offline(grin.isOffline())
                .limits(config.limits())
                .token(config.text(Setting.GITHUB_TOKEN), api)
                .build();
    }

    boolean hasToken() {
        return http.hasToken();
    }

    String repositoryUrl(PackageName repository) {
        return web + "/" + repository;
    }

    String downloadUrl(PackageName repository, String tag, String asset) {
        return repositoryUrl(repository) + "/releases/download/" + Urls.encodePath(tag) + "/" + asset;
    }

    /** Downloads an address without the token, as a player would. */
    Response getWithoutToken(String url) {
        return http.send(Request.get(url).trusted(url.startsWith(web + "/")));
    }

    /** Returns what GitHub calls the repository now, which differs if it was renamed. */
    PackageName currentName(PackageName repository) {
        Fields described = Fields.of(call(repository, request("GET", repository, "")), "GitHub's answer");
        return PackageName.parse(described.required("full_name"));
    }

    boolean has(PackageName repository, String path) {
        return send(request("GET", repository, path)).ok();
    }

    /** Returns the items of a paginated list, up to {@link #MAX_PAGES} pages. */
    List<Fields> list(PackageName repository, String path) {
        List<Fields> items = new ArrayList<>();
        for (int page = 1; page <= MAX_PAGES && items.size() == (page - 1) * PAGE_SIZE; page++) {
            JsonValue body =
                    call(repository, request("GET", repository, path + "?per_page=" + PAGE_SIZE + "&page=" + page));
            for (JsonValue item : new Fields(new JsonObject().set("items", body)).items("items")) {
                items.add(Fields.of(item, "GitHub's answer"));
            }
        }
        return items;
    }

    Fields sendJson(String method, PackageName repository, String path, JsonObject body) {
        Request request = request(method, repository, path)
                .header("Content-Type", "application/json")
                .body(body.toString().getBytes(UTF_8));
        return Fields.of(call(repository, request), "GitHub's answer");
    }

    void delete(PackageName repository, String path) {
        call(repository, request("DELETE", repository, path));
    }

    void upload(PackageName repository, Fields release, ReleaseAsset asset) {
        String url = release.required("upload_url").replaceFirst("\\{.*", "") + "?name=" + Urls.encode(asset.name);
        String type = asset.name.endsWith(".zip") ? "application/zip" : "text/plain";
        call(repository, Request.of("POST", url).header("Content-Type", type).body(asset.bytes));
    }

    private Request request(String method, PackageName repository, String path) {
        return Request.of(method, api + "/repos/" + repository + path);
    }

    private Response send(Request request) {
        return http.send(request.header("Accept", "application/vnd.github+json")
                .withToken()
                .trusted(true));
    }

    private JsonValue call(PackageName repository, Request request) {
        Response response = send(request);
        if (!response.ok()) {
            throw failure(repository, request, response);
        }
        return response.body().length == 0
                ? new JsonObject()
                : Json.parse(response.body(), "GitHub's answer", config.limits());
    }

    private GrinException failure(PackageName repository, Request request, Response response) {
        String summary = "GitHub answered " + response.status() + reason(response) + ". ";
        if (response.isRateLimit(this::reason)) {
            return new GrinException(
                    GrinException.Kind.RATE_LIMITED, summary + "Its request limit is used up for now.");
        }
        if (response.status() == 404 && request.method().equals("GET")) {
            return new GrinException(
                    GrinException.Kind.NOT_FOUND,
                    "GitHub has no repository " + repository + " that the token can see. Create it and push to it, or"
                            + " correct \"name\" in grin.json.");
        }
        String advice =
                switch (response.status()) {
                    case 401 -> "Check GITHUB_TOKEN: it may have expired.";
                    case 403, 404 -> "The token needs permission to write the contents of " + repository + ".";
                    case 422 -> "Check the tag, and that the repository has a commit.";
                    default -> "Try again later.";
                };
        return new GrinException(GrinException.Kind.NETWORK, summary + advice);
    }

    private String reason(Response response) {
        try {
            Fields error = Fields.of(Json.parse(response.body(), "", config.limits()), "");
            return " (" + error.required("message") + ")";
        } catch (GrinException notJson) {
            return "";
        }
    }

    @Override
    public void close() {
        http.close();
    }
}
