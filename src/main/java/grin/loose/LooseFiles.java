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
import java.io.Closeable;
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
 * Locks and syncs a project's loose files together with its packages. Loose files are assets and scripts that are
 * copied into the project's own folders instead of being installed. Everything is fetched and checked before the first
 * write.
 */
@API(status = API.Status.INTERNAL)
public final class LooseFiles {
    /** The step of a sync that installs the packages, on one computer or on many. */
    public interface Packages {
        /**
         * Syncs the packages with {@link Grin#sync(Project, boolean)}. Returning false or throwing leaves the project's
         * files as they are.
         */
        boolean sync(List<FileChange> planned);
    }

    /** A project's lock, with a description of each loose-file pin that was dropped or added. */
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
        WrittenFiles writtenFiles = new WrittenFiles(grin.config().home(), root);
        if (!isUsed() && !writtenFiles.exists()) {
            packages.sync(List.of());
            return List.of();
        }
        LooseFileConfig config = LooseFileConfig.read(manifest, root, grin);
        LooseFilePins old = frozen ? requireCurrentPins(config) : readPins();
        try (Sources sources = grin.toBuilder().openSources()) {
            Map<Requirement, Unpacked> fetched = fetch(config, config.entries(), old, sources);
            List<TargetFile> files = new ArrayList<>();
            for (LooseEntry entry : config.entries()) {
                files.addAll(TargetFile.all(config, entry, filesOf(entry, fetched)));
            }
            LooseFilePlan plan = new LooseFilePlan(config, files, writtenFiles, outside);
            if (!packages.sync(List.copyOf(plan.changes))) {
                return List.of();
            }
            if (!grin.isDryRun()) {
                try (Closeable folderLock = project.lockFolder(grin.listener())) {
                    // The user, or another Grin, may have saved a file while the packages were downloading.
                    plan = plan.transaction.isEmpty() ? plan : new LooseFilePlan(config, files, writtenFiles, outside);
                    plan.transaction.apply(frozen ? () -> {} : () -> write(pins(config, old, fetched)));
                }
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
        LooseFileConfig config = LooseFileConfig.read(manifest, root, grin);
        LooseFilePins old = readPins();
        List<LooseEntry> unpinned = new ArrayList<>(config.entries());
        unpinned.removeIf(entry -> entry.isLocal() || (!upgrade && old.chosen().containsKey(entry.requirement())));
        Map<Requirement, Unpacked> fetched;
        try (Sources sources = grin.toBuilder().openSources()) {
            fetched = fetch(config, unpinned, new LooseFilePins(Map.of()), sources);
        }
        for (LooseEntry entry : unpinned) {
            try {
                entry.pick(filesOf(entry, fetched));
            } catch (GrinException e) {
                throw e.about(entry);
            }
        }
        LooseFilePins pins = pins(config, old, fetched);
        Lock packages = grin.lock(project, upgrade);
        if (!grin.isDryRun()) {
            try (Closeable folderLock = project.lockFolder(grin.listener())) {
                write(pins);
            } catch (IOException e) {
                throw Failures.of(e);
            }
        }
        return new Pinned(packages, old.describeMissingFrom(pins), pins.describeMissingFrom(old));
    }

    /** Fails if {@link #lock} would change the lock. */
    public Pinned check() {
        Lock packages = grin.checkLock(project);
        if (isUsed()) {
            requireCurrentPins(LooseFileConfig.read(manifest, root, grin));
        }
        return new Pinned(packages, List.of(), List.of());
    }

    private boolean isUsed() {
        return LooseFileConfig.isDeclaredIn(manifest) || lockJson().get(LooseFilePins.MEMBER) != null;
    }

    private JsonObject lockJson() {
        return project.lockJson(grin.config().limits());
    }

    private LooseFilePins readPins() {
        try {
            return LooseFilePins.read(lockJson());
        } catch (GrinException e) {
            grin.listener().warning(LockFile.NAME + ": its pins of loose files cannot be used. " + e.getMessage());
            return new LooseFilePins(Map.of());
        }
    }

    private LooseFilePins requireCurrentPins(LooseFileConfig config) {
        LooseFilePins pins = readPins();
        Set<Requirement> unused = new HashSet<>(pins.chosen().keySet());
        for (LooseEntry entry : config.entries()) {
            unused.remove(entry.requirement());
            if (!entry.isLocal() && !pins.chosen().containsKey(entry.requirement())) {
                throw stale("does not pin the files from " + entry);
            }
        }
        if (!unused.isEmpty()) {
            throw stale("still pins the files from " + unused.iterator().next());
        }
        return pins;
    }

    private GrinException stale(String state) {
        return new GrinException(
                GrinException.Kind.CONFLICT, root.resolve(LockFile.NAME) + " " + state + ". Run grin lock.");
    }

    private Map<Requirement, Unpacked> fetch(
            LooseFileConfig config, List<LooseEntry> entries, LooseFilePins pins, Sources sources) {
        Grin fetcher = grin.toBuilder().sources(sources).build();
        Map<Requirement, Unpacked> fetched = new ConcurrentHashMap<>();
        Map<Requirement, Requirement> located = new HashMap<>();
        for (LooseEntry entry : entries) {
            located.put(
                    entry.requirement(),
                    entry.requirement()
                            .map(spec -> !spec.isPath()
                                    ? spec
                                    : Spec.of(
                                            Spec.Kind.HOST_PATH,
                                            config.folders()
                                                    .resolvePath(spec.target())
                                                    .toString())));
        }
        Parallel.forEach(List.copyOf(located.entrySet()), request -> {
            Locked pin =
                    request.getValue().spec().isPath() ? null : pins.chosen().get(request.getKey());
            try {
                fetched.put(
                        request.getKey(),
                        pin == null ? fetcher.get(request.getValue()) : fetcher.get(request.getValue(), pin));
            } catch (GrinException e) {
                throw pin != null && e.kind() == GrinException.Kind.HASH_MISMATCH
                        ? new GrinException(
                                e.kind(), e.getMessage() + " For a loose file, that is grin lock --upgrade.", e)
                        : e;
            }
        });
        return fetched;
    }

    private static Tree filesOf(LooseEntry entry, Map<Requirement, Unpacked> fetched) {
        return Objects.requireNonNull(fetched.get(entry.requirement())).files();
    }

    private static LooseFilePins pins(LooseFileConfig config, LooseFilePins old, Map<Requirement, Unpacked> fetched) {
        Map<Requirement, Locked> chosen = new HashMap<>();
        for (LooseEntry entry : config.entries()) {
            Unpacked files = fetched.get(entry.requirement());
            if (!entry.isLocal()) {
                chosen.put(
                        entry.requirement(),
                        files != null
                                ? files.entry()
                                : Objects.requireNonNull(old.chosen().get(entry.requirement())));
            }
        }
        return new LooseFilePins(chosen);
    }

    private void write(LooseFilePins pins) {
        JsonObject before = lockJson();
        JsonObject after = pins.applyTo(before);
        if (!after.equals(before)) {
            project.writeLock(after);
        }
    }
}
