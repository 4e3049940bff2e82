package grin.core;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.eclipsesource.json.JsonObject;
import grin.model.Download;
import grin.model.GrinException;
import grin.model.Lock;
import grin.model.LockFile;
import grin.model.Locked;
import grin.model.Manifest;
import grin.model.Options;
import grin.model.PackageName;
import grin.model.Range;
import grin.model.Requirement;
import grin.model.Spec;
import grin.model.Text;
import grin.resolve.Catalog;
import grin.resolve.Goal;
import grin.resolve.Resolver;
import grin.source.Release;
import grin.store.State;
import grin.store.Wanted;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Keeps a project's lock in step with its manifest, and brings a computer to it. */
final class ProjectLock {
    private final Road road;
    private final Project project;

    ProjectLock(Road road, Project project) {
        this.road = road;
        this.project = project;
    }

    /** The project's requirements replace those that it brought before; the computer's others stay. */
    State sync(boolean frozen) {
        return sync(road.state().wanted(), frozen);
    }

    State sync(Wanted before, boolean frozen) {
        Lock lock = frozen ? check() : update(entry -> false);
        String owner = project.name(road.setup.limits()).toString();
        Wanted wanted = before.without(entry -> owner.equalsIgnoreCase(entry.project()));
        for (Lock.Edge edge : lock.requires()) {
            wanted = wanted.with(edge.requirement(), edge.target().name(), owner);
        }
        return road.resolve(wanted, entry -> false, lock);
    }

    Lock update(Predicate<Locked> setAside) {
        Lock lock = resolve(project.manifest(road.setup.limits()), readOrSetAside(), setAside, road.supply);
        write(lock);
        return lock;
    }

    Lock runtime(boolean frozen) {
        Lock whole = frozen ? check() : update(entry -> false);
        JsonObject manifest = project.manifest(road.setup.limits()).toJson().remove("devDependencies");
        return resolve(Manifest.of(manifest, Manifest.FILE), whole, entry -> false, road.supply);
    }

    /** The lock, if it still fits the manifest. Only local folders are looked at. */
    Lock check() {
        Manifest manifest = project.manifest(road.setup.limits());
        Lock written = project.lock(road.setup.limits());
        if (written == null) {
            throw stale("does not exist");
        }
        Lock lock = resolve(manifest, written, entry -> false, new Frozen());
        if (!project.toJson(lock).equals(project.toJson(written))) {
            throw stale("is out of date");
        }
        return lock;
    }

    private GrinException stale(String state) {
        return new GrinException(
                GrinException.Kind.CONFLICT, project.describe(LockFile.NAME) + " " + state + ". Run grin lock.");
    }

    /** Writes requirements into the manifest. Nothing is written unless they all resolve. */
    Lock add(List<Requirement> given, boolean dev) {
        String field = dev ? "devDependencies" : "dependencies";
        String text = textToEdit();
        Set<PackageName> names = new HashSet<>();
        for (Requirement written : given) {
            Requirement requirement = road.named(written);
            if (Install.isBuiltIn(requirement)) {
                road.listener().note(PackageName.BUILT_IN + " is built in, and always there.");
                continue;
            }
            PackageName name = Install.nameOf(road, requirement);
            names.add(name);
            text = edit(text, field).with(withRange(requirement).map(project::relative), name);
        }
        return save(text, entry -> names.contains(entry.name()));
    }

    /** Takes requirements out of the manifest. Nothing is written unless it has them all. */
    Lock drop(List<String> names) {
        Manifest manifest = project.manifest(road.setup.limits());
        List<Requirement> written = new ArrayList<>(manifest.dependencies());
        written.addAll(manifest.devDependencies());
        List<Requirement> unwanted = new ArrayList<>();
        names.forEach(name -> unwanted.addAll(meantBy(name, written)));
        String text = textToEdit();
        for (String field : List.of("dependencies", "devDependencies")) {
            text = edit(text, field).without(unwanted::contains);
        }
        return save(text, entry -> false);
    }

    private String textToEdit() {
        byte[] bytes = project.read(Manifest.FILE);
        return bytes == null ? "" : Text.decodeToEdit(bytes, project.describe(Manifest.FILE));
    }

    /** As in {@link Lookup}, a short name is a repository's, and failing that an index's. */
    private List<Requirement> meantBy(String name, List<Requirement> written) {
        Spec spec = Spec.parse(name).inFolder(road.setup.workingFolder());
        List<Requirement> found =
                written.stream().filter(one -> isMeant(one, spec)).toList();
        if (spec.kind() == Spec.Kind.SHORT) {
            Lookup.checkOneName(
                    name,
                    found.stream()
                            .map(Requirement::name)
                            .filter(Objects::nonNull)
                            .toList());
        }
        if (spec.kind() == Spec.Kind.SHORT && found.isEmpty()) {
            Spec indexed = road.supply.expand(Requirement.of(spec)).spec().source();
            found = written.stream().filter(one -> isMeant(one, indexed)).toList();
        }
        if (found.isEmpty()) {
            throw new GrinException(
                    GrinException.Kind.NOT_FOUND,
                    name + " is not among the dependencies in " + project.describe(Manifest.FILE) + ".");
        }
        return found;
    }

    private boolean isMeant(Requirement requirement, Spec named) {
        Spec spec = requirement.spec().inFolder(project.location());
        PackageName name = requirement.name();
        return (spec.source().equals(named.source()) || (name != null && Lookup.isCalled(name, named)))
                && (named.range().isAny() || named.range().equals(spec.range()));
    }

    private Lock save(String text, Predicate<Locked> setAside) {
        Lock lock = resolve(parse(text), readOrSetAside(), setAside, road.supply);
        if (!road.setup.dryRun) {
            project.write(Manifest.FILE, text.getBytes(UTF_8));
        }
        write(lock);
        return lock;
    }

    private Requirement withRange(Requirement requirement) {
        if (!requirement.spec().takesRange() || !requirement.spec().range().isAny()) {
            return requirement;
        }
        Release best = Install.best(road, requirement);
        return best.standing() == Release.Standing.ONLY || !best.version().isNumbered()
                ? requirement
                : requirement.map(spec -> spec.withRange(Range.compatibleWith(best.version())));
    }

    private DependencyEdit edit(String text, String field) {
        return new DependencyEdit(text, field, parse(text).toJson().get(field));
    }

    private Manifest parse(String text) {
        return Manifest.parse(text.getBytes(UTF_8), project.describe(Manifest.FILE), road.setup.limits());
    }

    private @Nullable Lock readOrSetAside() {
        try {
            return project.lock(road.setup.limits());
        } catch (GrinException e) {
            byte[] damaged = project.read(LockFile.NAME);
            if (e.kind() != GrinException.Kind.INVALID_INPUT || damaged == null) {
                throw e;
            }
            if (!road.setup.dryRun) {
                project.write(LockFile.NAME + ".damaged", damaged);
            }
            road.listener().warning(e.getMessage() + " It is set aside as " + LockFile.NAME + ".damaged.");
            return null;
        }
    }

    private Lock resolve(Manifest manifest, @Nullable Lock written, Predicate<Locked> setAside, Catalog catalog) {
        List<Requirement> all = new ArrayList<>(manifest.dependencies(Options.NONE));
        try {
            all.addAll(manifest.devDependencies());
        } catch (GrinException e) {
            throw e.about(project.describe(Manifest.FILE));
        }
        List<Requirement> direct = new ArrayList<>();
        for (Requirement requirement : all) {
            Requirement whole = road.named(requirement.map(spec -> spec.inFolder(project.location())));
            if (!Install.isBuiltIn(whole) && !direct.contains(whole)) {
                direct.add(whole);
            }
        }
        Goal goal = new Goal(direct, written == null ? Lock.EMPTY : written, setAside.or(ProjectLock::isFolder));
        return new Resolver(catalog, road.setup.limits(), road.listener()).resolve(goal);
    }

    private static boolean isFolder(Locked entry) {
        Download download = entry.download();
        return download != null && download.kind() == Download.Kind.FOLDER;
    }

    private void write(Lock lock) {
        JsonObject before = project.lockJson(road.setup.limits());
        JsonObject after = new JsonObject(before).merge(project.toJson(lock));
        if (!road.setup.dryRun && !after.equals(before)) {
            project.writeLock(after);
        }
    }

    /** A catalog for which the need to ask a source means that the lock is stale. */
    private final class Frozen implements Catalog {
        @Override
        public Requirement expand(Requirement requirement) {
            return road.supply.expand(requirement);
        }

        @Override
        public List<Release> list(Requirement requirement) {
            requireLocal(requirement.spec());
            return road.supply.list(requirement);
        }

        @Override
        public Contents open(PackageName name, Spec source, Download download, Options options) {
            requireLocal(source);
            return road.supply.open(name, source, download, options);
        }

        private void requireLocal(Spec spec) {
            if (!spec.isPath()) {
                throw stale("does not have it as it is asked for");
            }
        }
    }
}
