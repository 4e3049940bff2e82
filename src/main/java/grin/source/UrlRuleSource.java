package grin.source;

import grin.archive.Format;
import grin.model.Download;
import grin.model.GrinException;
import grin.model.Requirement;
import grin.model.Spec;
import grin.model.Version;
import grin.net.Request;
import grin.net.Urls;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;

/**
 * The source for a prefix that a {@link UrlRule} defines, such as {@code gitlab:user/repo}. It expands the rule to an
 * address, downloads that, and runs the rule's Lua scripts if it has any. The lock records the address and the hash of
 * the download as it was before any script changed it.
 */
final class UrlRuleSource implements Source {
    private final UrlRule rule;
    private final Scripts scripts;
    private final SourceContext context;
    private final PackageFetcher fetcher;
    private final Memo<Fetched> afterScriptResults = new Memo<>();

    UrlRuleSource(UrlRule rule, Scripts scripts, SourceContext context, PackageFetcher fetcher) {
        this.rule = rule;
        this.scripts = scripts;
        this.context = context;
        this.fetcher = fetcher;
    }

    @Override
    public List<Release> list(Requirement requirement, Predicate<Version> wanted) {
        Spec spec = requirement.spec();
        if (!spec.range().isAny() && !rule.usesVersion()) {
            throw GrinException.invalid("the url of the rule \"" + rule.prefix() + "\" has no {version}, so @"
                    + spec.range() + " would change nothing. Write " + rule.prefix() + ":" + rule.pattern()
                    + ", or mend the rule.");
        }
        Map<String, String> parts =
                rule.match(spec.rest(), spec.range().isAny() ? null : SingleRelease.exactVersion(spec));
        if (rule.before() != null) {
            parts = scripts.before(rule.prefix(), rule.before(), parts);
        }
        String url = parts.containsKey("url") ? parts.get("url") : rule.address(parts);
        Download download =
                rule.generated() ? atCommit(spec, parts, url) : AddressSource.downloadOf(url, Urls.fileName(url));
        FetchRequest request = FetchRequest.of(
                requirement,
                SingleRelease.packageName(requirement, rule.prefix(), Format.stem(Urls.fileName(spec.rest()))),
                download);
        String version = parts.get(UrlRule.VERSION);
        return version == null
                ? SingleRelease.ofFetched(request, fetch(request))
                : SingleRelease.ofFetched(request, fetch(request), version);
    }

    /** A branch moves and a tag may, so a forge's archive is locked to the commit that its ref stands for now. */
    private Download atCommit(Spec spec, Map<String, String> parts, String url) {
        String ref = parts.get(rule.versionPart());
        if (ref == null || parts.containsKey("url") || GitSource.isCommitHash(ref)) {
            return Download.of(Download.Kind.SOURCE, url);
        }
        String repository = rule.repositoryOf(parts);
        GitRefs refs = repository == null ? null : GitRefs.fetch(repository, this::request, context);
        String commit = refs == null ? null : refs.commitOf(ref);
        if (commit == null) {
            if (ref.equals("HEAD")) {
                context.warnOnce("The host of " + spec
                        + " names no commit, so the lock has HEAD, and holds only until the branch moves.");
            }
            return Download.of(Download.Kind.SOURCE, url);
        }
        Map<String, String> pinned = new HashMap<>(parts);
        pinned.put(rule.versionPart(), commit);
        return new Download(Download.Kind.SOURCE, rule.address(pinned), null, null, commit, null);
    }

    private Request request(String url) {
        return Request.get(url).trusted(rule.fixesHostOf(url));
    }

    @Override
    public Fetched fetch(FetchRequest request) {
        Fetched files = fetcher.fetch(request, (file, progress) -> {
            context.http.download(request(request.url()), file, progress).orFail(request.url());
        });
        String after = rule.after();
        return after == null
                ? files
                : afterScriptResults.get(
                        List.of(files.download(), request.options()), () -> runAfterScript(request, files, after));
    }

    /**
     * Runs the rule's {@code after} script. A lock does not record the rule's parts, so the script gets only those that
     * can be recovered from the spec and the address.
     */
    private Fetched runAfterScript(FetchRequest request, Fetched files, String after) {
        Map<String, String> parts = rule.match(request.source().rest(), "");
        parts.remove(UrlRule.VERSION);
        parts.remove(rule.versionPart());
        parts.put("url", request.url());
        try {
            return fetcher.withReplacedFiles(request, files, scripts.after(rule.prefix(), after, parts, files.tree()));
        } catch (IOException e) {
            throw SourceContext.unreadable(request.label(), e);
        }
    }
}
