package grin.source;

import com.eclipsesource.json.Json;
import com.eclipsesource.json.JsonArray;
import com.eclipsesource.json.JsonObject;
import com.eclipsesource.json.JsonValue;
import grin.archive.Format;
import grin.model.Download;
import grin.model.Fields;
import grin.model.GrinException;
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
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The source for GitHub repositories. For {@code user/repo} it offers the releases, adds the tags if no release fits,
 * and falls back to the default branch if there are neither. A spec may instead name one ref, or one file at a ref. A
 * renamed repository is offered under its current name.
 */
final class GitHubSource implements Source {
    private static final String HEAD = "HEAD";

    private final GitHubApi api;
    private final GitHubDownloads gitHubDownloads;
    private final PackageFetcher fetcher;
    private final Memo<List<Release>> releasesByRepository = new Memo<>();

    GitHubSource(GitHubApi api, GitHubDownloads gitHubDownloads, PackageFetcher fetcher) {
        this.api = api;
        this.gitHubDownloads = gitHubDownloads;
        this.fetcher = fetcher;
    }

    @Override
    public List<Release> list(Requirement requirement, Predicate<Version> wanted) {
        Spec spec = requirement.spec();
        if (spec.ref() != null) {
            return List.of(releaseAtRef(requirement, spec.ref(), Standing.ONLY));
        }
        List<Release> found = new ArrayList<>(releases(spec.repository()));
        if (Release.best(found, wanted) == null) {
            addTags(spec.repository(), found);
        }
        return found.isEmpty() && spec.range().isAny()
                ? List.of(releaseAtRef(requirement, HEAD, Standing.DEFAULT_BRANCH))
                : found;
    }

    @Override
    public Fetched fetch(FetchRequest request) {
        return fetcher.fetch(request, (file, progress) -> gitHubDownloads.save(request, file, progress));
    }

    List<Release> releases(PackageName requested) {
        return releasesByRepository.get(requested.toString(), () -> List.copyOf(readReleases(requested)));
    }

    private List<Release> readReleases(PackageName requested) {
        GitHubApi.Listing listing = api.list("/repos/" + requested + "/releases", GitHubSource::shortenRelease);
        PackageName name = currentName(requested, listing);
        List<Release> releases = new ArrayList<>();
        for (Fields release : listing.items()) {
            String tag = release.text("tag_name");
            if (tag != null && !Json.TRUE.equals(release.value("draft"))) {
                releases.add(new Release(
                        name,
                        new Version(tag),
                        Spec.of(name),
                        Json.TRUE.equals(release.value("prerelease")) ? Standing.PRERELEASE : Standing.RELEASE,
                        new Release.Details(
                                text(release, "name"),
                                text(release, "published_at"),
                                text(release, "target_commitish")),
                        options -> chooseDownload(name, tag, release, options)));
            }
        }
        return releases;
    }

    private void addTags(PackageName requested, List<Release> found) {
        GitHubApi.Listing listing =
                api.list("/repos/" + requested + "/tags", tag -> keepFields(tag, "name", "zipball_url")
                        .put("sha", tag.object("commit").text("sha")));
        PackageName name =
                found.isEmpty() ? currentName(requested, listing) : found.get(0).name();
        Set<String> released = new HashSet<>();
        for (Release release : found) {
            released.add(release.version().tag());
        }
        for (Fields item : listing.items()) {
            String tag = item.text("name");
            if (tag != null && released.add(tag)) {
                Download archive = gitHubDownloads.sourceArchive(name, tag, item.text("sha"));
                found.add(new Release(name, new Version(tag), Spec.of(name), Standing.TAG, null, options -> {
                    AssetChoice.choose(List.of(), name.repo(), tag, options);
                    return archive;
                }));
            }
        }
    }

    private Release releaseAtRef(Requirement requirement, String ref, Standing standing) {
        Spec spec = requirement.spec();
        PackageName repository = spec.repository();
        String commit = ref.toLowerCase(Locale.ROOT);
        if (!GitSource.isCommitHash(ref)) {
            Fields resolved = resolveRef(repository, ref);
            commit = resolved.required("sha");
            repository = currentName(repository, new GitHubApi.Listing(List.of(), resolved.value("moved") != null));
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
        return api.get(url, "application/vnd.github.sha", response -> new Fields(new JsonObject())
                .put("sha", commitIn(response, repository, ref)));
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
        return listing.moved() ? PackageName.parse(readRepository(requested).required("full_name")) : requested;
    }

    private static @Nullable PackageName nameBefore(String marker, String url) {
        List<String> parts = Text.split(url.substring(0, Math.max(url.lastIndexOf(marker), 0)), '/');
        int count = parts.size();
        return count < 4 || parts.get(count - 2).equals("repositories")
                ? null
                : PackageName.tryParse(parts.get(count - 2) + "/" + parts.get(count - 1));
    }

    private Download chooseDownload(PackageName name, String tag, Fields release, Options options) {
        Map<String, Fields> assets = new LinkedHashMap<>();
        for (JsonValue item : release.items("assets")) {
            Fields asset = Fields.of(item, "An asset");
            assets.put(text(asset, "name"), asset);
        }
        String picked = AssetChoice.choose(List.copyOf(assets.keySet()), name.repo(), tag, options);
        Fields asset = assets.get(picked);
        if (picked == null || asset == null) {
            return gitHubDownloads.sourceArchive(name, tag, null);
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
