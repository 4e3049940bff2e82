package grin.source;

import grin.archive.Format;
import grin.model.Download;
import grin.model.GrinException;
import grin.model.PackageName;
import grin.net.Origin;
import grin.net.Progress;
import grin.net.Request;
import grin.net.Response;
import grin.net.Urls;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * Where GitHub keeps files. Each has a web address, which costs nothing of the request limit, and one in the API, which
 * takes the token and so also works for a private repository.
 */
final class GitHubFiles {
    private final GitHubApi api;
    private final String web;
    private final Network network;
    private final Set<String> listed = ConcurrentHashMap.newKeySet();

    GitHubFiles(GitHubApi api, String web, Network network) {
        this.api = api;
        this.web = web;
        this.network = network;
    }

    /** The source archive of a commit or, where that is not known, of a tag. */
    Download archive(PackageName name, String tag, @Nullable String commit) {
        String ref = Urls.encodePath(commit != null ? commit : tag);
        return new Download(
                Download.Kind.SOURCE,
                web + "/" + name + "/archive/" + (commit != null ? "" : "refs/tags/") + ref + ".zip",
                api.base + "/repos/" + name + "/zipball/" + ref,
                null,
                commit,
                null);
    }

    Download single(PackageName name, String commit, String file) {
        String path = Urls.encodePath(file);
        String raw = web.equals("https://github.com")
                ? "https://raw.githubusercontent.com/" + name
                : web + "/" + name + "/raw";
        return new Download(
                Format.namesArchive(file) ? Download.Kind.ASSET : Download.Kind.FILE,
                raw + "/" + commit + "/" + path,
                api.base + "/repos/" + name + "/contents/" + path + "?ref=" + commit,
                Urls.fileName(path),
                commit,
                null);
    }

    /** Notes an address that the configured API gave, which is as good as configured. */
    @Nullable
    String listed(@Nullable String url) {
        if (url != null) {
            listed.add(url);
        }
        return url;
    }

    /** A request without the token. Addresses in a lock are trusted only on GitHub's own origins. */
    Request request(String url) {
        return Request.get(url)
                .trusted(listed.contains(url)
                        || api.serves(url)
                        || Objects.equals(Origin.parse(url), Origin.parse(web)));
    }

    void save(Order order, Path file, Progress progress) {
        String apiUrl = order.download().apiUrl();
        boolean hasApiUrl = apiUrl != null && isFileInApi(apiUrl);
        Response response = null;
        if (order.download().url() != null || !hasApiUrl) {
            response = network.http.download(request(order.url()), file, progress);
        }
        if (apiUrl != null && hasApiUrl && (response == null || isHidden(response))) {
            Download download = order.download();
            String accept = download.kind() == Download.Kind.SOURCE
                    ? "*/*"
                    : download.commit() != null ? "application/vnd.github.raw+json" : "application/octet-stream";
            response = network.http.download(api.request(apiUrl, accept), file, progress);
        }
        Objects.requireNonNull(response);
        if (response.status() == 404) {
            throw new GrinException(
                    GrinException.Kind.NOT_FOUND,
                    order.label() + " was not found. It may have been deleted, or the repository may be private: "
                            + (network.http.hasToken()
                                    ? "check that the token may read it."
                                    : "if so, set GITHUB_TOKEN."));
        }
        if (api.serves(response.url())) {
            api.check(response);
        }
        response.orFail(order.label());
    }

    /** A private repository's files answer 404, or on Enterprise Server with the page for signing in. */
    private boolean isHidden(Response response) {
        return response.status() == 404
                || (network.http.hasToken()
                        && response.redirected()
                        && response.url().contains("/login"));
    }

    /** Programs can rewrite a computer's lock, so the token is not lent to just any address of the API. */
    private boolean isFileInApi(String url) {
        String path = url.toLowerCase(Locale.ROOT).replace("%2e", ".").replace('\\', '/');
        return api.serves(url)
                && !path.contains("/..")
                && path.matches("[!-~]*/repos/[^/]+/[^/]+/(releases/assets|zipball|tarball|contents)/[!-~]+")
                && url.regionMatches(true, 0, api.base + "/repos/", 0, api.base.length() + 7);
    }
}
