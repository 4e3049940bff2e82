package grin.source;

import com.eclipsesource.json.Json;
import com.eclipsesource.json.JsonArray;
import com.eclipsesource.json.JsonObject;
import com.eclipsesource.json.JsonValue;
import grin.archive.Format;
import grin.model.Download;
import grin.model.Fields;
import grin.model.GrinException;
import grin.model.Locked;
import grin.model.Options;
import grin.model.PackageName;
import grin.model.Range;
import grin.model.Requirement;
import grin.model.Sha256;
import grin.model.Spec;
import grin.model.Text;
import grin.model.Version;
import grin.net.Response;
import grin.net.Urls;
import grin.source.Release.Standing;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The source for GitHub repositories. For {@code user/repo} it offers the releases, adds the tags if no release fits,
 * and falls back to the default branch if there are neither. A spec may instead name one ref, or one file at a ref. A
 * renamed repository is offered under its current name.
 *
 * <p>The list of releases is the one request to the API. Tags and branches come from Git's refs, and from the API only
 * if the site will not list them. Past the API's limit, {@link ReleaseGuesses} stands in for the list of releases.
 */
final class GitHubSource implements Source {
    private static final String HEAD = "HEAD";
    private static final String COMMIT_HASH = "application/vnd.github.sha";

    /** A repository's current name and its releases. If the list is {@code stale}, later releases may be missing. */
    private record Listed(PackageName name, List<Release> releases, boolean stale) {}

    private final GitHubApi api;
    private final GitHubDownloads gitHubDownloads;
    private final GitHubSite site;
    private final ReleaseGuesses guesses;
    private final PackageFetcher fetcher;
    private final Memo<Listed> releasesByRepository = new Memo<>();

    GitHubSource(
            GitHubApi api,
            GitHubDownloads gitHubDownloads,
            GitHubSite site,
            SourceContext context,
            PackageFetcher fetcher) {
        this.api = api;
        this.gitHubDownloads = gitHubDownloads;
        this.site = site;
        this.guesses = new ReleaseGuesses(api, site, context);
        this.fetcher = fetcher;
    }

    @Override
    public List<Release> list(Requirement requirement, Predicate<Version> wanted) {
        Spec spec = requirement.spec();
        if (spec.ref() != null) {
            return List.of(releaseAtRef(requirement, spec.ref(), Standing.ONLY));
        }
        Listed listed = listedOrNothing(spec.repository());
        PackageName name = listed.name();
        List<Release> found = new ArrayList<>(listed.releases());
        if (listed.stale()) {
            addGuesses(name, found);
        } else if (Release.best(found, wanted) == null) {
            addTags(name, found);
        }
        return found.isEmpty() && spec.range().isAny() ? List.of(defaultBranch(requirement, name)) : found;
    }

    private Listed listedOrNothing(PackageName requested) {
        try {
            return listed(requested);
        } catch (GrinException e) {
            if (e.kind() != GrinException.Kind.RATE_LIMITED) {
                throw e;
            }
            return new Listed(Objects.requireNonNullElse(site.currentName(requested), requested), List.of(), true);
        }
    }

    @Override
    public Fetched fetch(FetchRequest request) {
        return fetcher.fetch(request, (file, progress) -> gitHubDownloads.save(request, file, progress));
    }

    List<Release> releases(PackageName requested) {
        return listed(requested).releases();
    }

    private Listed listed(PackageName requested) {
        return releasesByRepository.get(requested.toString(), () -> readReleases(requested));
    }

    private Listed readReleases(PackageName requested) {
        GitHubApi.Listing listing = api.list("/repos/" + requested + "/releases", GitHubSource::shortenRelease);
        PackageName name = currentName(requested, listing);
        List<Release> releases = new ArrayList<>();
        for (Fields release : listing.items()) {
            String tag = release.text("tag_name");
            if (tag != null && !Json.TRUE.equals(release.value("draft"))) {
                releases.add(release(
                        name,
                        tag,
                        Json.TRUE.equals(release.value("prerelease")) ? Standing.PRERELEASE : Standing.RELEASE,
                        new Release.Details(
                                text(release, "name"),
                                text(release, "published_at"),
                                text(release, "target_commitish")),
                        (options, installed) -> chooseDownload(name, tag, assetsOf(release), options)));
            }
        }
        return new Listed(name, List.copyOf(releases), listing.stale());
    }

    private Release release(
            PackageName name,
            String tag,
            Standing standing,
            Release.@Nullable Details details,
            BiFunction<Options, @Nullable Locked, Download> download) {
        Release.Lookups lookups = new Release.Lookups() {
            @Override
            public @Nullable String latestTag() {
                return site.latestTag(name);
            }

            @Override
            public Download download(Options options, @Nullable Locked installed) {
                return download.apply(options, installed);
            }
        };
        return new Release(
                name,
                new Version(tag),
                Spec.of(name),
                standing,
                details,
                options -> download.apply(options, null),
                lookups);
    }

    private void addTags(PackageName name, List<Release> found) {
        GitRefs refs = site.refs(name);
        Map<String, String> commits = refs != null ? refs.tags() : tagsFromApi(name);
        found.forEach(release -> commits.remove(release.version().tag()));
        commits.forEach((tag, commit) -> found.add(release(name, tag, Standing.TAG, null, (options, installed) -> {
            AssetChoice.choose(List.of(), name.repo(), tag, options);
            return gitHubDownloads.sourceArchive(name, tag, commit.isEmpty() ? null : commit);
        })));
    }

    private Map<String, String> tagsFromApi(PackageName name) {
        GitHubApi.Listing listing = api.list("/repos/" + name + "/tags", tag -> keepFields(tag, "name")
                .put("sha", tag.object("commit").text("sha")));
        Map<String, String> commits = new LinkedHashMap<>();
        for (Fields item : listing.items()) {
            if (item.text("name") != null) {
                commits.put(item.required("name"), text(item, "sha"));
            }
        }
        return commits;
    }

    private void addGuesses(PackageName name, List<Release> found) {
        guesses.tagsBeside(name, found)
                .forEach((tag, standing) -> found.add(release(name, tag, standing, null, (options, installed) -> {
                    Map<String, Fields> assets = new LinkedHashMap<>();
                    for (String asset : guesses.assets(name, tag, options, installed)) {
                        assets.put(
                                asset,
                                new Fields(new JsonObject())
                                        .put("browser_download_url", site.assetUrl(name, tag, asset)));
                    }
                    return chooseDownload(name, tag, assets, options);
                })));
    }

    private Release defaultBranch(Requirement requirement, PackageName name) {
        GitRefs refs = site.refs(name);
        String commit = refs == null ? null : refs.commitOf(HEAD);
        if (commit == null) {
            return releaseAtRef(requirement, HEAD, Standing.DEFAULT_BRANCH);
        }
        Download archive = gitHubDownloads.sourceArchive(name, HEAD, commit);
        return new Release(name, new Version(HEAD), Spec.of(name), Standing.DEFAULT_BRANCH, null, options -> archive);
    }

    private Release releaseAtRef(Requirement requirement, String ref, Standing standing) {
        Spec spec = requirement.spec();
        PackageName repository = spec.repository();
        String commit = ref.toLowerCase(Locale.ROOT);
        if (!GitSource.isCommitHash(ref)) {
            Fields resolved = resolveRef(repository, ref);
            commit = resolved.required("sha");
            repository =
                    currentName(repository, new GitHubApi.Listing(List.of(), resolved.value("moved") != null, false));
        }
        String file = spec.file();
        Spec source = new Spec(Spec.Kind.GITHUB, repository.toString(), Range.ANY, spec.ref(), file);
        Download download = file == null
                ? gitHubDownloads.sourceArchive(repository, ref, commit)
                : gitHubDownloads.singleFile(repository, commit, file);
        PackageName name = file == null
                ? repository
                : Objects.requireNonNullElse(
                        requirement.options().name(),
                        PackageName.derive(
                                repository.user(), repository.repo() + "." + Format.stem(text(download.file()))));
        return new Release(name, new Version(ref), source, standing, null, options -> download);
    }

    private Fields resolveRef(PackageName repository, String ref) {
        String url = api.base + "/repos/" + repository + "/commits/" + Urls.encodePath(ref);
        Function<Response, Fields> reader =
                response -> new Fields(new JsonObject()).put("sha", commitIn(response, repository, ref));
        try {
            return api.getCurrent(url, COMMIT_HASH, reader);
        } catch (GrinException e) {
            if (e.kind() != GrinException.Kind.RATE_LIMITED) {
                throw e;
            }
        }
        GitRefs refs = site.refs(repository);
        String commit = refs == null ? null : refs.commitOf(ref);
        if (commit != null) {
            boolean moved = !repository.equals(Objects.requireNonNullElse(site.currentName(repository), repository));
            return new Fields(new JsonObject()).put("sha", commit).put("moved", moved ? "yes" : null);
        }
        // Only the API knows an abbreviated hash.
        if (refs != null && !ref.matches("\\p{XDigit}{4,}")) {
            throw new GrinException(GrinException.Kind.NOT_FOUND, "there is no branch or tag \"" + ref + "\".");
        }
        return api.get(url, COMMIT_HASH, reader);
    }

    private String commitIn(Response response, PackageName repository, String ref) {
        if (response.status() == 409) {
            throw new GrinException(
                    GrinException.Kind.NOT_FOUND, "the repository is empty, so there is nothing to install.");
        }
        if (response.status() == 422 || response.status() == 404) {
            String defaultBranch = readRepository(repository).text("default_branch");
            if (ref.equals(HEAD) && defaultBranch != null && !defaultBranch.equals(HEAD)) {
                return resolveRef(repository, defaultBranch).required("sha");
            }
            throw new GrinException(
                    GrinException.Kind.NOT_FOUND,
                    "there is no branch, tag or commit \"" + ref + "\". The default branch is " + defaultBranch + ".");
        }
        String body = api.requireSuccess(response).text().strip();
        return GitSource.isCommitHash(body)
                ? body
                : Fields.of(api.json(response), "A commit").required("sha");
    }

    private Fields readRepository(PackageName repository) {
        return api.get(
                api.base + "/repos/" + repository,
                GitHubApi.JSON,
                response -> keepFields(Fields.of(api.json(response), "A repository"), "full_name", "default_branch"));
    }

    /** Returns the repository's current name. The addresses in a listing usually contain it, which saves a request. */
    private PackageName currentName(PackageName requested, GitHubApi.Listing listing) {
        for (Fields item : listing.items()) {
            for (PackageName name : new PackageName[] {
                nameBefore("/releases/tag/", text(item, "html_url")), nameBefore("/zipball/", text(item, "zipball_url"))
            }) {
                if (name != null && (listing.moved() || name.equals(requested))) {
                    return name;
                }
            }
        }
        if (!listing.moved()) {
            return requested;
        }
        PackageName onSite = site.currentName(requested);
        return onSite != null && !onSite.equals(requested)
                ? onSite
                : PackageName.parse(readRepository(requested).required("full_name"));
    }

    private static @Nullable PackageName nameBefore(String marker, String url) {
        List<String> parts = Text.split(url.substring(0, Math.max(url.lastIndexOf(marker), 0)), '/');
        int count = parts.size();
        return count < 4 || parts.get(count - 2).equals("repositories")
                ? null
                : PackageName.tryParse(parts.get(count - 2) + "/" + parts.get(count - 1));
    }

    private static Map<String, Fields> assetsOf(Fields release) {
        Map<String, Fields> assets = new LinkedHashMap<>();
        for (JsonValue item : release.items("assets")) {
            Fields asset = Fields.of(item, "An asset");
            assets.put(text(asset, "name"), asset);
        }
        return assets;
    }

    private Download chooseDownload(PackageName name, String tag, Map<String, Fields> assets, Options options) {
        String picked = AssetChoice.choose(List.copyOf(assets.keySet()), name.repo(), tag, options);
        Fields asset = assets.get(picked);
        if (picked == null || asset == null) {
            // A tag can be moved, so the sources are locked to its commit. That takes a request, which a release with
            // an archive is spared: its sources are only a last resort.
            GitRefs refs = assets.keySet().stream().anyMatch(Format::hasArchiveExtension) ? null : site.refs(name);
            return gitHubDownloads.sourceArchive(name, tag, refs == null ? null : refs.commitOf("refs/tags/" + tag));
        }
        String digest = text(asset, "digest");
        boolean archive = Format.hasArchiveExtension(picked);
        return new Download(
                archive ? Download.Kind.ASSET : Download.Kind.FILE,
                gitHubDownloads.trust(asset.text("browser_download_url")),
                asset.text("url"),
                archive ? null : picked,
                null,
                digest.startsWith("sha256:") ? Sha256.parse(digest) : null);
    }

    /** Reduces a release to the fields that Grin uses, and drops any asset whose upload failed. */
    private static Fields shortenRelease(Fields release) {
        JsonArray assets = new JsonArray();
        for (JsonValue item : release.items("assets")) {
            Fields asset = Fields.of(item, "An asset");
            if (asset.value("state") == null || text(asset, "state").equals("uploaded")) {
                assets.add(keepFields(asset, "name", "url", "browser_download_url", "digest")
                        .json());
            }
        }
        Fields kept = keepFields(
                release,
                "tag_name",
                "name",
                "draft",
                "prerelease",
                "published_at",
                "target_commitish",
                "html_url",
                "zipball_url");
        kept.json().add("assets", assets);
        return kept;
    }

    private static Fields keepFields(Fields all, String... names) {
        JsonObject kept = new JsonObject();
        for (String name : names) {
            JsonValue value = all.value(name);
            if (value != null) {
                kept.add(name, value);
            }
        }
        return new Fields(kept);
    }

    private static String text(Fields fields, String name) {
        return text(fields.text(name));
    }

    private static String text(@Nullable String text) {
        return text == null ? "" : text;
    }
}
