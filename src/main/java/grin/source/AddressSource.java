package grin.source;

import grin.archive.Format;
import grin.model.Download;
import grin.model.Requirement;
import grin.model.Version;
import grin.net.Urls;
import java.util.List;
import java.util.function.Predicate;

/** An archive or a single file at any address. */
final class AddressSource implements Source {
    private final Downloads downloads;

    AddressSource(Downloads downloads) {
        this.downloads = downloads;
    }

    /** An archive if the name promises one; otherwise a file, until its bytes say more. */
    static Download download(String url, String fileName) {
        return Format.namesArchive(fileName)
                ? Download.of(Download.Kind.ASSET, url)
                : new Download(Download.Kind.FILE, url, null, fileName, null, null);
    }

    @Override
    public List<Release> list(Requirement requirement, Predicate<Version> wanted) {
        String url = requirement.spec().target();
        String file = Urls.fileName(url).replace('/', '_').replace('\\', '_');
        Order order = Only.order(requirement, Only.name(requirement, "url", Format.stem(file)), download(url, file));
        return Only.fetched(order, fetch(order));
    }

    @Override
    public Fetched fetch(Order order) {
        return downloads.fetch(order);
    }
}
