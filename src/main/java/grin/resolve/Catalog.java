package grin.resolve;

import grin.model.Download;
import grin.model.GrinException;
import grin.model.Manifest;
import grin.model.Options;
import grin.model.PackageLayout;
import grin.model.PackageName;
import grin.model.Requirement;
import grin.model.Spec;
import grin.source.Release;
import java.util.List;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * The resolver's view of the sources: which versions a package has, and what one of them holds. The resolver calls it
 * from several threads, and may ask the same thing twice.
 */
@API(status = API.Status.INTERNAL)
public interface Catalog {
    /** A download with its hash filled in, and the manifest found in it. */
    record Contents(Download download, Manifest manifest) {}

    /** Returns the requirement that an index's short name stands for. Any other requirement comes back as it is. */
    Requirement expand(Requirement requirement);

    /** Lists versions at the requirement's source. The list holds the best one in its range, if there is any. */
    List<Release> list(Requirement requirement);

    /** The working folder that is linked as a package's {@code dev} version, if any. It meets every dependency. */
    default @Nullable Release link(PackageName name) {
        return null;
    }

    /** Fetches one version, to learn its hash and read its manifest. */
    Contents open(PackageName name, Spec source, Download download, Options options);

    /** The refusal of a release whose assets tie, with an offer of the repository's own installer if there is one. */
    default GrinException withInstallerOffer(GrinException tie, Release release) {
        return tie;
    }

    /** Fetches one version, and decides how it is installed. By default its first download is taken as it is. */
    default InstallableVersion layOut(VersionOffer offer) {
        Contents contents = open(offer.name(), offer.source(), offer.downloads().get(0), offer.options());
        return new InstallableVersion(
                contents.download(), PackageLayout.NONE, contents.manifest().dependencies(offer.options()));
    }
}
