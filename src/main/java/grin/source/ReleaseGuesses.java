package grin.source;

import grin.model.Download;
import grin.model.Locked;
import grin.model.Options;
import grin.model.PackageName;
import grin.model.Version;
import grin.net.Urls;
import grin.source.Release.Standing;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Works out a repository's releases and their assets from GitHub's web site, for when the API's limit is used up. The
 * site tells less than the API, and the user is warned of whatever had to be guessed.
 */
final class ReleaseGuesses {
    private static final String LIMITED = "GitHub's request limit is used up, so ";
    private static final List<String> USUAL_EXTENSIONS = List.of(".zip.base64", ".zip", ".lua");

    private final GitHubApi api;
    private final GitHubSite site;
    private final SourceContext context;

    ReleaseGuesses(GitHubApi api, GitHubSite site, SourceContext context) {
        this.api = api;
        this.site = site;
        this.context = context;
    }

    /**
     * The tags that are not among the known releases, each with what it is taken for. A tag up to the author's latest
     * counts as a release. One above it may be a prerelease or unfinished, so it counts as a bare tag.
     */
    Map<String, Standing> tagsBeside(PackageName name, List<Release> known) {
        GitRefs refs = site.refs(name);
        Set<String> tags =
                new LinkedHashSet<>(refs == null ? Set.of() : refs.tags().keySet());
        String latest = refs != null && tags.isEmpty() ? "" : site.latestTag(name);
        if (latest != null && !latest.isEmpty()) {
            tags.add(latest);
        }
        if (refs == null && tags.isEmpty() && known.isEmpty()) {
            throw api.rateLimitError();
        }
        known.forEach(release -> tags.remove(release.version().tag()));
        Map<String, Standing> guessed = new LinkedHashMap<>();
        for (String tag : tags) {
            guessed.put(tag, latest == null || isUpTo(tag, latest) ? Standing.RELEASE : Standing.TAG);
        }
        if (!guessed.isEmpty()) {
            context.warnOnce(
                    LIMITED + "Grin goes by the tags of " + name + ", and cannot tell which are full releases.");
        }
        return guessed;
    }

    private static boolean isUpTo(String tag, String latestTag) {
        Version version = new Version(tag);
        Version latest = new Version(latestTag);
        boolean isComparable = version.isNumbered() && version.isDate() == latest.isDate();
        return version.equals(latest) || (isComparable && version.compareTo(latest) < 0);
    }

    /** The names of a tag's assets: those that the site lists, or else those of the usual names that it serves. */
    List<String> assets(PackageName name, String tag, Options options, @Nullable Locked installed) {
        List<String> found = new ArrayList<>(site.listedAssets(name, tag));
        if (!found.isEmpty()) {
            return found;
        }
        String wanted = options.asset();
        boolean isGlob = wanted != null && (wanted.contains("*") || wanted.contains("?"));
        String expected = wanted != null && !isGlob ? wanted : nameAfter(installed, tag);
        if (expected != null && site.hasAsset(name, tag, expected)) {
            return List.of(expected);
        }
        for (String extension : wanted == null ? USUAL_EXTENSIONS : List.<String>of()) {
            if (site.hasAsset(name, tag, name.repo() + extension)) {
                return List.of(name.repo() + extension);
            }
        }
        if (isGlob) {
            throw api.rateLimitError();
        } else if (wanted == null) {
            context.warnOnce(LIMITED + "Grin takes the sources of " + name + " " + tag
                    + ", which may have an asset under an unusual name. Name it with --asset, or upgrade later.");
        }
        return found;
    }

    /** What the installed version's asset would be called in another release: app-1.3.zip after app-1.2.zip. */
    private static @Nullable String nameAfter(@Nullable Locked installed, String tag) {
        Download download = installed == null ? null : installed.download();
        String url = download == null ? null : download.url();
        if (installed == null || url == null || !url.contains("/releases/download/")) {
            return null;
        }
        return Urls.fileName(url).replace(fromFirstDigit(installed.version().tag()), fromFirstDigit(tag));
    }

    private static String fromFirstDigit(String tag) {
        return tag.replaceFirst("^\\D+(?=\\d)", "");
    }
}
