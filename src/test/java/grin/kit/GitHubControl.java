package grin.kit;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import com.eclipsesource.json.Json;
import com.eclipsesource.json.JsonObject;
import com.eclipsesource.json.JsonValue;
import grin.model.Sha256;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Lets Lua specs arrange the {@link StandInGitHub} over HTTP, so that they can run on any host. A request is a JSON
 * object whose texts hold one byte a character; {@code lua-api/spec/kit.lua} is the other end.
 */
public final class GitHubControl {
    private final StandInGitHub github;
    private volatile Runnable afterLimit = () -> {};

    /** Starts to answer at {@link #url}, on the origin whose requests no spec counts. */
    public GitHubControl(StandInGitHub github) {
        this.github = github;
        github.storage.on("/control", request -> {
            JsonObject call = Json.parse(request.getBody().utf8()).asObject();
            return WebServer.ok(answer(call.getString("do", ""), call));
        });
    }

    /** Sets what makes a client forget that the API was limited, since a spec cannot wait for the reset. */
    public GitHubControl afterLimit(Runnable forget) {
        afterLimit = forget;
        return this;
    }

    public String url() {
        return github.storage.url() + "/control";
    }

    private Object answer(String verb, JsonObject call) {
        String name = call.getString("name", "");
        String text = call.getString("text", "");
        Map<String, byte[]> files = files(call.get("files"));
        return switch (verb) {
            case "zip" -> Archives.zip(files);
            case "zipBase64" -> Archives.zipBase64(files);
            case "tarGz" -> Archives.tarGz(files);
            case "sha256" -> Sha256.of(text.getBytes(ISO_8859_1));
            case "serve" -> github.web.file(name, text.getBytes(ISO_8859_1));
            case "redirect" -> github.web.on(name, request -> WebServer.movedTo(call.getInt("code", 0), text));
            case "tag" -> github.repository(name).tag(text, files);
            case "branch" -> github.repository(name).branch(text, files);
            case "apiRequests" -> Integer.toString(github.apiRequests());
            case "requests" ->
                Integer.toString(github.apiRequests() + github.web.requests().size());
            case "gistAddress" -> github.api.url() + "/gists/" + name;
            case "posted" ->
                github.web.requests().stream()
                        .filter(request -> WebServer.path(request).equals(name))
                        .map(request -> request.getBody().utf8())
                        .collect(Collectors.joining(" "));
            case "strayTokens" ->
                Long.toString(Stream.of(github.web, github.storage)
                        .flatMap(server -> server.requests().stream())
                        .filter(request -> request.getHeaders().get("Authorization") != null)
                        .count());
            default -> {
                arrange(verb, call, name, text, files);
                yield "";
            }
        };
    }

    private void arrange(String verb, JsonObject call, String name, String text, Map<String, byte[]> files) {
        switch (verb) {
            case "reset" -> {
                github.repositories.clear();
                github.hasRefsAndPages = true;
                github.listsAssetsOnTheWeb = true;
                github.gistsHaveHistory = true;
                github.clockBehind = Duration.ZERO;
                endLimit();
                github.forgetRequests();
            }
            case "endLimit" -> endLimit();
            case "onlyApi" -> github.hasRefsAndPages = false;
            case "hideAssetLists" -> github.listsAssetsOnTheWeb = false;
            case "hideGistHistory" -> github.gistsHaveHistory = false;
            case "setClockBack" -> github.clockBehind = Duration.parse(name);
            case "markLatest" -> github.repository(name).markLatest(text);
            case "delete" -> github.repository(name).delete(text);
            case "release" -> release(call, name, text, files);
            case "private" -> github.repository(name).makePrivate();
            case "rename" -> github.rename(name, text);
            case "gist" -> github.gist(name, files);
            case "paste" -> github.paste(name, text);
            case "useUpLimit" -> github.requestsLeft(0);
            case "forgetRequests" -> github.forgetRequests();
            case "fail" ->
                (name.startsWith("/repos") ? github.api : github.web)
                        .fail(
                                name,
                                Stream.of(text.split(" ", -1))
                                        .map(GitHubControl::fault)
                                        .toArray(Fault[]::new));
            default -> throw new IllegalArgumentException(verb);
        }
    }

    private void endLimit() {
        github.requestsLeft(Integer.MAX_VALUE);
        afterLimit.run();
    }

    private void release(JsonObject call, String name, String tags, Map<String, byte[]> files) {
        for (String tag : tags.split(" ", -1)) {
            Repository.Release release = call.get("assets") == null
                    ? github.release(name, tag, files)
                    : github.repository(name).release(tag, files);
            files(call.get("assets")).forEach(release::asset);
            release.prerelease = call.getBoolean("prerelease", false);
            release.draft = call.getBoolean("draft", false);
            release.notes = call.getString("notes", "").repeat(call.getInt("notesRepeated", 1));
            if (call.get("digest") != null) {
                release.digest(
                        call.get("digest").isString() ? call.get("digest").asString() : null);
            }
        }
    }

    private static Fault fault(String word) {
        return switch (word) {
            case "cut" -> Fault.CUT;
            case "empty" -> Fault.NO_BYTES;
            case "html" -> Fault.HTML_PAGE;
            case "429" -> Fault.retryAfter(429, 1);
            case "secondary" -> Fault.retryAfter(403, 300);
            case "unexplained" -> usual -> WebServer.status(403).body("{\"message\": \"A secondary rate limit\"}");
            default -> Fault.status(Integer.parseInt(word));
        };
    }

    private static Map<String, byte[]> files(JsonValue byPath) {
        Map<String, byte[]> files = new LinkedHashMap<>();
        if (byPath != null && byPath.isObject()) {
            byPath.asObject().names().stream()
                    .sorted()
                    .forEach(path -> files.put(
                            path, byPath.asObject().getString(path, "").getBytes(ISO_8859_1)));
        }
        return files;
    }
}
