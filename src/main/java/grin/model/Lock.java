package grin.model;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * The result of resolution: the exact packages that were chosen, and which of them satisfies each requirement. It is
 * the immutable, in-memory form of a {@code grin.lock} file, and has nothing to do with locking a folder.
 */
@API(status = API.Status.STABLE)
public final class Lock {
    public static final Lock EMPTY = new Lock(List.of(), List.of());

    /** A requirement and the package that meets it. */
    public record Edge(Requirement requirement, PackageId target) implements Comparable<Edge> {
        @Override
        public int compareTo(Edge other) {
            return requirement.toString().compareTo(other.requirement.toString());
        }

        // Written out because every command compares edges, and a record's own methods take 15 ms to link.
        @Override
        public boolean equals(@Nullable Object other) {
            return other instanceof Edge edge && requirement.equals(edge.requirement) && target.equals(edge.target);
        }

        @Override
        public int hashCode() {
            return requirement.hashCode() * 31 + target.hashCode();
        }
    }

    private final List<Edge> requires;
    private final SortedMap<PackageId, Locked> packages = new TreeMap<>();
    private final Map<PackageName, List<Locked>> byName = new HashMap<>();
    private final Set<PackageId> direct = new LinkedHashSet<>();

    public Lock(List<Edge> requires, Collection<Locked> packages) {
        this.requires = sorted(requires);
        for (Edge edge : this.requires) {
            direct.add(edge.target());
        }
        for (Locked entry : packages) {
            this.packages.put(entry.id(), entry);
        }
        for (Locked entry : this.packages.values()) {
            index(entry.name(), entry);
            for (PackageName alias : entry.aliases()) {
                index(alias, entry);
            }
        }
    }

    private void index(PackageName name, Locked entry) {
        List<Locked> versions = new ArrayList<>(versionsOf(name));
        int at = 0;
        while (at < versions.size() && versions.get(at).version().compareTo(entry.version()) > 0) {
            at++;
        }
        versions.add(at, entry);
        byName.put(name, List.copyOf(versions));
    }

    static List<Edge> sorted(List<Edge> edges) {
        List<Edge> sorted = new ArrayList<>(new LinkedHashSet<>(edges));
        Collections.sort(sorted);
        return List.copyOf(sorted);
    }

    /** The direct requirements. */
    public List<Edge> requires() {
        return requires;
    }

    /** Every package, by id. */
    public Collection<Locked> packages() {
        return Collections.unmodifiableCollection(packages.values());
    }

    public @Nullable Locked get(PackageId id) {
        return packages.get(id);
    }

    /** Returns the versions that have this name, or had it before a rename, highest first. */
    public List<Locked> versionsOf(PackageName name) {
        return byName.getOrDefault(name, List.of());
    }

    public boolean isDirect(PackageId id) {
        return direct.contains(id);
    }

    /**
     * Returns the version whose programs are on the path. That is {@code dev} if it is present, then the highest
     * version that was asked for directly, then the highest of all.
     */
    public @Nullable Locked active(PackageName name) {
        Locked active = null;
        for (Locked entry : versionsOf(name)) {
            if (entry.id().isDev()) {
                return entry;
            }
            if (active == null || (isDirect(entry.id()) && !isDirect(active.id()))) {
                active = entry;
            }
        }
        return active;
    }

    public boolean isActive(Locked entry) {
        Locked active = active(entry.name());
        return active != null && active.id().equals(entry.id());
    }

    /** The other packages that depend on this one. */
    public List<Locked> dependents(PackageId id) {
        List<Locked> dependents = new ArrayList<>();
        for (Locked entry : packages.values()) {
            if (!entry.id().equals(id) && targets(entry.dependencies()).contains(id)) {
                dependents.add(entry);
            }
        }
        return dependents;
    }

    public static Set<PackageId> targets(List<Edge> edges) {
        Set<PackageId> targets = new LinkedHashSet<>();
        for (Edge edge : edges) {
            targets.add(edge.target());
        }
        return targets;
    }

    /** Returns these packages and all their dependencies, each after those that it needs unless they form a cycle. */
    public List<Locked> dependenciesFirst(Collection<PackageId> starts) {
        record Visit(PackageId id, boolean leaving) {}
        Deque<Visit> stack = new ArrayDeque<>();
        for (PackageId start : starts) {
            stack.addLast(new Visit(start, false));
        }
        Set<PackageId> seen = new LinkedHashSet<>();
        List<Locked> order = new ArrayList<>();
        while (!stack.isEmpty()) {
            Visit visit = stack.pop();
            Locked entry = packages.get(visit.id());
            if (entry != null && visit.leaving()) {
                order.add(entry);
            } else if (entry != null && seen.add(entry.id())) {
                stack.push(new Visit(entry.id(), true));
                for (PackageId dependency : targets(entry.dependencies())) {
                    stack.push(new Visit(dependency, false));
                }
            }
        }
        return order;
    }

    /** The same lock with every spec rewritten, as when a project's paths are made absolute. */
    public Lock mapSpecs(UnaryOperator<Spec> change) {
        return map(change, id -> id);
    }

    /** Returns a copy with every id rewritten, as when ids take the letter case of the folders on a disk. */
    public Lock respell(UnaryOperator<PackageId> spelling) {
        return map(spec -> spec, spelling);
    }

    private Lock map(UnaryOperator<Spec> specs, UnaryOperator<PackageId> ids) {
        List<Locked> changed = new ArrayList<>();
        for (Locked entry : packages.values()) {
            changed.add(new Locked(
                    ids.apply(entry.id()),
                    entry.version(),
                    specs.apply(entry.source()),
                    entry.aliases(),
                    entry.download(),
                    entry.options(),
                    map(entry.dependencies(), specs, ids),
                    entry.layout()));
        }
        return new Lock(map(requires, specs, ids), changed);
    }

    private static List<Edge> map(List<Edge> edges, UnaryOperator<Spec> specs, UnaryOperator<PackageId> ids) {
        List<Edge> changed = new ArrayList<>();
        for (Edge edge : edges) {
            changed.add(new Edge(edge.requirement().map(specs), ids.apply(edge.target())));
        }
        return changed;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Lock lock && requires.equals(lock.requires) && packages.equals(lock.packages);
    }

    @Override
    public int hashCode() {
        return packages.keySet().hashCode();
    }

    @Override
    public String toString() {
        return Json.write(LockFile.toJson(this));
    }
}
