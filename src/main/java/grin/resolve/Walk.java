package grin.resolve;

import grin.model.GrinException;
import grin.model.Limits;
import grin.model.Lock;
import grin.model.Locked;
import grin.model.Options;
import grin.model.PackageId;
import grin.model.PackageName;
import grin.model.Requirement;
import grin.model.Text;
import grin.model.Version;
import grin.source.Release;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * One pass over the graph, a level at a time, in which each requirement takes a version. Failures are noted and not
 * thrown, because a later walk may not need what failed.
 */
final class Walk {
    final List<Ask> direct = new ArrayList<>();
    /** Every requirement that was seen, level by level. */
    final List<Ask> asks = new ArrayList<>();

    final Map<PackageId, Node> nodes = new LinkedHashMap<>();

    private final Catalog catalog;
    private final Memory memory;
    private final Opener opener;
    private final Limits limits;
    private final Sharing sharing;
    private final Map<Object, Choice> standIns = new HashMap<>();

    Walk(Catalog catalog, Memory memory, Limits limits, Sharing sharing) {
        this.catalog = catalog;
        this.memory = memory;
        this.opener = new Opener(catalog, memory);
        this.limits = limits;
        this.sharing = sharing;
    }

    Walk from(List<Requirement> requirements) {
        for (Requirement requirement : requirements) {
            direct.add(new Ask(requirement, null));
        }
        for (List<Ask> level = direct; !level.isEmpty(); ) {
            asks.addAll(level);
            checkSize(level);
            choose(level);
            List<Node> reached = reach(level);
            opener.open(reached);
            level = new ArrayList<>();
            for (Node node : reached) {
                level.addAll(node.needs);
            }
        }
        return this;
    }

    /** Counts what a level names before asking for it, so that a graph without end costs no requests. */
    private void checkSize(List<Ask> level) {
        if (nodes.size() + level.size() <= limits.packages()) {
            return;
        }
        long named = asks.stream().map(Ask::subject).distinct().count();
        if (Math.max(named, nodes.size()) > limits.packages()) {
            throw Limits.exceeded(
                    "The dependency graph has more than " + Text.count(limits.packages(), "package"), "packages");
        }
    }

    private void choose(List<Ask> level) {
        List<Ask> open = new ArrayList<>();
        for (Ask ask : level) {
            PackageName name = ask.requirement.name();
            Release link = name == null || (ask.isDirect() && !ask.asksForDev()) ? null : catalog.link(name);
            if (link != null) {
                ask.choice = new Choice.Offered(new PackageId(link.name(), PackageId.DEV), link);
                continue;
            }
            memory.recall(ask);
            ask.choice = meeting(ask, sharing.version(ask));
            ask.choice = ask.choice != null ? ask.choice : ask.kept;
            ask.choice = ask.choice != null ? ask.choice : meeting(ask, standIns.get(ask.subject()));
            if (ask.choice == null) {
                open.add(ask);
            }
        }
        Parallel.forEach(open, this::askSource);
        for (Ask ask : level) {
            if (ask.isDirect() && ask.choice != null && !ask.choice.source().isByName()) {
                standIns.putIfAbsent(ask.choice.id().name(), ask.choice);
            }
        }
    }

    private static @Nullable Choice meeting(Ask ask, @Nullable Choice candidate) {
        return candidate != null && ask.isMetBy(candidate) ? candidate : null;
    }

    private void askSource(Ask ask) {
        try {
            ask.choice = ask.offer(bestAtSource(catalog, ask));
        } catch (GrinException e) {
            ask.failure = ask.explain(e, ask.requirement);
        }
    }

    static Release bestAtSource(Catalog catalog, Ask ask) {
        List<Release> releases = catalog.list(ask.requirement);
        Release best = best(releases, List.of(ask));
        if (best == null) {
            throw noVersion(ask, releases);
        }
        return best;
    }

    /** The best release in the range of each of the asks. */
    static @Nullable Release best(List<Release> releases, List<Ask> asks) {
        List<Release> allowed = new ArrayList<>(releases);
        for (Ask ask : asks) {
            allowed.removeIf(release -> !ask.requirement.spec().range().allows(release.version()));
        }
        for (Ask ask : asks) {
            Release spelled = Release.best(allowed, ask.requirement.spec().range()::spells);
            if (spelled != null) {
                return spelled;
            }
        }
        return Release.best(allowed, version -> true);
    }

    private static GrinException noVersion(Ask ask, List<Release> releases) {
        List<Version> versions = releases.stream()
                .map(Release::version)
                .distinct()
                .sorted(Comparator.reverseOrder())
                .toList();
        return new GrinException(
                GrinException.Kind.NOT_FOUND,
                versions.isEmpty()
                        ? "it has no releases or tags. To take a branch, write it after a #, as in user/repo#main."
                        : "no version matches " + ask.requirement.spec().range() + ". It has " + Text.some(versions, 12)
                                + ".");
    }

    /** The nodes that this level is the first to reach, with their options as far as those are known. */
    private List<Node> reach(List<Ask> level) {
        List<Node> reached = new ArrayList<>();
        for (Ask ask : level) {
            Choice choice = ask.choice;
            if (choice == null) {
                continue;
            }
            Node node = nodes.get(choice.id());
            if (node == null) {
                node = new Node(choice);
                nodes.put(choice.id(), node);
                reached.add(node);
            }
            node.asks.add(ask);
            if (!ask.isMetBy(node.choice) && !choice.source().equals(node.choice.source())) {
                ask.failure = ask.explain(twoSources(node), ask.requirement);
            }
        }
        for (Node node : reached) {
            Options known = sharing.options(node.choice.id());
            if (known != null) {
                node.options = known;
            } else {
                // A deeper requirement may be the one that gave a locked package its options.
                node.options =
                        node.choice instanceof Choice.Kept kept ? kept.entry().options() : node.wantedOptions();
            }
        }
        return reached;
    }

    private static GrinException twoSources(Node node) {
        return new GrinException(
                GrinException.Kind.CONFLICT,
                node + " already comes from " + node.choice.source()
                        + ". Give one of the two another name with --name user/repo.");
    }

    /** The lock that this walk stands for, or its first failure. */
    Lock toLock(Lock previous) {
        for (Ask ask : asks) {
            Node node = ask.choice == null ? null : nodes.get(ask.choice.id());
            GrinException failure = ask.failure != null || node == null ? ask.failure : node.failure;
            if (failure != null) {
                throw failure;
            }
        }
        List<Locked> packages = new ArrayList<>();
        for (Node node : nodes.values()) {
            packages.add(node.toLocked(previous));
        }
        return new Lock(Node.edges(direct), packages);
    }
}
