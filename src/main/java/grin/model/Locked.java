package grin.model;

import java.util.List;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * One entry of a lock: an exact version of a package, where it came from, and which packages satisfy its dependencies.
 *
 * @param aliases the earlier names of a renamed repository
 * @param download null for a folder that Grin found on the disk and did not install
 * @param options the options that it was unpacked with
 */
@API(status = API.Status.STABLE)
public record Locked(
        PackageId id,
        Version version,
        Spec source,
        List<PackageName> aliases,
        @Nullable Download download,
        Options options,
        List<Lock.Edge> dependencies) {

    public Locked {
        aliases = List.copyOf(aliases);
        dependencies = Lock.sorted(dependencies);
    }

    public PackageName name() {
        return id.name();
    }

    /** Whether this is the package's name or one of its earlier names. */
    public boolean answersTo(PackageName name) {
        return name().equals(name) || aliases.contains(name);
    }

    public Locked withDependencies(List<Lock.Edge> edges) {
        return new Locked(id, version, source, aliases, download, options, edges);
    }

    public Locked withDownload(@Nullable Download newDownload) {
        return new Locked(id, version, source, aliases, newDownload, options, dependencies);
    }

    @Override
    public String toString() {
        return name() + " " + version;
    }
}
