package grin.source;

import grin.archive.Bytes;
import grin.archive.Tree;
import grin.model.Download;
import grin.model.DownloadRule;
import grin.model.GrinException;
import grin.model.InstallerLine;
import grin.model.Options;
import grin.model.PackageName;
import grin.model.Requirement;
import grin.model.Spec;
import grin.model.Text;
import grin.model.Version;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BiConsumer;
import java.util.function.Predicate;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * The entry point of this package: it lists the versions of any requirement and fetches any of them, using the right
 * source, the mirrors and the cache. One instance serves one command, and does not repeat a request however many
 * threads and computers share it. Its errors do not name the package, so the caller should add that.
 */
@API(status = API.Status.INTERNAL)
public final class Sources implements AutoCloseable {
    private static final long MAX_BYTES_IN_MEMORY = 32 << 20;

    private final SourceSettings settings;
    private final SourceContext context;
    private final List<ServerLocation> servers = new ArrayList<>();
    private final Mirrors mirrors;
    private final Downloader downloader;
    private final SourceRegistry registry;
    private final Memo<List<Release>> releaseLists = new Memo<>();
    private final Memo<Tree> treesInMemory = new Memo<>();
    private final AtomicLong memoryLeft = new AtomicLong(MAX_BYTES_IN_MEMORY);
    private @Nullable PackageIndexes indexes;
    private @Nullable Catalogues catalogues;
    private @Nullable PackageAnalyzer analyzer;

    Sources(SourceSettings settings) {
        this.settings = settings;
        context = new SourceContext(settings);
        for (String base : List.of(settings.api, settings.web(), settings.pastebin)) {
            context.allowHostOf(base);
        }
        settings.indexes.forEach(context::allowHostOf);
        for (String server : settings.servers) {
            servers.add(new ServerLocation(server, context, settings.disk));
        }
        for (String server : settings.untrustedServers) {
            servers.add(ServerLocation.untrusted(server, context, settings.disk));
        }
        mirrors = new Mirrors(servers, context);
        downloader = new Downloader(context, mirrors);
        registry = new SourceRegistry(settings, context, servers, downloader, this::catalogues);
    }

    /** Starts building sources that cache their downloads in this folder. */
    public static SourceSettings cachingIn(Path folder) {
        return new SourceSettings(folder);
    }

    /** What decides which private repositories the token serves. */
    public RepositoryAccess repositoryAccess() {
        return context.repositories;
    }

    /** Trusts an address that the user typed, so that it may be on a private network. */
    public void allowHost(String url) {
        context.trust(url);
    }

    /**
     * Replaces a short name by its index entry, keeping the user's range and options. Any other requirement, or a name
     * that no index has, is returned unchanged. A PineStore project is replaced by its line, if Grin can run that.
     *
     * @param onReport is given what to send once such a project has been installed under that name
     */
    public Requirement expand(Requirement requirement, BiConsumer<PackageName, InstallReport> onReport) {
        Requirement expanded = expandName(requirement);
        Spec spec = expanded.spec();
        if (!registry.isInCatalogue(spec) || !spec.prefix().equals(PineStoreCatalogue.FORMAT)) {
            return expanded;
        }
        PineStoreProject project = (PineStoreProject) catalogues().find(spec);
        InstallerLine line = project.installer();
        if (line == null) {
            return expanded;
        }
        if (!spec.range().isAny()) {
            throw GrinException.invalid("an installer has no versions. Leave out @" + spec.range() + ".");
        }
        PackageName name = Objects.requireNonNullElse(expanded.options().name(), project.packageName());
        if (project.report() != null) {
            onReport.accept(name, project.report());
        }
        return new Requirement(line.toSpec(), expanded.options().with("name", name.toString()));
    }

    /** Expands a requirement that is not going to be installed. */
    public Requirement expand(Requirement requirement) {
        return expand(requirement, (name, report) -> {});
    }

    /** Returns the entry of a catalogue that a name or a spec stands for, or null if it stands for anything else. */
    public @Nullable CatalogueEntry catalogueEntry(Spec asked) {
        Spec spec = expandName(Requirement.of(asked)).spec();
        return registry.isInCatalogue(spec) ? catalogues().find(spec) : null;
    }

    /** Returns whether the catalogue took the report. */
    public boolean send(InstallReport report) {
        return report.send(context);
    }

    private Requirement expandName(Requirement requirement) {
        Spec requested = requirement.spec();
        IndexEntry entry = requested.kind() == Spec.Kind.SHORT && !registry.isOverridden(requested)
                ? indexes().find(requested.target())
                : null;
        if (entry == null) {
            return requirement;
        }
        Spec spec = entry.requirement().spec();
        if (!requested.range().isAny()) {
            if (spec.kind() == Spec.Kind.GITHUB && spec.file() == null) {
                spec = Spec.of(spec.repository());
            }
            if (!spec.takesRange()) {
                throw GrinException.invalid(
                        "it stands for " + spec + ", which has no versions. Leave out @" + requested.range() + ".");
            }
            spec = spec.withRange(requested.range());
        }
        return new Requirement(
                spec, requirement.options().over(entry.requirement().options()));
    }

    /**
     * Lists the available versions. For a repository these are its releases, its tags too if no release is wanted, and
     * its default branch if there is nothing else and no range. Offline, if some wanted versions are cached and no
     * mirror can be reached, only those are listed.
     */
    public List<Release> list(Requirement requirement, Predicate<Version> wanted) {
        Spec spec = requirement.spec();
        List<Release> releases = spec.isByName()
                ? listFromMirrorsOrSource(requirement, wanted)
                : releaseLists.get(requirement, () -> listFromMirrorsOrSource(requirement, spec.range()::allows));
        return context.http.offline() && releases.size() > 1
                ? preferCached(releases, requirement.options(), wanted)
                : releases;
    }

    /** Lists a repository's releases in the order that GitHub gives them. */
    public List<Release> releases(PackageName repository) {
        return registry.gitHub().releases(repository);
    }

    /** Fetches one version without listing any, and verifies it against the hashes in the download and the options. */
    public Fetched fetch(PackageName name, Spec source, Download download, Options options) {
        return registry.sourceFor(source).fetch(new FetchRequest(name, source, download, options));
    }

    /** What a rednet server had worked out about a package, or null if the files came without that. */
    public @Nullable RednetDescription describedByServer(Fetched files) {
        return context.rednet.descriptionOf(files);
    }

    /** Whether a package came from a private repository, directly or through a rednet server. */
    public boolean isPrivate(Fetched files) {
        return context.repositories.privateOrigin(files) != null || context.rednet.isPrivate(files);
    }

    /**
     * Loads a fetched tree into memory, so that writing it to many computers unpacks it only once. When the memory set
     * aside for this is used up, the tree is returned unchanged.
     */
    public Tree inMemory(Tree tree) {
        return treesInMemory.get(tree, () -> {
            if (memoryLeft.addAndGet(-tree.size()) < 0) {
                return tree;
            }
            Map<String, byte[]> files = new HashMap<>();
            for (Tree.File file : tree.files()) {
                try {
                    files.put(file.path(), file.read());
                } catch (IOException e) {
                    throw SourceContext.unreadable(file.path(), e);
                }
            }
            return Tree.of(files);
        });
    }

    /** The earlier name of {@link #inMemory}. */
    public Tree held(Tree tree) {
        return inMemory(tree);
    }

    /**
     * Downloads a file from an address or a configured server without unpacking it. Offline, returns the copy last
     * downloaded.
     */
    public Bytes download(String url) {
        return downloader.downloadUnchanged(url, registry.staticServers().transfer(url));
    }

    /** Downloads the file that a static server has for {@code name@version}, without unpacking or renaming it. */
    public Tree.File staticFile(Requirement requirement) {
        return registry.staticServers().file(requirement);
    }

    /** The index entries that have every word, sorted by name. If there are none, a note names the unused catalogues. */
    public List<IndexEntry> search(List<String> words) {
        List<IndexEntry> found = indexes().searchWithCatalogues(words);
        String advice = found.isEmpty() ? catalogues().advice() : null;
        if (advice != null) {
            context.listener.note(advice);
        }
        return found;
    }

    /** The entries of every index but the catalogues, sorted by name. */
    public List<IndexEntry> indexEntries() {
        return indexes().search(List.of());
    }

    @Override
    public void close() {
        if (catalogues != null) {
            catalogues.close();
        }
        settings.scripts.close();
        context.close();
    }

    private List<Release> listFromMirrorsOrSource(Requirement requirement, Predicate<Version> wanted) {
        Spec spec = requirement.spec();
        List<Release> releases = spec.isPath() || settings.mirrorsLast ? List.of() : mirrors.list(requirement, wanted);
        if (releases.isEmpty()) {
            releases = listFromSource(requirement, wanted);
        }
        if (releases.isEmpty() && spec.kind() == Spec.Kind.SHORT) {
            throw unknownName(spec);
        }
        return releases;
    }

    private List<Release> listFromSource(Requirement requirement, Predicate<Version> wanted) {
        try {
            return registry.sourceFor(requirement.spec()).list(requirement, wanted);
        } catch (GrinException e) {
            List<Release> mirrored = settings.mirrorsLast ? mirrors.list(requirement, wanted) : List.of();
            if (mirrored.isEmpty()) {
                throw e;
            }
            context.warnOnce(requirement + " is taken from a mirror, as its source failed: " + e.getMessage());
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
            return DownloadRule.alternatives(release.download(), options).stream()
                    .anyMatch(download ->
                            downloader.isCached(new FetchRequest(release.name(), release.source(), download, options)));
        } catch (GrinException noAssetWillDo) {
            return false;
        }
    }

    /** Runs inference on what these sources have fetched. */
    public synchronized PackageAnalyzer analyzer() {
        if (analyzer == null) {
            analyzer = new PackageAnalyzer(this::indexes, mirrors, registry.submodules());
        }
        return analyzer;
    }

    private synchronized PackageIndexes indexes() {
        if (indexes == null) {
            indexes = new PackageIndexes(settings, context, servers, mirrors, catalogues(), this::fetchBest);
        }
        return indexes;
    }

    private synchronized Catalogues catalogues() {
        if (catalogues == null) {
            catalogues = new Catalogues(
                    settings, context, (spec, trusted) -> trusted ? fetchBest(spec) : fetchUntrusted(spec));
        }
        return catalogues;
    }

    private Tree fetchBest(Spec spec) {
        allowHost(spec.target());
        String repository = RepositoryAccess.subjectOf(spec);
        if (repository != null) {
            context.repositories.allow(repository);
        }
        return fetchUntrusted(spec);
    }

    private Tree fetchUntrusted(Spec spec) {
        Release best = Release.best(list(Requirement.of(spec), spec.range()::allows), spec.range()::allows);
        if (best == null) {
            throw new GrinException(GrinException.Kind.NOT_FOUND, "no version matches.");
        }
        return fetch(best.name(), best.source(), best.download().apply(Options.NONE), Options.NONE)
                .tree();
    }

    private GrinException unknownName(Spec spec) {
        List<String> similar = indexes().search(List.of(spec.target())).stream()
                .map(IndexEntry::name)
                .toList();
        String where = servers.isEmpty()
                ? "no index knows this name."
                : spec.range().isAny()
                        ? "no index knows this name, and a static server needs a version, as in " + spec + "@1.2.3."
                        : "it is in no index, nor on " + Text.joinAtMost(servers, 3) + ".";
        return new GrinException(
                GrinException.Kind.NOT_FOUND,
                where + (similar.isEmpty() ? "" : " Did you mean " + Text.joinAtMost(similar, 5) + "?")
                        + " For GitHub write user/repo, for a folder ./" + spec.target()
                        + "; grin search lists the names.");
    }
}
