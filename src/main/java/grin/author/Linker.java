package grin.author;

import grin.core.Change;
import grin.core.Config;
import grin.core.Grin;
import grin.core.InstalledPackage;
import grin.core.LinkRegistry;
import grin.core.Project;
import grin.model.GrinException;
import grin.model.PackageName;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * Resolves the arguments of {@code grin link} and {@code grin unlink} to package names and folders. An argument is a
 * folder or the name of a remembered link, and no argument means the project around the working folder.
 */
@API(status = API.Status.INTERNAL)
public final class Linker {
    private final Config config;
    private final Path workingFolder;
    private final LinkRegistry registry;
    private final Map<PackageName, Path> remembered = new TreeMap<>();

    public Linker(Config config, Path workingFolder) {
        this.config = config;
        this.workingFolder = workingFolder;
        this.registry = new LinkRegistry(config.home());
        registry.links().forEach(link -> remembered.put(link.name(), link.folder()));
    }

    /**
     * Returns the folder to link for each target, by package name.
     *
     * @param name the package's name, in place of the one that its folder tells
     */
    public Map<PackageName, Path> folders(List<String> targets, @Nullable String name) throws IOException {
        Map<PackageName, Path> folders = new TreeMap<>();
        for (String target : targets.isEmpty() ? List.of(project().toString()) : targets) {
            PackageName known = rememberedAs(target);
            Path folder = known == null ? workingFolder.resolve(target).normalize() : remembered.get(known);
            if (folder == null || !Files.isDirectory(folder)) {
                throw new GrinException(
                        GrinException.Kind.NOT_FOUND,
                        known == null
                                ? "\"" + target + "\" is neither a folder nor a remembered link. Run grin link in the"
                                        + " package's folder once."
                                : known + " was linked to " + folder + ", which is gone. Link it where it is now, or"
                                        + " run grin unlink --forget " + known);
            }
            folders.put(name != null ? PackageName.given(name) : known != null ? known : nameOf(folder), folder);
        }
        return folders;
    }

    /** Returns every remembered folder by package name. It is an error if there is none. */
    public Map<PackageName, Path> all() throws IOException {
        if (remembered.isEmpty()) {
            throw new GrinException(
                    GrinException.Kind.NOT_FOUND, "No links are remembered. Run grin link in a package's folder.");
        }
        return folders(remembered.keySet().stream().map(PackageName::toString).toList(), null);
    }

    /** Returns the name of the package that each target stands for. */
    public Set<PackageName> names(List<String> targets) throws IOException {
        Set<PackageName> names = new TreeSet<>();
        for (String target : targets.isEmpty() ? List.of(project().toString()) : targets) {
            Path folder = workingFolder.resolve(target).normalize();
            PackageName known = rememberedAs(target);
            names.add(
                    known != null
                            ? known
                            : remembered.containsValue(folder) || Files.isDirectory(folder)
                                    ? nameOf(folder)
                                    : PackageName.given(target));
        }
        return names;
    }

    /** Returns the remembered links that are installed on a computer. */
    public Set<PackageName> on(Grin grin) {
        Set<PackageName> names = devVersions(grin);
        names.retainAll(remembered.keySet());
        return names;
    }

    /** Unlinks whichever of the packages the computer has, and unless this is a dry run, forgets their folders. */
    public Change forget(Grin grin, Set<PackageName> names, boolean dryRun) throws IOException {
        Set<PackageName> present = devVersions(grin);
        present.retainAll(names);
        Set<PackageName> unlinked = new HashSet<>(names);
        unlinked.removeIf(name -> remembered.containsKey(name) && !present.contains(name));
        Change change = grin.unlink(unlinked);
        if (!dryRun) {
            registry.forget(names);
        }
        return change;
    }

    private static Set<PackageName> devVersions(Grin grin) {
        Set<PackageName> names = new HashSet<>();
        for (InstalledPackage installed : grin.list()) {
            if (installed.id().isDev()) {
                names.add(installed.name());
            }
        }
        return names;
    }

    private @Nullable PackageName rememberedAs(String target) {
        PackageName name = PackageName.tryParse(target);
        return remembered.keySet().stream()
                .filter(known -> known.equals(name))
                .findFirst()
                .orElse(null);
    }

    /** Returns a folder's package name: the manifest's, or else the one it was linked under, or else the default. */
    private PackageName nameOf(Path folder) throws IOException {
        PackageName declared = Files.isDirectory(folder) ? new Workspace(folder, config).manifest.name() : null;
        PackageName linked = null;
        for (Map.Entry<PackageName, Path> link : remembered.entrySet()) {
            if (link.getValue().equals(folder)
                    && (linked == null || link.getKey().equals(declared))) {
                linked = link.getKey();
            }
        }
        return declared != null ? declared : linked != null ? linked : Workspace.defaultName(folder);
    }

    private Path project() {
        return Objects.requireNonNullElse(Project.find(workingFolder), workingFolder);
    }
}
