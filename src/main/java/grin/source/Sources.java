package grin.source;

import com.eclipsesource.json.JsonValue;
import grin.archive.Bytes;
import grin.archive.Tree;
import grin.model.Download;
import grin.model.GrinException;
import grin.model.Options;
import grin.model.PackageName;
import grin.model.Requirement;
import grin.model.Spec;
import grin.model.Text;
import grin.model.Version;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Predicate;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * Every source, for the length of one command. It asks each question once, however many threads and computers share
 * it, and its errors leave naming the package to the caller.
 */
@API(status = API.Status.INTERNAL)
public final class Sources implements AutoCloseable {
    private final SourceSettings settings;
    private final Network network;
    private final List<Place> servers = new ArrayList<>();
    private final Mirrors mirrors;
    private final Downloads downloads;
    private final GitHubApi api;
    private final GitHubFiles gitHubFiles;
    private final GitHubSource gitHub;
    private final StaticSource statics;
    private final Once<Source> made = new Once<>();
    private final Once<List<Release>> listed = new Once<>();
    private final Once<Tree> held = new Once<>();
    private final AtomicLong memoryLeft = new AtomicLong(32 << 20);
    private @Nullable Indexes indexes;
    private @Nullable List<Scripts.Extension> extensions;

    Sources(SourceSettings settings) {
        this.settings = settings;
        network = new Network(settings);
        for (String base : List.of(settings.api, settings.web(), settings.pastebin)) {
            network.allowHostOf(base);
        }
        settings.indexes.forEach(network::allowHostOf);
        for (String server : settings.servers) {
            servers.add(new Place(server, network, settings.disk));
        }
        for (String server : settings.untrustedServers) {
            servers.add(Place.untrusted(server, network, settings.disk));
        }
        mirrors = new Mirrors(servers, network);
        downloads = new Downloads(network, mirrors);
        statics = new StaticSource(servers, network, downloads);
        api = new GitHubApi(settings.api, network);
        gitHubFiles = new GitHubFiles(api, settings.web(), network);
        gitHub = new GitHubSource(api, gitHubFiles, downloads);
    }

    /** The settings for sources that keep their downloads in this folder. */
    public static SourceSettings cachingIn(Path folder) {
        return new SourceSettings(folder);
    }

    /** Lets an address that the user typed be private. */
    public void allowHost(String url) {
        network.choose(url);
    }

    /** The index entry that a short name stands for, under the user's range and options; anything else as it is. */
    public Requirement expand(Requirement requirement) {
        Spec asked = requirement.spec();
        IndexEntry entry = asked.kind() == Spec.Kind.SHORT && extension(asked, true) == null
                ? indexes().find(asked.target())
                : null;
        if (entry == null) {
            return requirement;
        }
        Spec spec = entry.requirement().spec();
        if (!asked.range().isAny()) {
            if (spec.kind() == Spec.Kind.GITHUB && spec.file() == null) {
                spec = Spec.of(spec.repository());
            }
            if (!spec.takesRange()) {
                throw GrinException.invalid(
                        "it stands for " + spec + ", which has no versions. Leave out @" + asked.range() + ".");
            }
            spec = spec.withRange(asked.range());
        }
        return new Requirement(
                spec, requirement.options().over(entry.requirement().options()));
    }

    /**
     * The versions on offer. For a repository they are its releases; its tags too if no release is wanted; and its
     * default branch if there is nothing else and no range. Offline, those whose downloads are cached come first.
     */
    public List<Release> list(Requirement requirement, Predicate<Version> wanted) {
        Spec spec = requirement.spec();
        List<Release> releases = spec.isByName()
                ? ask(requirement, wanted)
                : listed.get(requirement, () -> ask(requirement, spec.range()::allows));
        return network.http.offline() && releases.size() > 1
                ? preferCached(releases, requirement.options(), wanted)
                : releases;
    }

    /** GitHub's releases of a repository, in its order. */
    public List<Release> releases(PackageName repository) {
        return gitHub.releases(repository);
    }

    /** One version's files, checked against the download's hash and the options'. It asks for no list. */
    public Fetched fetch(PackageName name, Spec source, Download download, Options options) {
        return sourceOf(source).fetch(new Order(name, source, download, options));
    }

    /** A fetched tree in memory, to be written to many computers. Once the allowance is used up, the tree as it is. */
    public Tree held(Tree tree) {
        return held.get(tree, () -> {
            if (memoryLeft.addAndGet(-tree.size()) < 0) {
                return tree;
            }
            Map<String, byte[]> files = new HashMap<>();
            for (Tree.File file : tree.files()) {
                try {
                    files.put(file.path(), file.read());
                } catch (IOException e) {
                    throw Network.unreadable(file.path(), e);
                }
            }
            return Tree.of(files);
        });
    }

    /** The file at an address, or in a configured server's folder, as it is. Offline, it is the one last downloaded. */
    public Bytes download(String url) {
        return downloads.raw(url, statics.transfer(url));
    }

    /** The file that a static server has for {@code name@version}, as it is and under its own name. */
    public Tree.File staticFile(Requirement requirement) {
        return statics.file(requirement);
    }

    /** The index entries that have every word, sorted by name. */
    public List<IndexEntry> search(List<String> words) {
        return indexes().search(words);
    }

    @Override
    public void close() {
        settings.scripts.close();
        network.close();
    }

    private List<Release> ask(Requirement requirement, Predicate<Version> wanted) {
        Spec spec = requirement.spec();
        List<Release> releases = spec.isPath() || settings.mirrorsLast ? List.of() : mirrors.list(requirement, wanted);
        if (releases.isEmpty()) {
            releases = atSource(requirement, wanted);
        }
        if (releases.isEmpty() && spec.kind() == Spec.Kind.SHORT) {
            throw unknownName(spec);
        }
        return releases;
    }

    private List<Release> atSource(Requirement requirement, Predicate<Version> wanted) {
        try {
            return sourceOf(requirement.spec()).list(requirement, wanted);
        } catch (GrinException e) {
            List<Release> mirrored = settings.mirrorsLast ? mirrors.list(requirement, wanted) : List.of();
            if (mirrored.isEmpty()) {
                throw e;
            }
            network.warnOnce(requirement + " is taken from a mirror, as its source failed: " + e.getMessage());
            return mirrored;
        }
    }

    private List<Release> preferCached(List<Release> releases, Options options, Predicate<Version> wanted) {
        List<Release> cached = new ArrayList<>();
        for (Release release : releases) {
            if (wanted.test(release.version()) && isCached(release, options)) {
                cached.add(release);
            }
        }
        return cached.isEmpty() || !mirrors.reachable().isEmpty() ? releases : cached;
    }

    private boolean isCached(Release release, Options options) {
        try {
            return downloads.isCached(new Order(
                    release.name(), release.source(), release.download().apply(options), options));
        } catch (GrinException noAssetWillDo) {
            return false;
        }
    }

    private Source sourceOf(Spec spec) {
        Source eager = spec.isPath() ? null : extension(spec, true);
        if (eager != null) {
            return eager;
        }
        return switch (spec.kind()) {
            case GITHUB -> gitHub;
            case ADDRESS -> new AddressSource(downloads);
            case HOST_PATH, PATH -> made.get(Spec.Kind.PATH, () -> new PathSource(settings.disk, network));
            case GIT -> new GitSource(network, downloads);
            case PREFIXED -> prefixed(spec);
            case SHORT -> Objects.requireNonNullElse(extension(spec, false), statics);
        };
    }

    private Source prefixed(Spec spec) {
        String prefix = spec.prefix();
        JsonValue configured = settings.rules.get(prefix);
        UrlRule rule = configured != null ? UrlRule.read(prefix, configured) : UrlRule.builtIn(prefix);
        if (rule != null) {
            return made.get(prefix, () -> new RuleSource(rule, settings.scripts, network, downloads));
        }
        Source source =
                switch (prefix) {
                    case "pastebin" -> new PastebinSource(settings.pastebin, network, downloads);
                    case "gist" -> new GistSource(api, gitHubFiles, network, downloads);
                    default -> extension(spec, false);
                };
        return source != null ? source : new UnknownSource(settings.rules.names(), downloads);
    }

    /** The extension of the highest priority that matches, among those that go before or after the built-in sources. */
    private @Nullable Source extension(Spec spec, boolean before) {
        for (Scripts.Extension extension : extensions()) {
            if ((extension.priority() > 0) == before
                    && extension.matches(spec.source().toString())) {
                return new ExtensionSource(extension, downloads);
            }
        }
        return null;
    }

    private synchronized List<Scripts.Extension> extensions() {
        if (extensions == null) {
            // An extension may look something up while it loads.
            extensions = List.of();
            List<Scripts.Extension> loaded = new ArrayList<>(settings.scripts.extensions());
            if (loaded.size() > 1) {
                loaded.sort(Comparator.comparingInt(Scripts.Extension::priority).reversed());
            }
            extensions = loaded;
        }
        return extensions;
    }

    private synchronized Indexes indexes() {
        if (indexes == null) {
            indexes = new Indexes(settings, network, servers, mirrors, this::bestOf);
        }
        return indexes;
    }

    private Tree bestOf(Spec spec) {
        allowHost(spec.target());
        Release best = Release.best(list(Requirement.of(spec), spec.range()::allows), spec.range()::allows);
        if (best == null) {
            throw new GrinException(GrinException.Kind.NOT_FOUND, "no version matches.");
        }
        return fetch(best.name(), best.source(), best.download().apply(Options.NONE), Options.NONE)
                .tree();
    }

    private GrinException unknownName(Spec spec) {
        List<String> similar =
                search(List.of(spec.target())).stream().map(IndexEntry::name).toList();
        String where = servers.isEmpty()
                ? "no index knows this name."
                : spec.range().isAny()
                        ? "no index knows this name, and a static server needs a version, as in " + spec + "@1.2.3."
                        : "it is in no index, nor on " + Text.some(servers, 3) + ".";
        return new GrinException(
                GrinException.Kind.NOT_FOUND,
                where + (similar.isEmpty() ? "" : " Did you mean " + Text.some(similar, 5) + "?")
                        + " For GitHub write user/repo, for a folder ./" + spec.target()
                        + "; grin search lists the names.");
    }
}
