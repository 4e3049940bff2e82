package grin.core;

import static java.nio.charset.StandardCharsets.UTF_8;

import grin.model.GrinException;
import grin.model.Lock;
import grin.model.Locked;
import grin.model.Manifest;
import grin.model.PackageName;
import grin.model.Requirement;
import grin.model.Spec;
import grin.model.Text;
import grin.resolve.NameClashes;
import grin.resolve.Resolver;
import grin.source.Release;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;

/**
 * Adds dependencies to a project and takes them out. It edits the manifest's text, so the author's layout stays, and it
 * writes the manifest and the lock only once the result has resolved. Edits to one project take turns.
 */
final class ProjectDependencies {
    private final Project project;
    private final Setup setup;
    private final TrustedSources sources;
    private final UserRequirements userRequirements;
    private final ProjectLock projectLock;

    ProjectDependencies(
            Project project,
            Setup setup,
            TrustedSources sources,
            UserRequirements userRequirements,
            ProjectLock projectLock) {
        this.project = project;
        this.setup = setup;
        this.sources = sources;
        this.userRequirements = userRequirements;
        this.projectLock = projectLock;
    }

    Lock add(List<Requirement> written, boolean dev) {
        return project.change(setup, () -> addWhileLocked(written, dev));
    }

    private Lock addWhileLocked(List<Requirement> written, boolean dev) {
        String field = dev ? "devDependencies" : "dependencies";
        String text = manifestText();
        Map<PackageName, Requirement> firstByName = new HashMap<>();
        Lock before = projectLock.writtenOrEmpty();
        for (Requirement requirement : userRequirements.completeInstallable(written)) {
            PackageName name = userRequirements.packageName(requirement);
            NameClashes.checkTogether(firstByName.computeIfAbsent(name, unused -> requirement), requirement, name);
            NameClashes.checkReplacing(before, requirement, name);
            text = editor(text, field).with(withDefaultRange(requirement).map(project::relative), name);
        }
        return save(text, entry -> firstByName.containsKey(entry.name()));
    }

    /** Fails, and writes nothing, unless the manifest has every one of them. */
    Lock remove(List<String> names) {
        return project.change(setup, () -> removeWhileLocked(names));
    }

    private Lock removeWhileLocked(List<String> names) {
        Manifest manifest = project.manifest(setup.limits());
        List<Requirement> written = new ArrayList<>(manifest.dependencies());
        written.addAll(manifest.devDependencies());
        List<Requirement> unwanted = new ArrayList<>();
        names.forEach(name -> unwanted.addAll(findOrFail(name, written)));
        String text = manifestText();
        for (String field : List.of("dependencies", "devDependencies")) {
            text = editor(text, field).without(unwanted::contains);
        }
        return save(text, entry -> false);
    }

    private String manifestText() {
        byte[] bytes = project.read(Manifest.FILE);
        return bytes == null ? "" : Text.decodeToEdit(bytes, project.describe(Manifest.FILE));
    }

    /** A short name is first taken for a repository's, and failing that for an index's. */
    private List<Requirement> findOrFail(String name, List<Requirement> written) {
        Spec spec = Spec.parse(name).inFolder(setup.workingFolder());
        List<Requirement> found = matching(spec, written);
        if (spec.kind() == Spec.Kind.SHORT) {
            PackageLookup.requireUnambiguous(
                    name,
                    found.stream()
                            .map(Requirement::name)
                            .filter(Objects::nonNull)
                            .toList());
            if (found.isEmpty()) {
                found = matching(sources.expand(Requirement.of(spec)).spec().source(), written);
            }
        }
        if (found.isEmpty()) {
            throw new GrinException(
                    GrinException.Kind.NOT_FOUND,
                    name + " is not among the dependencies in " + project.describe(Manifest.FILE) + ".");
        }
        return found;
    }

    private List<Requirement> matching(Spec named, List<Requirement> written) {
        return written.stream().filter(one -> matches(named, one)).toList();
    }

    private boolean matches(Spec named, Requirement requirement) {
        Spec spec = requirement.spec().inFolder(project.location());
        PackageName name = requirement.name();
        return (spec.source().equals(named.source()) || (name != null && PackageLookup.isCalled(name, named)))
                && (named.range().isAny() || named.range().equals(spec.range()));
    }

    private Lock save(String text, Predicate<Locked> unlock) {
        Lock lock = projectLock.resolve(parse(text), unlock);
        if (!setup.dryRun) {
            project.write(Manifest.FILE, text.getBytes(UTF_8));
        }
        projectLock.write(lock);
        return lock;
    }

    /** A requirement with no range gets {@code ^VERSION} of its best release, if that has a number. */
    private Requirement withDefaultRange(Requirement requirement) {
        if (!requirement.spec().takesRange() || !requirement.spec().range().isAny()) {
            return requirement;
        }
        Release best = sources.bestRelease(requirement);
        return best.standing() == Release.Standing.ONLY || !best.version().isNumbered()
                ? requirement
                : requirement.map(
                        spec -> spec.withRange(Resolver.compatibleRange(best, sources.listedReleases(best.name()))));
    }

    private ManifestDependencyEditor editor(String text, String field) {
        return new ManifestDependencyEditor(text, field, parse(text).toJson().get(field));
    }

    private Manifest parse(String text) {
        return Manifest.parse(text.getBytes(UTF_8), project.describe(Manifest.FILE), setup.limits());
    }
}
