package grin.author;

import com.eclipsesource.json.JsonObject;
import com.eclipsesource.json.JsonValue;
import grin.core.Grin;
import grin.model.Fields;
import grin.model.FirstAssetName;
import grin.model.GrinException;
import grin.model.PackageName;
import grin.model.Version;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * Publishes a packed project as a GitHub release. The release stays a draft until every file is uploaded, so players
 * never see half of one. A draft from an earlier attempt is resumed, and a published version is never changed.
 */
@API(status = API.Status.INTERNAL)
public final class Publication {
    /**
     * The author's options for a release.
     *
     * @param tag null for the manifest's version
     * @param notes null for the manifest's description
     * @param installer whether to attach one
     * @param backport whether the version may be below one that the repository already has
     * @param skipExisting whether a version that is already published is passed over, instead of being an error
     */
    public record Request(
            @Nullable String tag,
            @Nullable String notes,
            boolean installer,
            boolean dryRun,
            boolean backport,
            boolean skipExisting) {
        public Request(@Nullable String tag, @Nullable String notes, boolean installer, boolean dryRun) {
            this(tag, notes, installer, dryRun, false, false);
        }
    }

    private final Pack pack;
    private final Grin grin;
    private final Request request;
    private final GitHubReleaseClient github;
    private final PackageName repository;
    private final Consumer<String> report;

    private Publication(Pack pack, Grin grin, Request request, GitHubReleaseClient github, Consumer<String> report)
            throws IOException {
        this.pack = pack;
        this.grin = grin;
        this.request = request;
        this.github = github;
        this.report = report;
        PackageName name = pack.workspace.repository();
        if (name == null) {
            throw GrinException.invalid(
                    "Grin cannot tell which repository to publish to. Set \"name\" in grin.json to user/repo.");
        }
        this.repository = name;
    }

    /** Publishes, telling {@code report} each step that is done, or in a dry run would be. */
    public static void run(Pack pack, Grin grin, Request request, Consumer<String> report) throws IOException {
        try (GitHubReleaseClient github = new GitHubReleaseClient(grin)) {
            new Publication(pack, grin, request, github, report).run();
        }
    }

    /** Returns the tags that mean this version: as it is written, then with the leading {@code v} added or removed. */
    static List<String> equivalentTags(String version) {
        return version.matches("v?\\d.*")
                ? List.of(version, version.startsWith("v") ? version.substring(1) : "v" + version)
                : List.of(version);
    }

    private void run() throws IOException {
        String wanted = wantedTag();
        String problem = PackLinter.localDependencyProblem(pack.manifest);
        if (problem != null) {
            throw GrinException.invalid(problem);
        }
        if (!github.hasToken()) {
            String missing = "Publishing needs a token. Make one at https://github.com/settings/tokens that may write"
                    + " the contents of " + repository + ", and set GITHUB_TOKEN to it.";
            if (!request.dryRun()) {
                throw new GrinException(GrinException.Kind.REFUSED, missing);
            }
            grin.listener().warning(missing);
        }
        Fields draft = findRelease(wanted);
        if (draft != null && !isDraft(draft)) {
            stopAtPublished(draft.required("tag_name"));
            return;
        }
        String commit = GitCheckout.commit(pack.workspace.folder());
        List<Fields> tags = github.list(repository, "/tags");
        boolean isBackport = checkOrder(wanted, tags);
        String existing = existingTag(wanted, commit, tags);
        String tag = existing != null ? existing : draft != null ? draft.required("tag_name") : wanted;
        List<ReleaseAsset> assets = assets(tag, draft);
        JsonObject fields = releaseFields(tag, draft, existing == null ? commit : null);
        if (isBackport) {
            fields.set("make_latest", "false");
        }
        if (request.dryRun()) {
            assets.forEach(asset -> report.accept("Would upload " + asset.name));
            report.accept("Would publish " + repository + " " + tag);
            return;
        }
        publish(draft, fields, assets);
        report.accept("Published " + repository + " " + tag + " at " + github.repositoryUrl(repository) + "/releases");
        report.accept("Players type: "
                + (request.installer()
                        ? "wget run " + github.downloadUrl(repository, tag, Installer.FILE)
                        : "grin-get install " + repository));
    }

    private String wantedTag() {
        String version = pack.manifest.version();
        String tag = request.tag() != null ? request.tag() : version;
        if (tag == null) {
            throw GrinException.invalid("grin.json has no \"version\". Add one, or give --tag TAG.");
        }
        if (version != null && !equivalentTags(version).contains(tag)) {
            throw GrinException.invalid(
                    "The tag is " + tag + ", and grin.json has the version " + version + ". Make them agree.");
        }
        if (!tag.matches("[^\\s\\p{Cntrl}~^:?*\\[\\\\]+")
                || tag.matches("[-./].*|.*(\\.\\.|//|@\\{).*|.*([./]|\\.lock)")) {
            throw GrinException.invalid("Git cannot have a tag called \"" + tag + "\". Use a version such as 1.2.0.");
        }
        return tag;
    }

    /** Returns the published release of this version, or else its draft, or null. */
    private @Nullable Fields findRelease(String tag) {
        Fields draft = null;
        for (Fields release : github.list(repository, "/releases")) {
            if (!equivalentTags(tag).contains(release.required("tag_name"))) {
                continue;
            }
            if (!isDraft(release)) {
                return release;
            }
            draft = release;
        }
        return draft;
    }

    private static boolean isDraft(Fields release) {
        return release.json().getBoolean("draft", false);
    }

    private void stopAtPublished(String tag) {
        if (!request.skipExisting()) {
            throw new GrinException(
                    GrinException.Kind.CONFLICT,
                    repository + " " + tag + " is already published, and players' locks hold its hash."
                            + " Raise \"version\" in grin.json, then publish again.");
        }
        report.accept(repository + " " + tag + " is already published, and stays as it is.");
    }

    /** Returns the files to attach. The first is the copy of the {@code .zip.base64} that GitHub will list first. */
    private List<ReleaseAsset> assets(String tag, @Nullable Fields draft) throws IOException {
        List<ReleaseAsset> assets = new ArrayList<>(pack.assets());
        ReleaseAsset base64 = assets.get(0);
        // Given several of these archives, Grin 2.0.0 needs one to be named after the repository.
        String afterRepository = github.currentName(repository).repo() + ".zip.base64";
        if (!afterRepository.equalsIgnoreCase(base64.name)) {
            assets.add(new ReleaseAsset(afterRepository, base64.bytes));
        }
        if (request.installer()) {
            assets.add(Installer.forRelease(pack, grin, repository, tag));
        }
        List<String> names = new ArrayList<>();
        assets.forEach(asset -> names.add(asset.name));
        assetsOf(draft).stream()
                .map(asset -> asset.required("name"))
                .filter(name -> !FirstAssetName.isCopyOf(name, base64.name))
                .forEach(names::add);
        String first = FirstAssetName.before(names, base64.name);
        if (!FirstAssetName.isFirst(first, names)) {
            grin.listener()
                    .warning("A file of the draft sorts before " + first + ", so the original Grin will take it for"
                            + " the package. Rename it on GitHub.");
        }
        assets.add(0, new ReleaseAsset(first, base64.bytes));
        return assets;
    }

    private static List<Fields> assetsOf(@Nullable Fields release) {
        List<Fields> assets = new ArrayList<>();
        for (JsonValue item : release == null ? List.<JsonValue>of() : release.items("assets")) {
            assets.add(Fields.of(item, "GitHub's answer"));
        }
        return assets;
    }

    /** Returns whether the version is below an existing one, which is an error unless the author said that it is meant. */
    private boolean checkOrder(String wanted, List<Fields> tags) {
        List<Version> versions =
                tags.stream().map(tag -> new Version(tag.required("name"))).toList();
        Version higher = VersionSequence.hiding(new Version(wanted), versions, repository.repo());
        if (higher != null && !request.backport()) {
            throw new GrinException(
                    GrinException.Kind.CONFLICT,
                    repository + " already has " + higher + ", so players would not get " + wanted
                            + ". Raise \"version\" in"
                            + " grin.json, or give --backport to publish a fix for an older version.");
        }
        return higher != null;
    }

    /** Returns the tag of this version that GitHub has, or null. It is an error if the tag is at another commit. */
    private @Nullable String existingTag(String wanted, @Nullable String commit, List<Fields> tags) {
        for (String spelling : request.tag() == null ? equivalentTags(wanted) : List.of(wanted)) {
            for (Fields tag : tags) {
                if (!spelling.equals(tag.text("name"))) {
                    continue;
                }
                if (commit != null && !commit.equals(tag.object("commit").text("sha"))) {
                    throw new GrinException(
                            GrinException.Kind.CONFLICT,
                            repository + " already has the tag " + spelling + ", at another commit than the one that is"
                                    + " checked out. Check that tag out, or raise \"version\" in grin.json.");
                }
                grin.listener().note("The tag " + spelling + " exists and has no release, so it gets this one.");
                return spelling;
            }
        }
        return null;
    }

    private JsonObject releaseFields(String tag, @Nullable Fields draft, @Nullable String commit) {
        Version version = new Version(tag);
        JsonObject fields = new JsonObject().set("tag_name", tag).set("prerelease", !version.isStable());
        if (draft == null) {
            fields.set("name", tag).set("body", Objects.requireNonNullElse(pack.manifest.description(), ""));
        }
        if (commit != null && github.has(repository, "/commits/" + commit)) {
            fields.set("target_commitish", commit);
        } else if (commit != null) {
            grin.listener()
                    .warning("The commit that is checked out is not on GitHub, so the tag " + tag
                            + " goes on the default branch. The release has your files either way.");
        }
        return new Fields(fields).put("body", request.notes()).json();
    }

    private void publish(@Nullable Fields found, JsonObject fields, List<ReleaseAsset> assets) throws IOException {
        if (found != null) {
            grin.listener().note("Going on with the draft of " + found.required("tag_name") + ".");
        }
        Fields draft = found != null
                ? found
                : github.sendJson("POST", repository, "/releases", new JsonObject(fields).set("draft", true));
        try {
            upload(draft, assets);
            github.sendJson("PATCH", repository, "/releases/" + draft.required("id"), fields.set("draft", false));
        } catch (GrinException e) {
            throw new GrinException(
                    e.kind(), e.getMessage() + "\nThe release is still a draft. Run grin publish again to go on.", e);
        }
    }

    /** Uploads the assets that the draft lacks, after deleting what an earlier attempt left of other files. */
    private void upload(Fields draft, List<ReleaseAsset> assets) throws IOException {
        List<ReleaseAsset> missing = new ArrayList<>(assets);
        String base64 = pack.base64().name;
        for (Fields uploaded : assetsOf(draft)) {
            String name = uploaded.required("name");
            boolean isOurs =
                    FirstAssetName.isCopyOf(name, base64) || assets.stream().anyMatch(asset -> asset.name.equals(name));
            boolean isCurrent = "uploaded".equals(uploaded.text("state"))
                    && missing.removeIf(asset ->
                            asset.name.equals(name) && ("sha256:" + asset.sha256()).equals(uploaded.text("digest")));
            if (isOurs && !isCurrent) {
                github.delete(repository, "/releases/assets/" + uploaded.required("id"));
            }
        }
        for (ReleaseAsset asset : missing) {
            github.upload(repository, draft, asset);
            report.accept("Uploaded " + asset.name);
        }
    }
}
