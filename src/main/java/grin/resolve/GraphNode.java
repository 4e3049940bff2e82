package grin.resolve;

import grin.model.Download;
import grin.model.GrinException;
import grin.model.Lock;
import grin.model.Locked;
import grin.model.Options;
import grin.model.PackageLayout;
import grin.model.PackageName;
import grin.model.Requirement;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** One version of a package in the dependency graph. It becomes one entry of the lock. */
final class GraphNode {
    final Candidate candidate;

    /** The requirements that chose this version, in the order of the walk. There is at least one. */
    final List<PendingRequirement> requiredBy = new ArrayList<>();

    /** The package's own requirements. */
    final List<PendingRequirement> dependencies = new ArrayList<>();

    /** The options that the package is unpacked with. */
    Options options = Options.NONE;

    /** It stays null for an adopted folder, whose download is unknown. */
    @Nullable
    Download download;

    PackageLayout layout = PackageLayout.NONE;

    @Nullable
    GrinException failure;

    GraphNode(Candidate candidate) {
        this.candidate = candidate;
    }

    PendingRequirement firstRequirement() {
        return requiredBy.get(0);
    }

    /** Records a requirement of this package. One on Grin's built-in package is always met, and is left out. */
    void addDependency(Requirement requirement) {
        PackageName name = requirement.name();
        if (name == null || !name.isBuiltIn()) {
            dependencies.add(new PendingRequirement(requirement, this));
        }
    }

    /** The options of all the requirements on this version, merged. An adopted folder keeps the options that it has. */
    Options mergedOptions() {
        if (candidate instanceof Candidate.FromLock locked && locked.entry().download() == null) {
            return locked.entry().options();
        }
        Options merged = firstRequirement().requirement.options();
        for (PendingRequirement pending : requiredBy) {
            merged = merged.sharedWith(pending.requirement.options());
        }
        return merged;
    }

    Locked toLocked(Lock previous) {
        PackageName name = candidate.id().name();
        Set<PackageName> aliases = new TreeSet<>();
        for (Locked earlier : previous.versionsOf(name)) {
            aliases.addAll(earlier.aliases());
        }
        for (PendingRequirement pending : requiredBy) {
            aliases.add(Objects.requireNonNullElse(pending.requirement.name(), name));
        }
        aliases.remove(name);
        return new Locked(
                candidate.id(),
                candidate.version(),
                candidate.source(),
                List.copyOf(aliases),
                download,
                options.forLock(),
                edges(dependencies),
                layout);
    }

    /** The lock's form of requirements that have all been met. */
    static List<Lock.Edge> edges(List<PendingRequirement> requirements) {
        List<Lock.Edge> edges = new ArrayList<>();
        for (PendingRequirement pending : requirements) {
            edges.add(new Lock.Edge(
                    pending.requirement, Objects.requireNonNull(pending.chosen).id()));
        }
        return edges;
    }

    @Override
    public String toString() {
        return candidate.id().name() + " " + candidate.version();
    }
}
