package grin.source;

import grin.archive.Format;
import grin.model.Download;
import grin.model.Listener;
import grin.model.Requirement;
import grin.model.Version;
import grin.net.Urls;
import java.util.List;
import java.util.function.Predicate;

/** An archive or a single file at any address. */
final class AddressSource implements Source {
    private final Downloads downloads;
    private final Listener listener;

    AddressSource(Downloads downloads, Listener listener) {
        this.downloads = downloads;
        this.listener = listener;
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
        Fetched files = fetch(order);
        if (requirement.options().sha256() == null) {
            listener.note("To pin " + Urls.shown(url) + ", add --sha256 "
                    + files.download().sha256());
        }
        return Only.fetched(order, files);
    }

    @Override
    public Fetched fetch(Order order) {
        return downloads.fetch(order);
    }
}
