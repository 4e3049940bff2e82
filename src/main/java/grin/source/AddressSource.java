package grin.source;

import grin.archive.Format;
import grin.model.Download;
import grin.model.Requirement;
import grin.model.Version;
import grin.net.Urls;
import java.util.List;
import java.util.function.Predicate;

/**
 * The source for a spec that is a plain http or https address, of an archive or of a single file. An address has no
 * list of versions, so listing it downloads it and offers that as the only release.
 */
final class AddressSource implements Source {
    private final PackageFetcher fetcher;

    AddressSource(PackageFetcher fetcher) {
        this.fetcher = fetcher;
    }

    /**
     * Describes the download of a file. It counts as an archive if its name has an archive's extension, and otherwise
     * as a single file, which {@link PackageFetcher} corrects if the bytes turn out to be an archive.
     */
    static Download downloadOf(String url, String fileName) {
        return Format.hasArchiveExtension(fileName)
                ? Download.of(Download.Kind.ASSET, url)
                : new Download(Download.Kind.FILE, url, null, fileName, null, null);
    }

    @Override
    public List<Release> list(Requirement requirement, Predicate<Version> wanted) {
        String url = requirement.spec().target();
        String file = Urls.fileName(url).replace('/', '_').replace('\\', '_');
        FetchRequest request = FetchRequest.of(
                requirement, SingleRelease.packageName(requirement, "url", Format.stem(file)), downloadOf(url, file));
        return SingleRelease.ofFetched(request, fetch(request));
    }

    @Override
    public Fetched fetch(FetchRequest request) {
        return fetcher.fetch(request);
    }
}
