package grin.source;

import grin.archive.Format;
import grin.archive.ZipWriter;
import grin.model.Download;
import grin.model.PackageName;
import grin.model.Requirement;
import grin.model.Spec;
import grin.model.Version;
import grin.net.Urls;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;

/** A source written in Lua. Its files are cached as a zip, and the lock keeps its version as the {@code commit}. */
final class ExtensionSource implements Source {
    private final Scripts.Extension extension;
    private final Downloads downloads;

    ExtensionSource(Scripts.Extension extension, Downloads downloads) {
        this.extension = extension;
        this.downloads = downloads;
    }

    @Override
    public List<Release> list(Requirement requirement, Predicate<Version> wanted) {
        Spec source = requirement.spec().source();
        PackageName name = name(requirement);
        List<Release> releases = new ArrayList<>();
        for (String version : extension.versions(source.toString())) {
            Download download = new Download(Download.Kind.SOURCE, null, null, null, version, null);
            releases.add(new Release(
                    name, new Version(version), source, Release.Standing.RELEASE, null, options -> download));
        }
        if (!releases.isEmpty()) {
            return releases;
        }
        Order order = Only.order(requirement, name, Download.of(Download.Kind.SOURCE, null));
        return Only.fetched(order, fetch(order));
    }

    @Override
    public Fetched fetch(Order order) {
        return downloads.fetch(
                order,
                (file, progress) -> ZipWriter.write(
                        extension.fetch(
                                order.source().toString(), order.download().commit()),
                        "files",
                        Files.newOutputStream(file)));
    }

    private static PackageName name(Requirement requirement) {
        Spec spec = requirement.spec();
        if (requirement.name() != null) {
            return requirement.name();
        }
        return spec.kind() == Spec.Kind.PREFIXED
                ? PackageName.derive(spec.prefix(), Format.stem(Urls.fileName(spec.rest())))
                : PackageName.derive("extension", Format.stem(Urls.fileName(spec.target())));
    }
}
