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
import grin.source.Release;
import grin.store.State;
import grin.store.Wanted;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** Asks the sources again for what is installed. */
final class Upgrade {
    private Upgrade() {}

    /** Upgrades the named packages, or with no names, all. */
    static State of(Road road, List<String> names, boolean latest) {
        Lock lock = road.state().lock();
        List<Locked> chosen = new ArrayList<>(names.isEmpty() ? lock.packages() : List.of());
        for (String name : names) {
            chosen.addAll(Lookup.required(road, name));
        }
        Map<PackageId, Release> best = bestOf(road, chosen, names.isEmpty());

        Wanted wanted = road.state().wanted();
        for (Wanted.Entry entry : latest ? wanted.entries() : List.<Wanted.Entry>of()) {
            Requirement requirement = entry.requirement();
            Range range = requirement.spec().range();
            for (Lock.Edge edge : lock.requires()) {
                Release release = edge.requirement().spec().equals(requirement.spec()) ? best.get(edge.target()) : null;
                boolean besideOthers = range.isPin()
                        && wanted.requirements().stream()
                                .anyMatch(other -> !other.equals(requirement)
                                        && Install.isOn(other, edge.target().name(), lock));
                if (release != null && !range.allows(release.version()) && !besideOthers) {
                    Requirement widened = new Requirement(
                            requirement.spec().withRange(Range.compatibleWith(release.version())),
                            requirement.options().with("sha256", null));
                    wanted = wanted.without(entry::equals)
                            .with(widened, edge.target().name(), entry.project());
                }
            }
        }
        State next = road.resolve(wanted, entry -> best.containsKey(entry.id()) && !isAdoptedPin(entry, lock));
        Set<PackageName> asked = new HashSet<>();
        for (Locked entry : chosen) {
            asked.add(entry.name());
        }
        noteHeldBack(road, next.lock(), asked);
        return next;
    }

    /** Its tag may be long gone from the source, and there is nothing to gain by asking. */
    private static boolean isAdoptedPin(Locked entry, Lock lock) {
        return entry.download() == null && Install.isPinned(entry, lock);
    }

    /**
     * The best release at each package's source, whatever the ranges.
     *
     * @param skipLost warn of a source that is gone, such as that of a folder copied in by hand, and go on
     */
    private static Map<PackageId, Release> bestOf(Road road, List<Locked> entries, boolean skipLost) {
        Map<PackageId, Release> best = new ConcurrentHashMap<>();
        Parallel.forEach(entries, entry -> {
            try {
                if (!entry.id().isDev()) {
                    best.put(entry.id(), Install.best(road, atSource(entry)));
                }
            } catch (GrinException e) {
                if (!skipLost || (e.kind() != GrinException.Kind.NOT_FOUND && e.kind() != GrinException.Kind.REFUSED)) {
                    throw e;
                }
                road.listener().warning(entry + " is left as it is. " + e.getMessage());
            }
        });
        return best;
    }

    static Requirement atSource(Locked entry) {
        return new Requirement(
                entry.source(),
                entry.source().isByName()
                        ? entry.options()
                        : entry.options().with("name", entry.name().toString()));
    }

    /** For each installed package whose source has something newer, that version or commit. */
    static Map<PackageId, String> outdated(Road road) {
        Lock lock = road.installed.present();
        List<Locked> entries = new ArrayList<>(lock.packages());
        entries.removeIf(entry -> entry.source().kind() == Spec.Kind.ADDRESS);
        Map<PackageId, Release> best = bestOf(road, entries, true);
        Map<PackageId, String> newer = new ConcurrentHashMap<>();
        for (Locked entry : entries) {
            Release release = best.get(entry.id());
            Download download = entry.download();
            if (release != null && release.version().compareTo(entry.version()) > 0) {
                newer.put(entry.id(), release.version().tag());
            } else if (release != null && download != null && download.commit() != null) {
                String commit = release.download().apply(entry.options()).commit();
                if (commit != null && !commit.equals(download.commit())) {
                    newer.put(entry.id(), commit.substring(0, Math.min(commit.length(), 8)));
                }
            }
        }
        return newer;
    }

    /** Says why a package that was asked for directly is not at the best release that this command saw. */
    static void noteHeldBack(Road road, Lock next, Set<PackageName> names) {
        for (Lock.Edge edge : next.requires()) {
            PackageName name = edge.target().name();
            Release best = Release.best(road.supply.seen(name), version -> true);
            Locked highest = next.versionsOf(name).get(0);
            if (!names.contains(name) || best == null || best.version().compareTo(highest.version()) <= 0) {
                continue;
            }
            Range range = edge.requirement().spec().range();
            List<Locked> dependents = next.dependents(edge.target());
            if (!range.allows(best.version())
                    && road.state().wanted().requirements().contains(edge.requirement())) {
                road.listener()
                        .note(name + " " + best.version() + " is out, but you asked for " + range
                                + ". To get it, upgrade with --latest.");
            } else if (range.allows(best.version()) && !dependents.isEmpty()) {
                road.listener()
                        .note(name + " " + best.version() + " is out, but " + highest.version() + " also suits "
                                + dependents.get(0) + ". To have both, install " + name + "@" + best.version() + ".");
            }
        }
    }
}
