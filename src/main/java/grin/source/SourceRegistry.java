package grin.source;

import com.eclipsesource.json.JsonValue;
import grin.model.Spec;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Knows every source, and picks the one that handles a spec. An extension with a positive priority comes first, then a
 * URL rule, then a built-in source, then any other extension. A local path is never offered to an extension.
 */
final class SourceRegistry {
    private final SourceSettings settings;
    private final SourceContext context;
    private final PackageFetcher fetcher;
    private final GitHubApi api;
    private final GitHubDownloads gitHubDownloads;
    private final GitHubSource gitHub;
    private final StaticSource staticServers;
    private final Supplier<Catalogues> catalogues;

    /** The sources that remember what they have read, and so must be created only once. */
    private final Memo<Source> statefulSources = new Memo<>();

    private @Nullable List<Scripts.Extension> extensions;

    SourceRegistry(
            SourceSettings settings,
            SourceContext context,
            List<ServerLocation> servers,
            Downloader downloader,
            Supplier<Catalogues> catalogues) {
        this.catalogues = catalogues;
        this.settings = settings;
        this.context = context;
        fetcher = new PackageFetcher(context, downloader);
        staticServers = new StaticSource(servers, context, downloader, fetcher);
        api = new GitHubApi(settings.api, context);
        gitHubDownloads = new GitHubDownloads(api, settings.web(), context);
        gitHub = new GitHubSource(
                api, gitHubDownloads, new GitHubSite(settings.web(), gitHubDownloads, context), context, fetcher);
    }

    /** Creates the built-in sources for specs of the form {@code prefix:rest}. A new source is one more line here. */
    private Map<String, Source> prefixedSources() {
        Map<String, Source> sources = new HashMap<>();
        sources.put("gist", new GistSource(api, gitHubDownloads, context, fetcher));
        PastebinSource pastebin = new PastebinSource(settings.pastebin, context, fetcher);
        sources.put("pastebin", pastebin);
        sources.put("installer", new InstallerSource(pastebin, fetcher));
        return sources;
    }

    Source sourceFor(Spec spec) {
        Source override = spec.isPath() ? null : findExtension(spec, true);
        if (override != null) {
            return override;
        }
        return switch (spec.kind()) {
            case GITHUB -> gitHub;
            case ADDRESS -> new AddressSource(fetcher);
            case HOST_PATH, PATH ->
                statefulSources.get(Spec.Kind.PATH, () -> new PathSource(settings.disk, context, fetcher));
            case GIT -> new GitSource(context, fetcher);
            case PREFIXED -> sourceForPrefix(spec);
            case SHORT -> Objects.requireNonNullElse(findExtension(spec, false), staticServers);
        };
    }

    /** Whether an extension takes this spec ahead of the built-in sources. */
    boolean isOverridden(Spec spec) {
        return findExtension(spec, true) != null;
    }

    /** Whether a spec names an entry of a catalogue. */
    boolean isInCatalogue(Spec spec) {
        return spec.kind() == Spec.Kind.PREFIXED
                && Catalogues.FORMATS.contains(spec.prefix())
                && sourceFor(spec) instanceof CatalogueSource;
    }

    GitHubSubmodules submodules() {
        return new GitHubSubmodules(api);
    }

    GitHubSource gitHub() {
        return gitHub;
    }

    StaticSource staticServers() {
        return staticServers;
    }

    private Source sourceForPrefix(Spec spec) {
        String prefix = spec.prefix();
        JsonValue configured = settings.rules.get(prefix);
        UrlRule rule = configured != null ? UrlRule.read(prefix, configured) : UrlRule.builtIn(prefix);
        if (rule != null) {
            return statefulSources.get(prefix, () -> new UrlRuleSource(rule, settings.scripts, context, fetcher));
        }
        Source builtIn = prefixedSources().get(prefix);
        Source source = builtIn != null ? builtIn : findExtension(spec, false);
        // A user's own source may have had a catalogue's prefix first.
        if (source == null && Catalogues.FORMATS.contains(prefix)) {
            GistSource gists = new GistSource(api, gitHubDownloads, context, fetcher);
            return new CatalogueSource(catalogues.get(), gitHubDownloads, gists, context, fetcher);
        }
        return source != null ? source : new UnknownPrefixSource(knownPrefixes(), fetcher);
    }

    private SortedSet<String> knownPrefixes() {
        SortedSet<String> prefixes = new TreeSet<>(prefixedSources().keySet());
        // The spec parser reads this prefix itself, as another way to write user/repo.
        prefixes.add("github");
        // The commands wget and pastebin write this prefix, so it is no help to suggest it.
        prefixes.remove("installer");
        prefixes.addAll(UrlRule.BUILT_IN_URLS.keySet());
        prefixes.addAll(settings.rules.names());
        return prefixes;
    }

    /** Finds the matching extension of highest priority, either among the overriding ones or among the rest. */
    private @Nullable Source findExtension(Spec spec, boolean overriding) {
        for (Scripts.Extension extension : extensions()) {
            if ((extension.priority() > 0) == overriding
                    && extension.matches(spec.source().toString())) {
                return new ExtensionSource(extension, fetcher);
            }
        }
        return null;
    }

    private synchronized List<Scripts.Extension> extensions() {
        if (extensions == null) {
            // An extension may look up a package while it loads, which must not start loading them all again.
            extensions = List.of();
            List<Scripts.Extension> loaded = new ArrayList<>(settings.scripts.extensions());
            if (loaded.size() > 1) {
                loaded.sort(Comparator.comparingInt(Scripts.Extension::priority).reversed());
            }
            extensions = loaded;
        }
        return extensions;
    }
}
