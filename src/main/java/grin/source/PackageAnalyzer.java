package grin.source;

import com.eclipsesource.json.JsonObject;
import grin.infer.Findings;
import grin.infer.LayoutInference;
import grin.model.Fields;
import grin.model.Locked;
import grin.model.Manifest;
import grin.model.Options;
import grin.model.PackageLayout;
import grin.model.PackageName;
import grin.model.Requirement;
import grin.model.Spec;
import java.util.List;
import java.util.function.Supplier;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * Runs inference on fetched packages, with what the indexes and GitHub know. It reads each package once in a command,
 * however many walks of the resolver and however many computers ask about it.
 */
@API(status = API.Status.INTERNAL)
public final class PackageAnalyzer {
    private final Supplier<PackageIndexes> indexes;
    private final Mirrors mirrors;
    private final GitHubSubmodules submodules;
    private final Memo<List<IndexEntry>> entries = new Memo<>();
    private final Memo<LayoutInference.Decision> decisions = new Memo<>();
    private final Memo<Findings> findings = new Memo<>();

    PackageAnalyzer(Supplier<PackageIndexes> indexes, Mirrors mirrors, GitHubSubmodules submodules) {
        this.mirrors = mirrors;
        this.indexes = indexes;
        this.submodules = submodules;
    }

    /**
     * Decides a download's layout, and finds what could keep it from working.
     *
     * @param keepsStartupOn whether an earlier version is installed whose startup runs unless it was turned off
     */
    public LayoutInference.Decision decide(
            PackageName name, Spec source, Fetched files, Options options, boolean keepsStartupOn) {
        List<Object> key = List.of(name, source, files.download(), options.forLock(), keepsStartupOn);
        return decisions.get(key, () -> {
            LayoutInference.Decision decision =
                    inference(name, source, files, options).decide(keepsStartupOn);
            findings.get(findingsKey(name, files, options, decision.layout()), decision::findings);
            return decision;
        });
    }

    /** What could keep a locked package from working. */
    public Findings review(Locked entry, Fetched files) {
        return findings.get(findingsKey(entry.name(), files, entry.options(), entry.layout()), () -> inference(
                        entry.name(), entry.source(), files, entry.options())
                .review(entry.layout()));
    }

    private static List<Object> findingsKey(PackageName name, Fetched files, Options options, PackageLayout layout) {
        return List.of(name, files.download(), options.forLock(), layout.omitted());
    }

    /** The programs or roles of a locked package that could be installed on their own. */
    public List<LayoutInference.Part> parts(Locked entry, Fetched files) {
        return inference(entry.name(), entry.source(), files, entry.options()).parts();
    }

    /** How the authors of a locked package say to install it. */
    public LayoutInference.Installers installers(PackageName name, Spec source, Fetched files, Options options) {
        return inference(name, source, files, options).installers();
    }

    private LayoutInference inference(PackageName name, Spec source, Fetched files, Options options) {
        Options recipe = files.tree().find(Manifest.FILE) == null ? recipeFor(source) : Options.NONE;
        return new LayoutInference(
                new LayoutInference.Subject(
                        name, files.download().kind(), files.tree(), files.manifest(), options, recipe),
                module -> providerOf(module, name) != null);
    }

    /** The options of the first index entry for a whole GitHub repository; none if no index has one. */
    public Options recipeFor(Spec source) {
        if (source.target().startsWith(UnicornCatalogue.FORMAT + ":")) {
            // A table has already chosen the files.
            return Options.read(new Fields(new JsonObject().add("allFiles", true)));
        }
        if (source.kind() == Spec.Kind.GITHUB && source.file() == null) {
            for (IndexEntry entry : entries()) {
                Requirement requirement = entry.requirement();
                if (requirement.spec().kind() == Spec.Kind.GITHUB
                        && requirement.spec().file() == null
                        && requirement.spec().repository().equals(source.repository())
                        && requirement.options().programs() == null) {
                    return requirement.options();
                }
            }
        }
        return Options.NONE;
    }

    /** The first index entry that provides a module, other than the package that asks for it. */
    public @Nullable IndexEntry providerOf(String module, PackageName asker) {
        for (IndexEntry entry : entries()) {
            if (entry.provides().contains(module)
                    && !asker.equals(entry.requirement().name())) {
                return entry;
            }
        }
        return null;
    }

    private List<IndexEntry> entries() {
        return entries.get(this, () -> indexes.get().search(List.of()));
    }

    /** The commit of a submodule of a GitHub repository, or null if it has none in that folder. */
    public @Nullable String submoduleCommit(PackageName repository, String ref, String folder) {
        String mirrored = mirrors.submoduleCommit(repository, ref, folder);
        return mirrored != null ? mirrored : submodules.commitOf(repository, ref, folder);
    }
}
