package grin.author;

import com.eclipsesource.json.JsonObject;
import com.eclipsesource.json.JsonValue;
import grin.core.Grin;
import grin.model.Fields;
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
     */
    public record Request(
            @Nullable String tag, @Nullable String notes, boolean installer, boolean dryRun, boolean backport) {
        public Request(@Nullable String tag, @Nullable String notes, boolean installer, boolean dryRun) {
            this(tag, notes, installer, dryRun, false);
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
        Fields draft = findDraft(wanted);
        String commit = GitCheckout.commit(pack.workspace.folder());
        List<Fields> tags = github.list(repository, "/tags");
        boolean isBackport = checkOrder(wanted, tags);
        String existing = existingTag(wanted, commit, tags);
        String tag = existing != null ? existing : draft != null ? draft.required("tag_name") : wanted;
        List<ReleaseAsset> assets = new ArrayList<>(pack.assets());
        if (request.installer()) {
            assets.add(Installer.forRelease(pack, grin, repository, tag));
        }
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

    /** Returns the draft release of this version, or null. It is an error if the version is already published. */
    private @Nullable Fields findDraft(String tag) {
        Fields draft = null;
        for (Fields release : github.list(repository, "/releases")) {
            if (!equivalentTags(tag).contains(release.required("tag_name"))) {
                continue;
            }
            if (!release.json().getBoolean("draft", false)) {
                throw new GrinException(
                        GrinException.Kind.CONFLICT,
                        repository + " " + release.required("tag_name") + " is already published, and players' locks"
                                + " hold its hash. Raise \"version\" in grin.json, then publish again.");
            }
            draft = release;
        }
        return draft;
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

    private void publish(@Nullable Fields found, JsonObject fields, List<ReleaseAsset> assets) {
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

    /**
     * Uploads the assets that the draft lacks. The original Grin installs a release's first asset, so order matters:
     * once one is uploaded, all that follow it are uploaded again too.
     */
    private void upload(Fields draft, List<ReleaseAsset> assets) {
        boolean upToDate = true;
        for (ReleaseAsset asset : assets) {
            Fields uploaded = null;
            for (JsonValue item : draft.items("assets")) {
                Fields other = Fields.of(item, "GitHub's answer");
                uploaded = asset.name.equals(other.text("name")) ? other : uploaded;
            }
            upToDate &= uploaded != null
                    && "uploaded".equals(uploaded.text("state"))
                    && ("sha256:" + asset.sha256()).equals(uploaded.text("digest"));
            if (!upToDate) {
                if (uploaded != null) {
                    github.delete(repository, "/releases/assets/" + uploaded.required("id"));
                }
                github.upload(repository, draft, asset);
                report.accept("Uploaded " + asset.name);
            }
        }
    }
}
