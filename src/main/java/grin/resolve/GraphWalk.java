package grin.resolve;

import grin.model.Download;
import grin.model.GrinException;
import grin.model.Limits;
import grin.model.Lock;
import grin.model.Locked;
import grin.model.Options;
import grin.model.PackageId;
import grin.model.PackageName;
import grin.model.Requirement;
import grin.model.Text;
import grin.source.Release;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * One breadth-first pass over the dependency graph, in which each requirement takes a version. Failures are recorded
 * and not thrown, because a later walk may not need what failed; {@link #toLock} throws the first that remains.
 */
final class GraphWalk {
    /** Every requirement that the walk met, level by level. */
    final List<PendingRequirement> requirements = new ArrayList<>();

    final Map<PackageId, GraphNode> nodes = new LinkedHashMap<>();

    private final List<PendingRequirement> direct = new ArrayList<>();
    private final Catalog catalog;
    private final ReleaseChoice choice;
    private final LockedVersions lockedVersions;
    private final DependencyReader dependencyReader;
    private final Limits limits;
    private final SharedVersions shared;

    /** What the user asked for from a path, an address or a ref. It also meets dependencies on its name. */
    private final Map<Object, Candidate> overrides = new HashMap<>();

    GraphWalk(
            Catalog catalog,
            ReleaseChoice choice,
            LockedVersions lockedVersions,
            Limits limits,
            SharedVersions shared) {
        this.catalog = catalog;
        this.choice = choice;
        this.lockedVersions = lockedVersions;
        this.dependencyReader = new DependencyReader(catalog, lockedVersions);
        this.limits = limits;
        this.shared = shared;
    }

    /** Walks the whole graph below the direct requirements, and returns this walk. */
    GraphWalk from(List<Requirement> roots) {
        for (Requirement requirement : roots) {
            direct.add(new PendingRequirement(requirement, null));
        }
        for (List<PendingRequirement> level = direct; !level.isEmpty(); ) {
            requirements.addAll(level);
            checkSize(level);
            chooseVersions(level);
            List<GraphNode> reached = addNodes(level);
            dependencyReader.read(reached);
            level = new ArrayList<>();
            for (GraphNode node : reached) {
                level.addAll(node.dependencies);
            }
        }
        return this;
    }

    /** Counts the packages that a level names before asking for them, so that an endless graph costs no requests. */
    private void checkSize(List<PendingRequirement> level) {
        if (nodes.size() + level.size() <= limits.packages()) {
            return;
        }
        long named = requirements.stream()
                .map(PendingRequirement::packageKey)
                .distinct()
                .count();
        if (Math.max(named, nodes.size()) > limits.packages()) {
            throw Limits.exceeded(
                    "The dependency graph has more than " + Text.count(limits.packages(), "package"), "packages");
        }
    }

    private void chooseVersions(List<PendingRequirement> level) {
        List<PendingRequirement> undecided = new ArrayList<>();
        for (PendingRequirement pending : level) {
            pending.chosen = chooseWithoutSource(pending);
            if (pending.chosen == null) {
                undecided.add(pending);
            }
        }
        Parallel.forEach(undecided, this::chooseAtSource);
        for (PendingRequirement pending : level) {
            Candidate chosen = pending.chosen;
            if (pending.isDirect() && chosen != null && !chosen.source().isByName()) {
                overrides.putIfAbsent(chosen.id().name(), chosen);
            }
        }
    }

    /** In order of preference: a link, the shared version, the locked one, and the user's override. */
    private @Nullable Candidate chooseWithoutSource(PendingRequirement pending) {
        PackageName name = pending.requirement.name();
        boolean mayTakeLink = !pending.isDirect() || pending.asksForDev();
        Release link = name != null && mayTakeLink ? catalog.link(name) : null;
        if (link != null) {
            return new Candidate.FromSource(new PackageId(link.name(), PackageId.DEV), link);
        }
        lockedVersions.offerTo(pending);
        Candidate common = shared.versionFor(pending);
        if (common != null && pending.isMetBy(common)) {
            return common;
        }
        if (pending.locked != null) {
            return pending.locked;
        }
        Candidate override = overrides.get(pending.packageKey());
        return override != null && pending.isMetBy(override) ? override : null;
    }

    private void chooseAtSource(PendingRequirement pending) {
        try {
            pending.chosen = new Candidate.FromSource(choice.bestAtSource(pending));
        } catch (GrinException e) {
            pending.failure = pending.explain(e, pending.requirement);
        }
    }

    /** Returns the nodes that this level is the first to reach, with their options as far as those are known. */
    private List<GraphNode> addNodes(List<PendingRequirement> level) {
        List<GraphNode> reached = new ArrayList<>();
        for (PendingRequirement pending : level) {
            Candidate chosen = pending.chosen;
            if (chosen == null) {
                continue;
            }
            GraphNode node = nodes.get(chosen.id());
            if (node == null) {
                node = new GraphNode(chosen);
                nodes.put(chosen.id(), node);
                reached.add(node);
            }
            node.requiredBy.add(pending);
            if (!pending.isMetBy(node.candidate) && !chosen.source().equals(node.candidate.source())) {
                pending.failure = pending.explain(twoSources(node), pending.requirement);
            }
        }
        for (GraphNode node : reached) {
            node.options = initialOptions(node);
        }
        return reached;
    }

    private Options initialOptions(GraphNode node) {
        Options known = shared.optionsFor(node.candidate.id());
        if (known != null) {
            return known;
        }
        // A deeper requirement, which the walk has not met yet, may be the one that gave a locked package its options.
        return node.candidate instanceof Candidate.FromLock locked
                ? locked.entry().options()
                : node.mergedOptions();
    }

    private static GrinException twoSources(GraphNode node) {
        return new GrinException(
                GrinException.Kind.CONFLICT,
                node + " already comes from " + node.candidate.source()
                        + ". Give one of the two another name with --name user/repo.");
    }

    /**
     * A version is fetched once, for the first requirement on it, so the hash that a later one pins is checked here. A
     * hash of files depends on which of them are selected, so one that differs is tried with the requirement's options.
     */
    private void checkPinnedHash(PendingRequirement pending, GraphNode node) {
        Options options = pending.requirement.options();
        Download download = node.download;
        String pinned = options.sha256();
        if (pinned != null
                && download != null
                && !pinned.equals(download.sha256())
                && !node.candidate.id().isDev()) {
            try {
                catalog.open(node.candidate.id().name(), node.candidate.source(), download.withSha256(null), options);
            } catch (GrinException e) {
                throw pending.explain(e, node);
            }
        }
    }

    /** Returns the lock that this walk stands for, or throws its first failure. */
    Lock toLock(Lock previous) {
        for (PendingRequirement pending : requirements) {
            GraphNode node = pending.chosen == null ? null : nodes.get(pending.chosen.id());
            GrinException failure = pending.failure != null || node == null ? pending.failure : node.failure;
            if (failure != null) {
                throw failure;
            }
            if (node != null
                    && pending.dependent != null
                    && pending.dependent.candidate instanceof Candidate.FromSource) {
                checkPinnedHash(pending, node);
            }
        }
        List<Locked> packages = new ArrayList<>();
        for (GraphNode node : nodes.values()) {
            packages.add(node.toLocked(previous));
        }
        return new Lock(GraphNode.edges(direct), packages);
    }
}
