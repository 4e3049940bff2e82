package grin.core;

import com.eclipsesource.json.JsonObject;
import grin.archive.Contents;
import grin.model.Download;
import grin.model.GrinException;
import grin.model.Limits;
import grin.model.Listener;
import grin.model.Lock;
import grin.model.LockFile;
import grin.model.Locked;
import grin.model.Manifest;
import grin.model.MisspeltFields;
import grin.model.Options;
import grin.model.PackageName;
import grin.model.Requirement;
import grin.model.Spec;
import grin.resolve.Catalog;
import grin.resolve.Goal;
import grin.resolve.InstallableVersion;
import grin.resolve.VersionOffer;
import grin.source.Release;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Keeps a project's {@code grin.lock} in step with its {@code grin.json}. In a dry run it writes nothing. */
final class ProjectLock {
    private final Project project;
    private final Setup setup;
    private final Limits limits;
    private final HostCheck host;
    private final boolean dryRun;
    private final Catalog sources;
    private final UserRequirements userRequirements;
    private final Listener log;

    ProjectLock(Project project, Setup setup, Catalog sources, UserRequirements userRequirements, Listener log) {
        this.project = project;
        this.setup = setup;
        this.limits = setup.limits();
        this.host = new HostCheck(setup);
        this.dryRun = setup.dryRun;
        this.sources = sources;
        this.userRequirements = userRequirements;
        this.log = log;
    }

    PackageName projectName() {
        return project.name(limits);
    }

    /** The lock that fits the manifest. With {@code frozen} it is only checked, and otherwise brought up to date. */
    Lock current(boolean frozen) {
        return frozen ? check() : update(entry -> false);
    }

    /** Resolves the manifest and writes the lock. Locked versions stay, except those that are to be unlocked. */
    Lock update(Predicate<Locked> unlock) {
        Supplier<Lock> work = () -> {
            Lock lock = resolve(project.manifest(limits), unlock);
            write(lock);
            return lock;
        };
        return project.isAt(setup.folder) ? work.get() : project.change(setup, work);
    }

    /** The current lock without the packages that only {@code devDependencies} bring. */
    Lock withoutDevDependencies(boolean frozen) {
        Lock whole = current(frozen);
        JsonObject manifest = project.manifest(limits).toJson().remove("devDependencies");
        return resolve(Manifest.of(manifest, Manifest.FILE), whole, entry -> false, sources);
    }

    /** Returns the lock if it still fits the manifest, and fails otherwise. Only local folders are looked at. */
    Lock check() {
        Manifest manifest = project.manifest(limits);
        Lock written = project.lock(limits);
        if (written == null) {
            throw stale("does not exist");
        }
        Lock lock = resolve(manifest, written, entry -> false, new LocalOnlyCatalog());
        if (!project.toJson(lock).equals(project.toJson(written))) {
            throw stale("is out of date");
        }
        return lock;
    }

    private GrinException stale(String state) {
        return new GrinException(
                GrinException.Kind.CONFLICT, project.describe(LockFile.NAME) + " " + state + ". Run grin lock.");
    }

    /** The lock for a manifest that need not be on the disk yet. The lock is not written. */
    Lock resolve(Manifest manifest, Predicate<Locked> unlock) {
        return resolve(manifest, readOrSetAside(), unlock, sources);
    }

    /** The lock as it is on the disk. A missing or damaged one counts as empty. */
    Lock writtenOrEmpty() {
        return Objects.requireNonNullElse(readOrSetAside(), Lock.EMPTY);
    }

    /** A damaged lock is copied aside with a warning, and then counts as none. */
    private @Nullable Lock readOrSetAside() {
        try {
            return project.lock(limits);
        } catch (GrinException e) {
            byte[] damaged = project.read(LockFile.NAME);
            if (e.kind() != GrinException.Kind.INVALID_INPUT || damaged == null) {
                throw e;
            }
            if (!dryRun) {
                project.write(LockFile.NAME + ".damaged", damaged);
            }
            log.warning(e.getMessage() + " It is set aside as " + LockFile.NAME + ".damaged.");
            return null;
        }
    }

    private Lock resolve(Manifest manifest, @Nullable Lock written, Predicate<Locked> unlock, Catalog catalog) {
        MisspeltFields.warnings(manifest)
                .forEach(warning -> log.warning(project.describe(Manifest.FILE) + ": " + warning));
        List<Requirement> all = new ArrayList<>(manifest.dependencies(Options.NONE));
        try {
            all.addAll(manifest.devDependencies());
        } catch (GrinException e) {
            throw e.about(project.describe(Manifest.FILE));
        }
        List<Requirement> direct = new ArrayList<>();
        for (Requirement one : all) {
            Requirement requirement =
                    userRequirements.completeStored(one.map(spec -> spec.inFolder(project.location())));
            if (!UserRequirements.isBuiltIn(requirement) && !direct.contains(requirement)) {
                direct.add(requirement);
            }
        }
        // A local folder is being worked on, so its manifest is read again every time.
        Goal goal = new Goal(direct, written == null ? Lock.EMPTY : written, unlock.or(ProjectLock::isFolder));
        return host.resolver(catalog, log).resolve(goal);
    }

    private static boolean isFolder(Locked entry) {
        Download download = entry.download();
        return download != null && download.kind() == Download.Kind.FOLDER;
    }

    /** Writes the lock if it has changed. The file's other members, such as the pins of loose files, stay. */
    void write(Lock lock) {
        JsonObject before = project.lockJson(limits);
        JsonObject after = new JsonObject(before).merge(project.toJson(lock));
        if (!dryRun && !after.equals(before)) {
            project.writeLock(after);
        }
    }

    /** A catalog for checking a lock. Having to ask any source but a local folder means that the lock is stale. */
    private final class LocalOnlyCatalog implements Catalog {
        @Override
        public Requirement expand(Requirement requirement) {
            return sources.expand(requirement);
        }

        @Override
        public List<Release> list(Requirement requirement) {
            requireLocal(requirement.spec());
            return sources.list(requirement);
        }

        @Override
        public Contents open(PackageName name, Spec source, Download download, Options options) {
            requireLocal(source);
            return sources.open(name, source, download, options);
        }

        /** What was inferred about a folder is not inferred again, so that the rules can change under a valid lock. */
        @Override
        public InstallableVersion layOut(VersionOffer offer) {
            Contents contents =
                    open(offer.name(), offer.source(), offer.downloads().get(0), offer.options());
            for (Locked entry : offer.installed()) {
                if (contents.manifest().equals(Manifest.EMPTY) && entry.source().equals(offer.source())) {
                    List<Requirement> dependencies = entry.dependencies().stream()
                            .map(Lock.Edge::requirement)
                            .toList();
                    return new InstallableVersion(contents.download(), entry.layout(), dependencies);
                }
            }
            return sources.layOut(offer);
        }

        private void requireLocal(Spec spec) {
            if (!spec.isPath()) {
                throw stale("does not have it as it is asked for");
            }
        }
    }
}
