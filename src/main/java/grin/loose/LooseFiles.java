package grin.loose;

import com.eclipsesource.json.JsonObject;
import grin.archive.Tree;
import grin.core.Failures;
import grin.core.Grin;
import grin.core.Project;
import grin.core.Unpacked;
import grin.model.Fields;
import grin.model.GrinException;
import grin.model.Lock;
import grin.model.LockFile;
import grin.model.Locked;
import grin.model.Requirement;
import grin.model.Spec;
import grin.resolve.Parallel;
import grin.source.Sources;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.apiguardian.api.API;

/**
 * Locks and syncs the loose files of a project on the host, together with its packages. Everything
 * that can be fetched or checked is, before the first write.
 */
@API(status = API.Status.INTERNAL)
public final class LooseFiles {
    /** The packages' part of a sync, on one computer or on many. */
    public interface Packages {
        /** Calls {@link Grin#sync(Project, boolean)}. False, or an exception, leaves the project's files as they are. */
        boolean sync(List<FileChange> planned);
    }

    /** A project's lock, and in words the pins of loose files that it lost and gained. */
    public record Pinned(Lock packages, List<String> dropped, List<String> added) {}

    private final Grin grin;
    private final Project project;
    private final Fields manifest;
    private final Path root;

    public LooseFiles(Grin grin, Project project) {
        if (project.location().kind() != Spec.Kind.HOST_PATH) {
            throw new IllegalArgumentException("only a project on the host has loose files");
        }
        this.grin = grin;
        this.project = project;
        manifest = new Fields(project.manifest(grin.config().limits()).toJson());
        try {
            root = Path.of(project.location().target()).toRealPath();
        } catch (IOException e) {
            throw Failures.of(e);
        }
    }

    /**
     * Fetches and checks the loose files, lets the packages be synced, and then writes the files and templates.
     *
     * @param frozen fail if the lock is missing or stale, and never write it
     * @param outside allow writing outside the project's folder
     */
    public List<FileChange> sync(boolean frozen, boolean outside, Packages packages) {
        Ledger ledger = new Ledger(grin.config().home(), root);
        if (!isUsed() && !ledger.exists()) {
            packages.sync(List.of());
            return List.of();
        }
        Recipe recipe = Recipe.read(manifest, root, grin);
        Pins old = frozen ? checked(recipe) : readPins();
        try (Sources sources = grin.toBuilder().openSources()) {
            Map<Requirement, Unpacked> fetched = fetch(recipe, recipe.entries(), old, sources);
            List<Placed> files = new ArrayList<>();
            for (Entry entry : recipe.entries()) {
                files.addAll(Placed.all(recipe, entry, filesOf(entry, fetched)));
            }
            Plan plan = new Plan(recipe, files, ledger, outside);
            if (!packages.sync(List.copyOf(plan.changes))) {
                return List.of();
            }
            if (!grin.isDryRun()) {
                // The user may have saved a file while the packages were downloading.
                plan = plan.writes.isEmpty() ? plan : new Plan(recipe, files, ledger, outside);
                plan.writes.apply(frozen ? () -> {} : () -> write(pins(recipe, old, fetched)));
            }
            plan.warnings.forEach(grin.listener()::warning);
            return List.copyOf(plan.changes);
        } catch (IOException e) {
            throw Failures.of(e);
        }
    }

    /** Brings the lock up to date, keeping the pins that still fit unless this is an upgrade. No file is placed. */
    public Pinned lock(boolean upgrade) {
        if (!isUsed()) {
            return new Pinned(grin.lock(project, upgrade), List.of(), List.of());
        }
        Recipe recipe = Recipe.read(manifest, root, grin);
        Pins old = readPins();
        List<Entry> unpinned = new ArrayList<>(recipe.entries());
        unpinned.removeIf(entry -> entry.isLocal() || (!upgrade && old.chosen().containsKey(entry.requirement())));
        Map<Requirement, Unpacked> fetched;
        try (Sources sources = grin.toBuilder().openSources()) {
            fetched = fetch(recipe, unpinned, new Pins(Map.of()), sources);
        }
        for (Entry entry : unpinned) {
            try {
                entry.pick(filesOf(entry, fetched));
            } catch (GrinException e) {
                throw e.about(entry);
            }
        }
        Pins pins = pins(recipe, old, fetched);
        Lock packages = grin.lock(project, upgrade);
        if (!grin.isDryRun()) {
            write(pins);
        }
        return new Pinned(packages, old.without(pins), pins.without(old));
    }

    /** Fails if {@link #lock} would change the lock. */
    public Pinned check() {
        Lock packages = grin.checkLock(project);
        if (isUsed()) {
            checked(Recipe.read(manifest, root, grin));
        }
        return new Pinned(packages, List.of(), List.of());
    }

    private boolean isUsed() {
        return Recipe.isIn(manifest) || lockJson().get(Pins.MEMBER) != null;
    }

    private JsonObject lockJson() {
        return project.lockJson(grin.config().limits());
    }

    private Pins readPins() {
        try {
            return Pins.read(lockJson());
        } catch (GrinException e) {
            grin.listener().warning(LockFile.NAME + ": its pins of loose files cannot be used. " + e.getMessage());
            return new Pins(Map.of());
        }
    }

    private Pins checked(Recipe recipe) {
        Pins pins = readPins();
        Set<Requirement> spare = new HashSet<>(pins.chosen().keySet());
        for (Entry entry : recipe.entries()) {
            spare.remove(entry.requirement());
            if (!entry.isLocal() && !pins.chosen().containsKey(entry.requirement())) {
                throw stale("does not pin the files from " + entry);
            }
        }
        if (!spare.isEmpty()) {
            throw stale("still pins the files from " + spare.iterator().next());
        }
        return pins;
    }

    private GrinException stale(String state) {
        return new GrinException(
                GrinException.Kind.CONFLICT, root.resolve(LockFile.NAME) + " " + state + ". Run grin lock.");
    }

    private Map<Requirement, Unpacked> fetch(Recipe recipe, List<Entry> entries, Pins pins, Sources sources) {
        Grin fetcher = grin.toBuilder().sources(sources).build();
        Map<Requirement, Unpacked> fetched = new ConcurrentHashMap<>();
        Map<Requirement, Requirement> located = new HashMap<>();
        for (Entry entry : entries) {
            located.put(
                    entry.requirement(),
                    entry.requirement()
                            .map(spec -> !spec.isPath()
                                    ? spec
                                    : Spec.of(
                                            Spec.Kind.HOST_PATH,
                                            recipe.folders()
                                                    .locate(spec.target())
                                                    .toString())));
        }
        Parallel.forEach(List.copyOf(located.entrySet()), one -> {
            Locked pin = one.getValue().spec().isPath() ? null : pins.chosen().get(one.getKey());
            try {
                fetched.put(one.getKey(), pin == null ? fetcher.get(one.getValue()) : fetcher.get(one.getValue(), pin));
            } catch (GrinException e) {
                throw pin != null && e.kind() == GrinException.Kind.HASH_MISMATCH
                        ? new GrinException(
                                e.kind(), e.getMessage() + " For a loose file, that is grin lock --upgrade.", e)
                        : e;
            }
        });
        return fetched;
    }

    private static Tree filesOf(Entry entry, Map<Requirement, Unpacked> fetched) {
        return Objects.requireNonNull(fetched.get(entry.requirement())).files();
    }

    private static Pins pins(Recipe recipe, Pins old, Map<Requirement, Unpacked> fetched) {
        Map<Requirement, Locked> chosen = new HashMap<>();
        for (Entry entry : recipe.entries()) {
            Unpacked files = fetched.get(entry.requirement());
            if (!entry.isLocal()) {
                chosen.put(
                        entry.requirement(),
                        files != null
                                ? files.entry()
                                : Objects.requireNonNull(old.chosen().get(entry.requirement())));
            }
        }
        return new Pins(chosen);
    }

    private void write(Pins pins) {
        JsonObject before = lockJson();
        JsonObject after = pins.in(before);
        if (!after.equals(before)) {
            project.writeLock(after);
        }
    }
}
