package grin.source;

import grin.archive.Format;
import grin.model.Download;
import grin.model.PackageName;
import grin.model.Requirement;
import grin.model.Version;
import grin.net.Urls;
import java.util.List;
import java.util.function.Predicate;
import java.util.regex.Pattern;

/**
 * The source for a spec that is a plain http or https address, of an archive or of a single file. An address has no
 * list of versions, so listing it downloads it and offers that as the only release.
 */
final class AddressSource implements Source {
    /** The last parts of an address that are no file's name: a server's script, a verb, a number or a generated id. */
    private static final Pattern NO_NAME =
            Pattern.compile(".*\\.(php|aspx?|cgi)|raw|download|dl|content|\\d+|(?=.*\\d)[A-Za-z0-9]{10,}");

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
        PackageName name = SingleRelease.packageName(requirement, "url", Format.stem(file));
        if (requirement.options().name() != null && namesNoFile(url, file) && !file.equals(name.repo())) {
            file = name.repo().replaceFirst("\\.lua$", "") + ".lua";
        }
        FetchRequest request = FetchRequest.of(requirement, name, downloadOf(url, file));
        return SingleRelease.ofFetched(request, fetch(request));
    }

    private static boolean namesNoFile(String url, String lastPart) {
        boolean isOnlyAHost = url.matches("[^/]*//[^/?#]*/*([?#].*)?");
        boolean isChosenByTheRest = url.contains("?") || url.endsWith("/raw/" + lastPart);
        return isOnlyAHost || NO_NAME.matcher(lastPart).matches() || (isChosenByTheRest && !lastPart.contains("."));
    }

    @Override
    public Fetched fetch(FetchRequest request) {
        return fetcher.fetch(request);
    }
}
