package grin.model;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * One entry of a lock: an exact version of a package, where it came from, and which packages satisfy its dependencies.
 *
 * @param aliases the earlier names of a renamed repository
 * @param download null for a folder that Grin found on the disk and did not install
 * @param options the options that it was unpacked with
 * @param layout what Grin inferred about it
 */
@API(status = API.Status.STABLE)
public record Locked(
        PackageId id,
        Version version,
        Spec source,
        List<PackageName> aliases,
        @Nullable Download download,
        Options options,
        List<Lock.Edge> dependencies,
        PackageLayout layout) {

    public Locked {
        aliases = List.copyOf(aliases);
        dependencies = Lock.sorted(dependencies);
    }

    /** An entry about which nothing was inferred. */
    public Locked(
            PackageId id,
            Version version,
            Spec source,
            List<PackageName> aliases,
            @Nullable Download download,
            Options options,
            List<Lock.Edge> dependencies) {
        this(id, version, source, aliases, download, options, dependencies, PackageLayout.NONE);
    }

    /** The folder of the disk that the user or a recipe put the files in, or null if they are in Grin's own. */
    public @Nullable String at() {
        return options.at() != null ? options.at() : layout.at();
    }

    /** The globs that the user and a recipe add to the manifest's {@code keep}. */
    public List<String> keep() {
        List<String> globs = new ArrayList<>(layout.list("keep"));
        globs.addAll(Objects.requireNonNullElse(options.keep(), List.of()));
        return globs;
    }

    public PackageName name() {
        return id.name();
    }

    /** Whether this is the package's name or one of its earlier names. */
    public boolean answersTo(PackageName name) {
        return name().equals(name) || aliases.contains(name);
    }

    public Locked withDependencies(List<Lock.Edge> edges) {
        return new Locked(id, version, source, aliases, download, options, edges, layout);
    }

    public Locked withDownload(@Nullable Download newDownload) {
        return new Locked(id, version, source, aliases, newDownload, options, dependencies, layout);
    }

    @Override
    public String toString() {
        return name() + " " + Text.oneLine(version.toString());
    }
}
