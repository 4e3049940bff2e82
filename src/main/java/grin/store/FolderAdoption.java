package grin.store;

import grin.model.Lock;
import grin.model.Locked;
import grin.model.Options;
import grin.model.PackageId;
import grin.model.PackageName;
import grin.model.Range;
import grin.model.Requirement;
import grin.model.Spec;
import grin.model.Text;
import grin.model.Version;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Brings a computer's requirements and lock into line with the package folders on its disk. A folder that the lock does
 * not mention is adopted, which means that it gets a lock entry with no download. This happens when the original
 * Grin-Get set the computer up, a player copied folders by hand, or Grin's records were lost. Nothing is written to the
 * disk.
 */
final class FolderAdoption {
    private final Installed installed;
    private final Set<PackageId> folders;

    FolderAdoption(Installed installed, Set<PackageId> folders) {
        this.installed = installed;
        this.folders = folders;
    }

    /** Returns a state that covers every folder. If no requirements were recorded, the lock's are used. */
    State reconcile(@Nullable Wanted recorded, Lock lock) throws IOException {
        State state = forgetMissing(new State(recorded != null ? recorded : requirementsFromLock(lock), lock));
        List<Locked> adopted = new ArrayList<>();
        for (PackageId id : folders) {
            if (lock.get(id) == null) {
                adopted.add(lockEntryFor(id, state.wanted()));
            }
        }
        return adopted.isEmpty() ? state : adopt(state, adopted);
    }

    private static Wanted requirementsFromLock(Lock lock) {
        Wanted wanted = Wanted.NOTHING;
        for (Lock.Edge edge : lock.requires()) {
            wanted = wanted.with(edge.requirement(), edge.target().name(), null);
        }
        return wanted;
    }

    /** Drops adopted and {@code dev} packages whose folders are gone, since they cannot be fetched again. */
    private State forgetMissing(State state) {
        List<Locked> kept = new ArrayList<>(state.lock().packages());
        if (!kept.removeIf(
                entry -> (entry.download() == null || entry.id().isDev()) && !folders.contains(entry.id()))) {
            return state;
        }
        Lock remaining = new Lock(List.of(), kept);
        List<Lock.Edge> requires = new ArrayList<>();
        Set<Spec> dropped = new HashSet<>();
        for (Lock.Edge edge : state.lock().requires()) {
            if (remaining.get(edge.target()) == null) {
                dropped.add(edge.requirement().spec());
            } else {
                requires.add(edge);
            }
        }
        return new State(
                state.wanted()
                        .without(entry -> dropped.contains(entry.requirement().spec())),
                new Lock(requires, kept));
    }

    /**
     * Makes the entry for an adopted folder, taking its source and options from a requirement on it if there is one.
     * Only the record of its placed files can say where they are.
     */
    private Locked lockEntryFor(PackageId id, Wanted wanted) throws IOException {
        String at = PlacedRecord.read(installed.disk(), installed.layout(), id).at;
        Requirement origin = Requirement.of(Spec.of(id.name()));
        for (Requirement requirement : wanted.requirements()) {
            if (id.name().equals(requirement.name()) && !id.isDev()) {
                origin = requirement;
            }
        }
        return new Locked(
                id,
                new Version(id.folder()),
                origin.spec().source(),
                List.of(),
                null,
                origin.options().forLock().with("at", at == null ? null : "/" + Text.fromBytes(at)),
                List.of());
    }

    private State adopt(State state, List<Locked> adopted) {
        List<Locked> packages = new ArrayList<>(state.lock().packages());
        packages.addAll(adopted);
        Lock all = new Lock(List.of(), packages);
        Set<PackageId> needed = new HashSet<>();
        for (Locked entry : adopted) {
            List<Lock.Edge> edges =
                    satisfiedEdges(installed.manifestOrEmpty(entry.id()).dependencies(Options.NONE), all);
            packages.add(entry.withDependencies(edges));
            needed.addAll(Lock.targets(edges));
        }
        Lock linked = new Lock(List.of(), packages);

        List<Lock.Edge> requires = new ArrayList<>(state.lock().requires());
        List<Requirement> unmet = state.wanted().requirements();
        for (Lock.Edge edge : requires) {
            unmet.removeIf(
                    requirement -> requirement.spec().equals(edge.requirement().spec()));
        }
        requires.addAll(satisfiedEdges(unmet, linked));

        Wanted wanted = state.wanted();
        Set<Locked> reached = new HashSet<>(linked.dependenciesFirst(Lock.targets(requires)));
        adopted.sort((a, b) -> Boolean.compare(needed.contains(a.id()), needed.contains(b.id())));
        for (Locked entry : adopted) {
            if (!reached.contains(linked.get(entry.id()))) {
                Requirement requirement = requirementFor(entry, linked, wanted);
                wanted = wanted.with(requirement, entry.name(), null);
                requires.add(new Lock.Edge(requirement, entry.id()));
                reached.addAll(linked.dependenciesFirst(List.of(entry.id())));
            }
        }
        return new State(wanted, new Lock(requires, linked.packages()));
    }

    private static Requirement requirementFor(Locked entry, Lock lock, Wanted wanted) {
        boolean needsNoPin = !entry.id().isDev()
                && lock.versionsOf(entry.name()).get(0).id().equals(entry.id())
                && wanted.requirements().stream()
                        .noneMatch(other -> entry.name().equals(other.name())
                                && !other.spec().range().isPin());
        Spec spec = Spec.of(entry.name());
        return Requirement.of(
                needsNoPin ? spec : spec.withRange(Range.pin(entry.id().folder())));
    }

    /** Pairs each requirement with the highest version in the lock that satisfies it, and skips it if none does. */
    private static List<Lock.Edge> satisfiedEdges(List<Requirement> requirements, Lock lock) {
        List<Lock.Edge> edges = new ArrayList<>();
        for (Requirement requirement : requirements) {
            PackageName name = requirement.name();
            for (Locked entry : name == null ? List.<Locked>of() : lock.versionsOf(name)) {
                Spec spec = requirement.spec();
                if ((spec.isByName() || spec.source().equals(entry.source()))
                        && spec.range().allows(entry.version())) {
                    edges.add(new Lock.Edge(requirement, entry.id()));
                    break;
                }
            }
        }
        return edges;
    }
}
