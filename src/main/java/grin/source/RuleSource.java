package grin.source;

import grin.archive.Archive;
import grin.archive.Format;
import grin.archive.Selection;
import grin.model.Download;
import grin.model.Options;
import grin.model.Requirement;
import grin.model.Spec;
import grin.model.Version;
import grin.net.Request;
import grin.net.Urls;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;

/** {@code PREFIX:rest}, by a {@link UrlRule}. The lock holds the address, and the hash of what it gave. */
final class RuleSource implements Source {
    private final UrlRule rule;
    private final Scripts scripts;
    private final Network network;
    private final Downloads downloads;
    private final Once<Fetched> finished = new Once<>();

    RuleSource(UrlRule rule, Scripts scripts, Network network, Downloads downloads) {
        this.rule = rule;
        this.scripts = scripts;
        this.network = network;
        this.downloads = downloads;
    }

    @Override
    public List<Release> list(Requirement requirement, Predicate<Version> wanted) {
        Spec spec = requirement.spec();
        Map<String, String> parts = rule.match(spec.rest(), spec.range().isAny() ? null : Only.exactVersion(spec));
        if (rule.before() != null) {
            parts = scripts.before(rule.prefix(), rule.before(), parts);
        }
        String url = parts.containsKey("url") ? parts.get("url") : rule.address(parts);
        Download download = rule.generated()
                ? Download.of(Download.Kind.SOURCE, url)
                : AddressSource.download(url, Urls.fileName(url));
        Order order = Only.order(
                requirement, Only.name(requirement, rule.prefix(), Format.stem(Urls.fileName(spec.rest()))), download);
        String version = parts.get(UrlRule.VERSION);
        return version == null ? Only.fetched(order, fetch(order)) : Only.fetched(order, fetch(order), version);
    }

    @Override
    public Fetched fetch(Order order) {
        Fetched files = downloads.fetch(order, (file, progress) -> {
            Request request = Request.get(order.url()).trusted(rule.fixesHostOf(order.url()));
            network.http.download(request, file, progress).orFail(order.url());
        });
        String after = rule.after();
        return after == null
                ? files
                : finished.get(List.of(files.download(), order.options()), () -> finish(order, files, after));
    }

    /** A lock keeps no parts, so the script is told only what the spec and the address say again. */
    private Fetched finish(Order order, Fetched files, String after) {
        Map<String, String> parts = rule.match(order.source().rest(), "");
        parts.remove(UrlRule.VERSION);
        parts.put("url", order.url());
        try {
            Archive changed =
                    Archive.of(scripts.after(rule.prefix(), after, parts, files.tree()), order.label(), network.limits);
            Selection selection = Selection.of(changed, Options.NONE.with("export", "."));
            return new Fetched(files.download(), selection.tree(), selection.manifest(), files.original());
        } catch (IOException e) {
            throw Network.unreadable(order.label(), e);
        }
    }
}
