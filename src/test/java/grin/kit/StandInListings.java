package grin.kit;

import static grin.kit.WebServer.movedTo;
import static grin.kit.WebServer.ok;
import static grin.kit.WebServer.status;
import static java.nio.charset.StandardCharsets.UTF_8;

import grin.net.Urls;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import mockwebserver3.MockResponse;
import mockwebserver3.RecordedRequest;

/**
 * What the web site of the {@link StandInGitHub} tells about a repository outside the API's limit: Git's refs in both
 * versions of its protocol, the latest release and its files, and the names of a release's assets.
 */
final class StandInListings {
    private static final Pattern PATH = Pattern.compile(
            "/([^/]+/[^/]+?|\\w+)(\\.git/info/refs|\\.git/git-upload-pack|/releases/expanded_assets/(.+)"
                    + "|/releases/latest(?:/download/([^/]+))?)");

    private final StandInGitHub github;
    private final RecordedRequest request;

    StandInListings(StandInGitHub github, RecordedRequest request) {
        this.github = github;
        this.request = request;
    }

    /** Returns null if the request is for something else. */
    MockResponse.Builder answer() {
        Matcher path = PATH.matcher(WebServer.path(request));
        if (!path.matches()) {
            return null;
        }
        String name = path.group(1);
        boolean isGit = path.group(2).startsWith(".git");
        if (isGit && github.gists.containsKey(name)) {
            return advertise(Map.of("HEAD", StandInGitHub.revisionOf(github.gists.get(name))));
        }
        Repository repository = github.repositories.get(name.toLowerCase(Locale.ROOT));
        if (repository == null || repository.isPrivate) {
            return status(isGit ? 401 : 404);
        }
        String site = github.web.url() + "/" + repository.name;
        if (!name.equalsIgnoreCase(repository.name)) {
            return movedTo(301, site + request.getTarget().substring(1 + name.length()));
        }
        if (isGit) {
            return advertise(refsOf(repository));
        }
        if (path.group(3) != null) {
            return assetList(repository, repository.published(path.group(3)));
        }
        Repository.Release latest = repository.latest();
        if (path.group(4) != null) {
            return latest == null
                    ? status(404)
                    : movedTo(302, site + "/releases/download/" + Urls.encodePath(latest.tag + "/" + path.group(4)));
        }
        return movedTo(302, site + "/releases" + (latest == null ? "" : "/tag/" + Urls.encodePath(latest.tag)));
    }

    private MockResponse.Builder assetList(Repository repository, Repository.Release release) {
        if (release == null || !github.listsAssetsOnTheWeb) {
            return status(404);
        }
        StringBuilder page = new StringBuilder("<ul>");
        for (Repository.Asset asset : release.assetsByName()) {
            if (asset.state.equals("uploaded")) {
                page.append("<li><a href=\"/" + repository.name + "/releases/download/"
                        + Urls.encodePath(release.tag + "/" + asset.name) + "\" rel=\"nofollow\">Asset</a></li>");
            }
        }
        return ok(page + "</ul>").setHeader("Content-Type", "text/html; charset=utf-8");
    }

    private static Map<String, String> refsOf(Repository repository) {
        Map<String, String> refs = new LinkedHashMap<>();
        if (repository.resolve("HEAD") != null) {
            refs.put("HEAD", repository.resolve("HEAD"));
        }
        repository.branches.forEach((branch, commit) -> refs.put("refs/heads/" + branch, commit));
        repository.tags.forEach((tag, commit) -> refs.put("refs/tags/" + tag, commit));
        return refs;
    }

    private MockResponse.Builder advertise(Map<String, String> refs) {
        boolean isVersion2 = request.getMethod().equals("POST");
        StringBuilder lines = new StringBuilder(isVersion2 ? "" : packet("# service=git-upload-pack") + "0000");
        String capabilities = isVersion2 ? "" : "\0side-band";
        for (Map.Entry<String, String> ref : refs.entrySet()) {
            lines.append(packet(ref.getValue() + " " + ref.getKey() + capabilities));
            capabilities = "";
        }
        return ok(lines + "0000")
                .setHeader(
                        "Content-Type", "application/x-git-upload-pack-" + (isVersion2 ? "result" : "advertisement"));
    }

    private static String packet(String line) {
        return "%04x%s\n".formatted(line.getBytes(UTF_8).length + 5, line);
    }
}
