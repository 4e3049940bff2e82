package grin.core;

import grin.model.Download;
import grin.model.GrinException;
import grin.model.Lock;
import grin.model.Locked;
import grin.model.PackageId;
import grin.model.PackageName;
import grin.model.Range;
import grin.model.Requirement;
import grin.model.Spec;
import grin.resolve.Parallel;
import grin.resolve.Resolver;
import grin.source.Release;
import grin.store.State;
import grin.store.Wanted;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** Adds requirements to a computer's. */
final class Install {
    private Install() {}

    static State of(Road road, List<Requirement> given) {
        List<Requirement> requirements = new ArrayList<>();
        for (Requirement written : given) {
            Requirement requirement = road.named(written);
            if (isBuiltIn(requirement)) {
                road.listener().note(PackageName.BUILT_IN + " is built in, and always there.");
            } else {
                requirements.add(requirement);
            }
        }
        Map<Requirement, PackageName> names = new ConcurrentHashMap<>();
        Parallel.forEach(requirements, requirement -> names.put(requirement, nameOf(road, requirement)));

        Lock lock = road.state().lock();
        Wanted wanted = road.state().wanted();
        Set<PackageId> setAside = new HashSet<>();
        for (Requirement requirement : requirements) {
            PackageName name = Objects.requireNonNull(names.get(requirement));
            Range range = requirement.spec().range();
            boolean keepsPins = range.isPin() || (requirement.spec().isByName() && !range.isWritten());
            Requirement whole = withEarlierOptions(requirement, name, wanted);
            wanted = wanted.without(entry -> {
                        Spec spec = entry.requirement().spec();
                        boolean stays = spec.range().isPin() ? keepsPins || Links.isLink(spec) : range.isPin();
                        return !stays && isOn(entry.requirement(), name, lock);
                    })
                    .with(whole, name, null);
            for (Locked entry : lock.versionsOf(name)) {
                boolean needsUnpacking =
                        entry.download() == null && !requirement.options().isEmpty() && range.allows(entry.version());
                if (!entry.id().isDev()
                        && (needsUnpacking || (range.isAny() && !(keepsPins && isPinned(entry, lock))))) {
                    setAside.add(entry.id());
                }
            }
            road.asked(requirement.spec());
        }
        State next = road.resolve(wanted, entry -> setAside.contains(entry.id()));
        Upgrade.noteHeldBack(road, next.lock(), new HashSet<>(names.values()));
        noteHashes(road, next.lock(), requirements);
        return next;
    }

    /** Whatever is behind an address can change, so the user is told how to pin it. */
    private static void noteHashes(Road road, Lock lock, List<Requirement> requirements) {
        for (Requirement requirement : requirements) {
            Spec.Kind kind = requirement.spec().kind();
            if (requirement.options().sha256() != null || (kind != Spec.Kind.ADDRESS && kind != Spec.Kind.PREFIXED)) {
                continue;
            }
            for (Locked entry : lock.packages()) {
                Download download = entry.download();
                if (download != null && entry.source().equals(requirement.spec().source())) {
                    road.listener().note("To pin " + entry.name() + ", add --sha256 " + download.sha256());
                }
            }
        }
    }

    static boolean isBuiltIn(Requirement requirement) {
        PackageName name = requirement.name();
        return name != null && name.isBuiltIn();
    }

    /** The name of a requirement's package, which for a path or an address means a look at it. */
    static PackageName nameOf(Road road, Requirement requirement) {
        PackageName name = requirement.name();
        PackageName option = requirement.options().name();
        if (name != null && option != null && !name.equals(option)) {
            throw GrinException.invalid(requirement + ": a GitHub repository keeps its name. Leave out --name.");
        }
        name = name != null ? name : best(road, requirement).name();
        if (name.isBuiltIn()) {
            throw new GrinException(
                    GrinException.Kind.CONFLICT,
                    requirement + ": " + name + " is Grin's own name. Give another with --name user/repo.");
        }
        return name;
    }

    /** The best release of a requirement on its own. */
    static Release best(Road road, Requirement requirement) {
        try {
            return Resolver.best(road.supply, requirement);
        } catch (GrinException e) {
            throw e.about(requirement);
        }
    }

    /** Installing again without options must not undo an earlier {@code --include}. */
    private static Requirement withEarlierOptions(Requirement requirement, PackageName name, Wanted wanted) {
        for (Requirement earlier : wanted.requirements()) {
            if (requirement.options().forLock().isEmpty()
                    && name.equals(earlier.name())
                    && earlier.spec().source().equals(requirement.spec().source())) {
                return new Requirement(
                        requirement.spec(),
                        requirement.options().over(earlier.options().forLock()));
            }
        }
        return requirement;
    }

    /** Whether a direct requirement is on the named package, under any of its names. */
    static boolean isOn(Requirement requirement, PackageName name, Lock lock) {
        if (name.equals(requirement.name())) {
            return true;
        }
        for (Lock.Edge edge : lock.requires()) {
            Locked entry = edge.requirement().spec().equals(requirement.spec()) ? lock.get(edge.target()) : null;
            if (entry != null && entry.answersTo(name)) {
                return true;
            }
        }
        return false;
    }

    /** Whether it is there as {@code user/repo/tag}, and for no other direct requirement. */
    static boolean isPinned(Locked entry, Lock lock) {
        boolean pinned = false;
        for (Lock.Edge edge : lock.requires()) {
            if (edge.target().equals(entry.id())) {
                if (!edge.requirement().spec().range().isPin()) {
                    return false;
                }
                pinned = true;
            }
        }
        return pinned;
    }
}
