package grin.core;

import com.eclipsesource.json.JsonObject;
import grin.infer.Findings;
import grin.infer.LayoutInference;
import grin.infer.MissingModule;
import grin.infer.Submodule;
import grin.model.Download;
import grin.model.Fields;
import grin.model.GrinException;
import grin.model.InstallerLine;
import grin.model.Listener;
import grin.model.Manifest;
import grin.model.Options;
import grin.model.PackageLayout;
import grin.model.PackageName;
import grin.model.Requirement;
import grin.model.Spec;
import grin.model.Text;
import grin.resolve.InstallableVersion;
import grin.resolve.VersionOffer;
import grin.source.Fetched;
import grin.source.IndexEntry;
import grin.source.PackageAnalyzer;
import grin.source.RednetDescription;
import grin.source.Release;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The step of the lock stage that decides how a version is installed: which of its downloads is the package, how that is
 * laid out, and which dependencies it has without saying so. The user's options come first, then the manifest, then an
 * index's recipe, and then inference.
 */
final class LayoutStep {
    /** One download, fetched, with what inference made of it. */
    private record Attempt(Fetched files, LayoutInference.Decision decision) {}

    private final TrustedSources sources;
    private final PackageAnalyzer analyzer;
    private final VersionOffer offer;
    private final Listener log;

    LayoutStep(TrustedSources sources, VersionOffer offer, Listener log) {
        this.sources = sources;
        this.analyzer = sources.analyzer();
        this.offer = offer;
        this.log = log;
    }

    InstallableVersion run() {
        Fetched first = fetch(offer.downloads().get(0));
        RednetDescription described = sources.describedByServer(first);
        if (described != null) {
            return new InstallableVersion(first.download(), described.layout(), described.dependencies());
        }
        if (InstallerLine.isHeldBy(offer.source()) || isFolderLockedWithoutLayout(first)) {
            return new InstallableVersion(first.download(), PackageLayout.NONE, declaredDependencies(first));
        }
        if (hasManifest(first)) {
            PackageLayout layout = offer.options().programs() == null
                    ? PackageLayout.NONE
                    : infer(first).decision().layout();
            return new InstallableVersion(first.download(), layout, declaredDependencies(first));
        }
        Attempt best = bestAttempt(infer(first));
        List<Requirement> dependencies = declaredDependencies(best.files());
        if (hasManifest(best.files())) {
            return new InstallableVersion(
                    best.files().download(), best.decision().layout(), dependencies);
        }
        Options recipe = analyzer.recipeFor(offer.source());
        recipe.dependencies().forEach(requirement -> addIfNew(dependencies, requirement));
        Fields layout = new Fields(best.decision().layout().toJson());
        layout.put("at", offer.options().at() == null ? recipe.at() : null);
        layout.put("keep", offer.options().keep() == null ? recipe.keep() : null);
        layout.json().add("submodules", addSubmodules(best, dependencies));
        addProviders(best.decision().findings(), dependencies);
        return new InstallableVersion(best.files().download(), PackageLayout.read(layout), dependencies);
    }

    /** A local folder is read again at each change. One that Grin 2.0.0 locked must not gain a layout by that. */
    private boolean isFolderLockedWithoutLayout(Fetched files) {
        return files.download().kind() == Download.Kind.FOLDER
                && offer.installed().stream()
                        .anyMatch(entry -> entry.source().equals(offer.source())
                                && entry.layout().isEmpty()
                                && entry.options()
                                        .forLock()
                                        .equals(offer.options().forLock()));
    }

    private Fetched fetch(Download download) {
        return sources.fetch(offer.name(), offer.source(), download, offer.options());
    }

    private static boolean hasManifest(Fetched files) {
        return files.tree().find(Manifest.FILE) != null;
    }

    private Attempt infer(Fetched files) {
        boolean keepsStartupOn =
                offer.installed().stream().anyMatch(entry -> !entry.layout().isStartupOff());
        return new Attempt(
                files, analyzer.decide(offer.name(), offer.source(), files, offer.options(), keepsStartupOn));
    }

    /** Looks further if the likeliest download has nothing to run or require, or lacks modules of its own. */
    private Attempt bestAttempt(Attempt first) {
        Attempt best = first;
        for (Download download : offer.downloads().subList(1, offer.downloads().size())) {
            // A hash that the user gave is the hash of one download.
            if (defects(best) == 0 || offer.options().sha256() != null) {
                break;
            }
            try {
                Attempt other = infer(fetch(download));
                best = defects(other) < defects(best) && other.files().tree().size() > 0 ? other : best;
            } catch (GrinException e) {
                // The first download stands, and the user is warned of what is wrong with it.
            }
        }
        return best;
    }

    private int defects(Attempt attempt) {
        Findings findings = attempt.decision().findings();
        int defects = findings.hasCode() ? 0 : Integer.MAX_VALUE / 2;
        for (MissingModule missing : findings.missing()) {
            defects += missing.isFatal() && providerOf(missing) == null ? 1 : 0;
        }
        return defects;
    }

    /** The resolver drops {@code at} from a package's dependencies, so the user is told how to give it. */
    private List<Requirement> declaredDependencies(Fetched files) {
        List<Requirement> dependencies = new ArrayList<>();
        for (Requirement declared : files.manifest().dependencies(offer.options())) {
            if (declared.options().at() != null) {
                log.warning(offer.name() + " asks to put " + declared + " in "
                        + declared.options().at() + ", which only you may decide. "
                        + sources.suggestions().install(declared));
            }
            dependencies.add(declared);
        }
        return dependencies;
    }

    /** Returns the members of the layout's {@code submodules}. One that cannot be had is left for the warnings. */
    private JsonObject addSubmodules(Attempt attempt, List<Requirement> dependencies) {
        JsonObject folders = new JsonObject();
        for (Submodule submodule : attempt.decision().findings().submodules()) {
            String folder = Text.fromBytes(submodule.folder());
            PackageName repository = submodule.repository();
            if (repository == null || offer.source().kind() != Spec.Kind.GITHUB) {
                continue;
            }
            try {
                String ref = Objects.requireNonNullElse(
                        attempt.files().download().commit(), offer.version().tag());
                String commit = analyzer.submoduleCommit(offer.source().repository(), ref, folder);
                if (commit != null) {
                    Requirement requirement = Requirement.parse(repository + "#" + commit);
                    sources.trustSubmodule(attempt.files(), requirement);
                    Release release = sources.bestRelease(requirement);
                    sources.open(
                            release.name(), release.source(), release.download().apply(Options.NONE), Options.NONE);
                    dependencies.add(requirement);
                    folders.add(folder, release.name().toString());
                }
            } catch (GrinException e) {
                log.note("The submodule " + folder + " of " + offer.name() + " cannot be fetched: " + e.getMessage());
            }
        }
        return folders;
    }

    private void addProviders(Findings findings, List<Requirement> dependencies) {
        for (MissingModule missing : findings.missing()) {
            IndexEntry provider = providerOf(missing);
            if (provider != null && !isCovered(dependencies, provider.requirement()) && isAvailable(provider)) {
                dependencies.add(provider.requirement());
            }
        }
    }

    private @Nullable IndexEntry providerOf(MissingModule missing) {
        String root = missing.root();
        return root == null ? null : analyzer.providerOf(root, offer.name());
    }

    /** A guess at a dependency must not make the install fail. Without it, the user is warned of the missing module. */
    private boolean isAvailable(IndexEntry provider) {
        try {
            sources.bestRelease(provider.requirement());
            return true;
        } catch (GrinException e) {
            return false;
        }
    }

    private static void addIfNew(List<Requirement> dependencies, Requirement requirement) {
        if (!isCovered(dependencies, requirement)) {
            dependencies.add(requirement);
        }
    }

    private static boolean isCovered(List<Requirement> dependencies, Requirement requirement) {
        PackageName name = requirement.name();
        return dependencies.stream()
                .anyMatch(
                        other -> other.spec().source().equals(requirement.spec().source())
                                || (name != null && name.equals(other.name())));
    }
}
