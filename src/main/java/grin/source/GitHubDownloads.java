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
 * Builds the addresses of files on GitHub, and downloads them. A file has a web address, which does not count against
 * the rate limit and is tried first, and an API address, which accepts the token and so works for a private repository.
 * The token is sent only to API addresses that serve a repository's files.
 */
final class GitHubDownloads {
    private final GitHubApi api;
    private final String web;
    private final SourceContext context;
    private final Set<String> trustedUrls = ConcurrentHashMap.newKeySet();

    GitHubDownloads(GitHubApi api, String web, SourceContext context) {
        this.api = api;
        this.web = web;
        this.context = context;
    }

    /** Describes the source archive of a commit, or of the tag if the commit is not known. */
    Download sourceArchive(PackageName name, String tag, @Nullable String commit) {
        String ref = Urls.encodePath(commit != null ? commit : tag);
        return new Download(
                Download.Kind.SOURCE,
                web + "/" + name + "/archive/" + (commit != null ? "" : "refs/tags/") + ref + ".zip",
                api.base + "/repos/" + name + "/zipball/" + ref,
                null,
                commit,
                null);
    }

    Download singleFile(PackageName name, String commit, String file) {
        String path = Urls.encodePath(file);
        String raw = web.equals("https://github.com")
                ? "https://raw.githubusercontent.com/" + name
                : web + "/" + name + "/raw";
        return new Download(
                Format.hasArchiveExtension(file) ? Download.Kind.ASSET : Download.Kind.FILE,
                raw + "/" + commit + "/" + path,
                api.base + "/repos/" + name + "/contents/" + path + "?ref=" + commit,
                Urls.fileName(path),
                commit,
                null);
    }

    /** Trusts an address that the configured API returned as if the user had configured it, and returns it. */
    @Nullable
    String trust(@Nullable String url) {
        if (url != null) {
            trustedUrls.add(url);
        }
        return url;
    }

    /**
     * Builds a request without the token. An address that comes only from a lock may be private only if it is on the
     * configured GitHub's own origins.
     */
    Request request(String url) {
        return Request.get(url)
                .trusted(trustedUrls.contains(url)
                        || api.serves(url)
                        || Objects.equals(Origin.parse(url), Origin.parse(web)));
    }

    void save(FetchRequest request, Path file, Progress progress) {
        String apiUrl = request.download().apiUrl();
        boolean hasApiUrl = apiUrl != null && isRepositoryFileUrl(apiUrl);
        Response response = null;
        if (request.download().url() != null || !hasApiUrl) {
            response = context.http.download(request(request.url()), file, progress);
        }
        if (apiUrl != null && hasApiUrl && (response == null || mayBePrivate(response))) {
            Download download = request.download();
            String accept = download.kind() == Download.Kind.SOURCE
                    ? "*/*"
                    : download.commit() != null ? "application/vnd.github.raw+json" : "application/octet-stream";
            response = context.http.download(api.request(apiUrl, accept), file, progress);
            if (response.ok()) {
                context.repositories.recordDownload(download, file);
            }
        }
        Objects.requireNonNull(response);
        if (response.status() == 404) {
            throw new GrinException(
                    GrinException.Kind.NOT_FOUND,
                    request.label() + " was not found. It may have been deleted, or the repository may be private: "
                            + (context.http.hasToken()
                                    ? "check that the token may read it."
                                    : "if so, set GITHUB_TOKEN."));
        }
        if (api.serves(response.url())) {
            api.requireSuccess(response);
        }
        response.orFail(request.label());
    }

    /** Whether the response is what a private repository gives: a 404, or Enterprise Server's sign-in page. */
    private boolean mayBePrivate(Response response) {
        return response.status() == 404
                || (context.http.hasToken()
                        && response.redirected()
                        && response.url().contains("/login"));
    }

    /**
     * Whether an address is one of the API's file downloads. Any program on a computer can rewrite its lock, so the
     * token must not be sent to whatever other API address a lock names.
     */
    private boolean isRepositoryFileUrl(String url) {
        String path = url.toLowerCase(Locale.ROOT).replace("%2e", ".").replace('\\', '/');
        return api.serves(url)
                && !path.contains("/..")
                && url.regionMatches(true, 0, api.base, 0, api.base.length())
                && url.substring(api.base.length())
                        .matches("/repos/[\\w.-]+/[\\w.-]+/(releases/assets|zipball|tarball|contents)/[!-~]+");
    }
}
