package grin.source;

import grin.archive.Bytes;
import grin.archive.Format;
import grin.model.Download;
import grin.model.GrinException;
import grin.model.PackageName;
import grin.model.Requirement;
import grin.model.Spec;
import grin.model.Version;
import grin.net.Request;
import grin.net.Response;
import java.util.List;
import java.util.function.Predicate;

/** A paste, as one Lua file. Pastebin changes line ends, so they are turned to LF before it is hashed. */
final class PastebinSource implements Source {
    private final String base;
    private final Network network;
    private final Downloads downloads;

    PastebinSource(String base, Network network, Downloads downloads) {
        this.base = base;
        this.network = network;
        this.downloads = downloads;
    }

    @Override
    public List<Release> list(Requirement requirement, Predicate<Version> wanted) {
        PackageName name = Only.name(requirement, "pastebin", requirement.spec().rest());
        Order order = Only.order(
                requirement,
                name,
                new Download(Download.Kind.TEXT, url(requirement.spec()), null, name.repo() + ".lua", null, null));
        return Only.fetched(order, fetch(order));
    }

    @Override
    public Fetched fetch(Order order) {
        String url = url(order.source());
        return downloads.fetch(order, (file, progress) -> {
            // The query defeats caches, which would go on serving a captcha after it has been solved.
            Request request = Request.get(url + "?cb=" + Long.toHexString(System.nanoTime()));
            Response response = network.http.download(request.trusted(true), file, progress);
            if (response.status() == 404) {
                throw new GrinException(
                        GrinException.Kind.NOT_FOUND,
                        "there is no such paste. Check the code; it may also be private or expired.");
            }
            response.orFail(url);
            if (response.headers().getOrDefault("Content-Type", "").startsWith("text/html")
                    || Format.of(Bytes.of(file)) == Format.HTML) {
                throw new GrinException(
                        GrinException.Kind.NETWORK,
                        "Pastebin sent an HTML page, most likely a captcha, in place of the paste. Open " + base + "/"
                                + order.source().rest() + " in a browser, then try again.");
            }
        });
    }

    private String url(Spec spec) {
        if (!spec.rest().matches("[A-Za-z0-9]+")) {
            throw GrinException.invalid(
                    "\"" + spec.rest() + "\" is not a paste's code, which has only letters and digits.");
        }
        return base + "/raw/" + spec.rest();
    }
}
