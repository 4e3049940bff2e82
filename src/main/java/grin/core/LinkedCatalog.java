package grin.core;

import grin.archive.Contents;
import grin.model.Download;
import grin.model.GrinException;
import grin.model.Options;
import grin.model.PackageId;
import grin.model.PackageName;
import grin.model.Requirement;
import grin.model.Spec;
import grin.model.Version;
import grin.resolve.Catalog;
import grin.resolve.InstallableVersion;
import grin.resolve.VersionOffer;
import grin.source.Release;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The sources as the resolver sees them during a change, with linked folders offered as {@code dev} versions. */
record LinkedCatalog(TrustedSources sources, Map<PackageName, Path> folders) implements Catalog {
    @Override
    public @Nullable Release link(PackageName name) {
        Path folder = folders.get(name);
        if (folder == null) {
            return null;
        }
        Spec source = Project.at(folder).location();
        sources.trust(source);
        return new Release(
                name,
                new Version(PackageId.DEV),
                source,
                Release.Standing.ONLY,
                null,
                options -> Download.of(Download.Kind.FOLDER, null));
    }

    @Override
    public Requirement expand(Requirement requirement) {
        return sources.expand(requirement);
    }

    @Override
    public List<Release> list(Requirement requirement) {
        return sources.list(requirement);
    }

    @Override
    public Contents open(PackageName name, Spec source, Download download, Options options) {
        return sources.open(name, source, download, optionsFor(name, options));
    }

    @Override
    public GrinException withInstallerOffer(GrinException tie, Release release) {
        return InstallerOffer.afterAssetTie(tie, release, sources);
    }

    @Override
    public InstallableVersion layOut(VersionOffer offer) {
        return sources.layOut(new VersionOffer(
                offer.name(),
                offer.version(),
                offer.source(),
                offer.downloads(),
                optionsFor(offer.name(), offer.options()),
                offer.installed()));
    }

    /** A hash that a dependent pins is the hash of a release, so a linked folder is not checked against it. */
    private Options optionsFor(PackageName name, Options options) {
        return folders.containsKey(name) ? options.forLock() : options;
    }
}
