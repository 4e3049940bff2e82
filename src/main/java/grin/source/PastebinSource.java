package grin.source;

import grin.archive.Bytes;
import grin.archive.Format;
import grin.model.Download;
import grin.model.GrinException;
import grin.model.PackageName;
import grin.model.Requirement;
import grin.model.Version;
import grin.net.Request;
import grin.net.Response;
import java.util.List;
import java.util.function.Predicate;

/**
 * The source for {@code pastebin:CODE}, which installs a paste as one Lua file. Pastebin changes line endings, so they
 * are converted to LF before the file is hashed. A captcha page is reported as an error and never installed.
 */
final class PastebinSource implements Source {
    private final String base;
    private final SourceContext context;
    private final PackageFetcher fetcher;

    PastebinSource(String base, SourceContext context, PackageFetcher fetcher) {
        this.base = base;
        this.context = context;
        this.fetcher = fetcher;
    }

    @Override
    public List<Release> list(Requirement requirement, Predicate<Version> wanted) {
        PackageName name = SingleRelease.packageName(
                requirement, "pastebin", requirement.spec().rest());
        FetchRequest request = FetchRequest.of(
                requirement,
                name,
                new Download(
                        Download.Kind.TEXT, url(requirement.spec().rest()), null, name.repo() + ".lua", null, null));
        return SingleRelease.ofFetched(request, fetch(request));
    }

    @Override
    public Fetched fetch(FetchRequest request) {
        return fetch(request, request.source().rest());
    }

    Fetched fetch(FetchRequest request, String code) {
        String url = url(code);
        return fetcher.fetch(request, (file, progress) -> {
            // The query defeats caches, which would go on serving a captcha after it has been solved.
            Request httpRequest = Request.get(url + "?cb=" + Long.toHexString(System.nanoTime()));
            Response response = context.http.download(httpRequest.trusted(true), file, progress);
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
                                + code + " in a browser, then try again.");
            }
        });
    }

    String url(String code) {
        if (!code.matches("[A-Za-z0-9]+")) {
            throw GrinException.invalid("\"" + code + "\" is not a paste's code, which has only letters and digits.");
        }
        return base + "/raw/" + code;
    }
}
