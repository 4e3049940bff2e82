package grin.core;

import grin.model.Lock;
import grin.model.Locked;
import grin.model.PackageId;
import grin.model.PackageName;
import grin.model.Spec;
import grin.store.Installed;
import grin.store.Layout;
import java.util.List;
import org.apiguardian.api.API;

/**
 * One version of a package on a computer.
 *
 * @param path the folder of the computer's disk that its files start from; it is empty for a package at {@code /}
 * @param direct whether it was asked for, and is not only a dependency
 * @param active whether its programs, help and startup are the ones in use
 */
@API(status = API.Status.STABLE)
public record InstalledPackage(
        PackageId id,
        String version,
        String path,
        Spec source,
        List<PackageName> aliases,
        boolean direct,
        boolean active,
        List<PackageId> dependencies) {

    static InstalledPackage of(Locked entry, Lock lock, Layout layout) {
        return new InstalledPackage(
                entry.id(),
                entry.version().tag(),
                layout.top(entry),
                entry.source(),
                entry.aliases(),
                lock.isDirect(entry.id()),
                lock.isActive(entry),
                List.copyOf(Lock.targets(entry.dependencies())));
    }

    /** What a computer holds, by name and then by version. */
    @API(status = API.Status.INTERNAL)
    public static List<InstalledPackage> all(Installed installed) {
        return of(List.copyOf(installed.present().packages()), installed.present(), installed.layout());
    }

    /** What a computer would hold that followed this lock. */
    @API(status = API.Status.INTERNAL)
    public static List<InstalledPackage> all(Lock lock) {
        return of(List.copyOf(lock.packages()), lock, Layout.DEFAULT);
    }

    static List<InstalledPackage> of(List<Locked> entries, Lock lock, Layout layout) {
        return entries.stream()
                .sorted((a, b) -> a.name().equals(b.name())
                        ? a.version().compareTo(b.version())
                        : a.name().compareTo(b.name()))
                .map(entry -> of(entry, lock, layout))
                .toList();
    }

    public PackageName name() {
        return id.name();
    }

    @Override
    public String toString() {
        return name() + " " + version;
    }
}
