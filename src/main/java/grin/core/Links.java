package grin.core;

import grin.model.Download;
import grin.model.GrinException;
import grin.model.Locked;
import grin.model.PackageId;
import grin.model.PackageName;
import grin.model.Range;
import grin.model.Requirement;
import grin.model.Spec;
import grin.model.Version;
import grin.source.Release;
import grin.store.State;
import grin.store.Wanted;
import java.util.Map;
import java.util.Set;

/**
 * A link is a working folder that is copied in as a package's {@code dev} version. On the computer it is the plain
 * requirement {@code user/repo/dev}, so the portable engine needs to know nothing of links.
 */
final class Links {
    private Links() {}

    static boolean isLink(Spec spec) {
        return spec.range().equals(Range.pin(PackageId.DEV));
    }

    private static Spec spec(PackageName name) {
        return Spec.of(name).withRange(Range.pin(PackageId.DEV));
    }

    static Release release(PackageName name, Spec folder) {
        return new Release(
                name,
                new Version(PackageId.DEV),
                folder,
                Release.Standing.ONLY,
                null,
                options -> Download.of(Download.Kind.FOLDER, null));
    }

    static State link(Road road, Map<PackageName, Spec> folders) {
        Wanted wanted = road.state().wanted();
        for (Map.Entry<PackageName, Spec> link : folders.entrySet()) {
            Spec folder = road.named(Requirement.of(link.getValue())).spec();
            road.supply.link(link.getKey(), folder);
            wanted = wanted.with(Requirement.of(spec(link.getKey())), link.getKey(), null);
            road.asked(spec(link.getKey()));
        }
        return road.resolve(wanted, entry -> isDevOf(entry, folders.keySet()));
    }

    static State unlink(Road road, Set<PackageName> names) {
        for (PackageName name : names) {
            if (road.state().lock().get(new PackageId(name, PackageId.DEV)) == null) {
                throw new GrinException(GrinException.Kind.NOT_FOUND, name + " is not linked on this computer.");
            }
        }
        Wanted wanted = road.state().wanted().without(entry -> {
            Spec spec = entry.requirement().spec();
            return isLink(spec) && names.contains(spec.repository());
        });
        return road.resolve(wanted, entry -> isDevOf(entry, names));
    }

    private static boolean isDevOf(Locked entry, Set<PackageName> names) {
        return entry.id().isDev() && names.contains(entry.name());
    }
}
