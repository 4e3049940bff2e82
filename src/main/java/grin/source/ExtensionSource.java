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

/**
 * Adapts a source that a user's Lua extension registered. The files that the extension returns are cached as a zip, and
 * the lock records the extension's version text in the {@code commit} field so that it can be asked for again.
 */
final class ExtensionSource implements Source {
    private final Scripts.Extension extension;
    private final PackageFetcher fetcher;

    ExtensionSource(Scripts.Extension extension, PackageFetcher fetcher) {
        this.extension = extension;
        this.fetcher = fetcher;
    }

    @Override
    public List<Release> list(Requirement requirement, Predicate<Version> wanted) {
        Spec source = requirement.spec().source();
        PackageName name = packageName(requirement);
        List<Release> releases = new ArrayList<>();
        for (String version : extension.versions(source.toString())) {
            Download download = new Download(Download.Kind.SOURCE, null, null, null, version, null);
            releases.add(new Release(
                    name, new Version(version), source, Release.Standing.RELEASE, null, options -> download));
        }
        if (!releases.isEmpty()) {
            return releases;
        }
        FetchRequest request = FetchRequest.of(requirement, name, Download.of(Download.Kind.SOURCE, null));
        return SingleRelease.ofFetched(request, fetch(request));
    }

    @Override
    public Fetched fetch(FetchRequest request) {
        return fetcher.fetch(
                request,
                (file, progress) -> ZipWriter.write(
                        extension.fetch(
                                request.source().toString(), request.download().commit()),
                        "files",
                        Files.newOutputStream(file)));
    }

    private static PackageName packageName(Requirement requirement) {
        Spec spec = requirement.spec();
        if (requirement.name() != null) {
            return requirement.name();
        }
        return spec.kind() == Spec.Kind.PREFIXED
                ? PackageName.derive(spec.prefix(), Format.stem(Urls.fileName(spec.rest())))
                : PackageName.derive("extension", Format.stem(Urls.fileName(spec.target())));
    }
}
