package grin.source;

import grin.model.GrinException;
import grin.model.PackageName;
import grin.net.Origin;
import grin.net.Response;
import grin.net.Urls;
import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Asks GitHub's web site what it tells about a public repository: its refs, its latest release, and a release's assets.
 * These requests carry no token and do not count against the API's limit. None is made twice in a command.
 */
final class GitHubSite {
    private static final int MOST_RENAMES = 3;
    private static final String TAG_PAGE = "/releases/tag/";

    private final String web;
    private final GitHubDownloads downloads;
    private final SourceContext context;
    private final Memo<Optional<GitRefs>> refs = new Memo<>();
    private final Memo<Optional<String>> latestTags = new Memo<>();
    private final Memo<Response> responses = new Memo<>();

    GitHubSite(String web, GitHubDownloads downloads, SourceContext context) {
        this.web = web;
        this.downloads = downloads;
        this.context = context;
    }

    /** Returns null if the site will not list them, as for a private repository. */
    @Nullable
    GitRefs refs(PackageName repository) {
        String url = web + "/" + repository + ".git";
        return refs.get(repository, () -> Optional.ofNullable(GitRefs.fetch(url, downloads::request, context)))
                .orElse(null);
    }

    /** The name that the repository's refs were found under, or null if they were not. */
    @Nullable
    PackageName currentName(PackageName repository) {
        GitRefs found = refs(repository);
        if (found == null) {
            return null;
        }
        Matcher name = Pattern.compile("([^/]+/[^/]+)\\.git/").matcher(found.url());
        return name.find() ? PackageName.tryParse(name.group(1)) : null;
    }

    /** The tag of the release that the author marked latest; empty if there is no full release, and null if unknown. */
    @Nullable
    String latestTag(PackageName repository) {
        return latestTags
                .get(repository, () -> Optional.ofNullable(readLatestTag(repository)))
                .orElse(null);
    }

    private @Nullable String readLatestTag(PackageName repository) {
        try {
            String location = Objects.requireNonNullElse(
                    ask(repository, "/releases/latest").header("Location"), "");
            int start = location.indexOf(TAG_PAGE);
            if (start >= 0) {
                return decode(location.substring(start + TAG_PAGE.length()));
            }
            return location.endsWith("/releases") ? "" : null;
        } catch (GrinException unreachable) {
            return null;
        }
    }

    /** The names on the release's list of assets. That page is undocumented, so finding none proves nothing. */
    List<String> listedAssets(PackageName repository, String tag) {
        Response page = ask(repository, "/releases/expanded_assets/" + Urls.encodePath(tag));
        Matcher link = Pattern.compile("/releases/download/[^\"]+/([^\"/]+)\"").matcher(page.ok() ? page.text() : "");
        List<String> names = new ArrayList<>();
        while (link.find()) {
            names.add(decode(link.group(1)));
        }
        return names.stream().distinct().toList();
    }

    /** Whether the release has an asset of exactly this name. It fails if the site does not say either way. */
    boolean hasAsset(PackageName repository, String tag, String asset) {
        Response response = ask(repository, assetPath(tag, asset));
        if (response.status() >= 400 && response.status() != 404) {
            response.orFail(response.url());
        }
        return response.status() != 404;
    }

    String assetUrl(PackageName repository, String tag, String asset) {
        return web + "/" + repository + assetPath(tag, asset);
    }

    private static String assetPath(String tag, String asset) {
        return "/releases/download/" + Urls.encodePath(tag + "/" + asset);
    }

    /** Requests a page of a repository. The only redirect that it follows is that of a renamed repository. */
    private Response ask(PackageName repository, String path) {
        return responses.get(repository.toString().toLowerCase(Locale.ROOT) + path, () -> {
            Response response = context.http.sendOnce(downloads.request(web + "/" + repository + path));
            for (int hop = 0; hop < MOST_RENAMES && response.status() == 301; hop++) {
                String location = Objects.requireNonNullElse(response.header("Location"), "");
                if (!Objects.equals(Origin.parse(location), Origin.parse(web))) {
                    break;
                }
                response = context.http.sendOnce(downloads.request(location));
            }
            return response;
        });
    }

    private static String decode(String part) {
        try {
            return URLDecoder.decode(part.replace("+", "%2B"), StandardCharsets.UTF_8);
        } catch (IllegalArgumentException notEncoded) {
            return part;
        }
    }
}
