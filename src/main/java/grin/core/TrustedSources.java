package grin.core;

import grin.archive.Contents;
import grin.archive.Tree;
import grin.infer.LayoutInference;
import grin.model.Download;
import grin.model.GrinException;
import grin.model.Listener;
import grin.model.Lock;
import grin.model.Locked;
import grin.model.Options;
import grin.model.PackageName;
import grin.model.Requirement;
import grin.model.Spec;
import grin.resolve.Catalog;
import grin.resolve.InstallableVersion;
import grin.resolve.Resolver;
import grin.resolve.VersionOffer;
import grin.source.CatalogueEntry;
import grin.source.Fetched;
import grin.source.IndexEntry;
import grin.source.InstallReport;
import grin.source.PackageAnalyzer;
import grin.source.RednetDescription;
import grin.source.Release;
import grin.source.Sources;
import grin.store.Incoming;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * The sources as one command may use them. They are opened on first use. A path on the host is read, and a private
 * address or repository is reached, only if the user has named it; a lock or a manifest that names one is not enough.
 */
final class TrustedSources implements Catalog, AutoCloseable {
    private final Setup setup;
    private final TrustRecord trust;
    private final Listener log;
    private final PrivateRepositories privateRepositories;
    private final Map<PackageName, List<Release>> listed = new ConcurrentHashMap<>();
    private final Map<List<Object>, Fetched> fetched = new ConcurrentHashMap<>();

    /** The sources that this command opened itself, and closes. Those that several computers share stay open. */
    private @Nullable Sources own;

    TrustedSources(Setup setup, TrustRecord trust, Listener log) {
        this.setup = setup;
        this.trust = trust;
        this.log = log;
        this.privateRepositories = new PrivateRepositories(trust, this::sources);
    }

    /** Records a spec as one that the user named. A program on the computer does not speak for the user. */
    void trust(Spec spec) {
        if (!setup.sandboxed) {
            trust.add(spec);
        }
    }

    /** Records a requirement as the user's. The token also serves the dependencies that its options give. */
    void trust(Requirement requirement) {
        if (!setup.sandboxed) {
            trust.add(requirement.spec());
            trust.addRepositories(requirement);
        }
    }

    /** Lets the token serve a submodule, if the package that has it is private. */
    void trustSubmodule(Fetched parent, Requirement submodule) {
        privateRepositories.allowIfPrivate(parent, submodule);
    }

    /** Records each name that is a whole {@code user/repo} as named by the user. A shorter one could match anything. */
    void trustRepositories(List<String> names) {
        names.stream()
                .map(PackageName::tryParse)
                .filter(Objects::nonNull)
                .map(Spec::of)
                .forEach(this::trust);
    }

    /** Lets the token serve every repository in a lock that the user chose, such as that of their own project. */
    void trustRepositoriesOf(Lock lock) {
        for (String subject : setup.sandboxed ? Set.<String>of() : TrustRecord.subjectsOf(lock)) {
            trust.addRepository(subject);
            if (setup.sources != null) {
                setup.sources.repositoryAccess().allow(subject);
            }
        }
    }

    /** The index entries that have every one of the words. */
    List<IndexEntry> search(List<String> words) {
        return sources().search(words);
    }

    /** The entry of a catalogue that a name or a spec stands for, or null if it stands for anything else. */
    @Nullable
    CatalogueEntry catalogueEntry(Spec spec) {
        try {
            return sources().catalogueEntry(spec);
        } catch (GrinException e) {
            throw e.about(spec);
        }
    }

    /** Returns whether the catalogue took the report. */
    boolean send(InstallReport report) {
        return sources().send(report);
    }

    /** GitHub's releases of a repository, in its order. */
    List<Release> gitHubReleases(PackageName repository) {
        trust(Spec.of(repository));
        return privateRepositories.list(Spec.of(repository), () -> sources().releases(repository));
    }

    private Sources sources() {
        return setup.sources != null ? setup.sources : ownSources();
    }

    private synchronized Sources ownSources() {
        if (own == null) {
            own = setup.openSources(log);
        }
        return own;
    }

    private Sources sourcesFor(Spec spec) {
        trust.checkApartFromHome(spec);
        if (spec.isLocal() && TrustRecord.needsTrust(spec) && !trust.contains(spec)) {
            throw new GrinException(
                    GrinException.Kind.REFUSED,
                    "this is a path on the host, and you have not named it for this computer. If you trust it, run"
                            + " grin install " + new SuggestedCommands("grin").argument(spec));
        }
        String address = TrustRecord.addressOf(spec);
        if (address != null && !spec.isLocal() && trust.contains(spec)) {
            sources().allowHost(address);
        }
        // The same path is another file on each computer, so shared sources cannot read it.
        return spec.kind() == Spec.Kind.PATH ? ownSources() : sources();
    }

    @Override
    public Requirement expand(Requirement requirement) {
        if (requirement.spec().kind() != Spec.Kind.SHORT
                && !requirement.spec().target().startsWith("pinestore:")) {
            return requirement;
        }
        Requirement entry = sources().expand(requirement, setup.installReports::put);
        trust.addExpansion(requirement.spec(), entry.spec());
        // Only an index that the user keeps on the host can give a path.
        if (entry.spec().isLocal()) {
            trust.add(entry.spec());
        }
        return entry;
    }

    @Override
    public List<Release> list(Requirement requirement) {
        Spec spec = requirement.spec();
        List<Release> releases =
                privateRepositories.list(spec, () -> sourcesFor(spec).list(requirement, spec.range()::allows));
        if (!releases.isEmpty() && spec.isByName()) {
            listed.put(releases.get(0).name(), releases);
        }
        return releases;
    }

    /** The best release for one requirement, with no regard to any other. A failure names the requirement. */
    Release bestRelease(Requirement requirement) {
        try {
            return Resolver.best(this, requirement);
        } catch (GrinException e) {
            throw e.about(requirement);
        }
    }

    /** The releases of a GitHub repository that this command has already listed. It makes no request. */
    List<Release> listedReleases(PackageName name) {
        return listed.getOrDefault(name, List.of());
    }

    @Override
    public Contents open(PackageName name, Spec source, Download download, Options options) {
        Fetched files = fetch(name, source, download, options);
        return new Contents(files.download(), files.manifest());
    }

    @Override
    public InstallableVersion layOut(VersionOffer offer) {
        return new LayoutStep(this, offer, log).run();
    }

    @Nullable
    RednetDescription describedByServer(Fetched files) {
        return sources().describedByServer(files);
    }

    /** Whether a package that this command has fetched came from a private repository. */
    boolean isPrivate(Locked entry) {
        return !entry.source().isPath() && sources().isPrivate(download(entry));
    }

    PackageAnalyzer analyzer() {
        return sources().analyzer();
    }

    /** Words commands for whoever is asking: a user in a terminal, or a player on the computer. */
    SuggestedCommands suggestions() {
        return new SuggestedCommands(setup.sandboxed ? "grin-get" : "grin");
    }

    /** A locked package's download, checked against its hash, before its layout is applied. */
    Fetched download(Locked entry) {
        Download download = Objects.requireNonNull(entry.download());
        // A linked folder is taken as it is now, also when an earlier lock comes back.
        return fetch(
                entry.name(),
                entry.source(),
                entry.id().isDev() ? download.withSha256(null) : download,
                entry.options());
    }

    Fetched fetch(PackageName name, Spec source, Download download, Options options) {
        Fetched known = fetched.get(List.of(source, download, options));
        if (known != null) {
            return known;
        }
        Fetched files = privateRepositories.fetch(
                source, download, options, () -> sourcesFor(source).fetch(name, source, download, options));
        fetched.put(List.of(source, files.download(), options.forLock()), files);
        if (source.kind() == Spec.Kind.HOST_PATH && download.kind() == Download.Kind.FOLDER) {
            // The user named this folder, so what its manifest depends on is trusted too.
            for (Requirement dependency : files.manifest().dependencies(Options.NONE)) {
                trust.add(dependency.spec().inFolder(source));
                trust.addRepositories(dependency);
            }
        }
        return files;
    }

    /** A locked package's files, checked against its hash and laid out, without the resources that no requirement takes. */
    Incoming files(Locked entry) {
        Download download = Objects.requireNonNull(entry.download());
        try {
            Fetched files = download(entry);
            // A download is the same for every computer that shares the sources, so it is unpacked once for all.
            Sources shared = setup.sources;
            Tree tree = shared == null || entry.source().kind() == Spec.Kind.PATH
                    ? files.tree()
                    : shared.inMemory(files.tree());
            tree = LayoutInference.apply(entry.layout(), tree);
            return new Incoming(ResourceFilter.apply(tree, files.manifest(), entry.options()), files.manifest());
        } catch (GrinException e) {
            boolean isEditedFolder =
                    e.kind() == GrinException.Kind.HASH_MISMATCH && download.kind() == Download.Kind.FOLDER;
            throw (isEditedFolder ? editedSinceInstalled(entry.source()) : e).about(entry);
        }
    }

    private static GrinException editedSinceInstalled(Spec folder) {
        return new GrinException(
                GrinException.Kind.HASH_MISMATCH,
                folder.target() + " has changed since it was installed, and Grin keeps no copy of a local folder."
                        + " To take it as it is now, install it again.");
    }

    @Override
    public synchronized void close() {
        if (own != null) {
            own.close();
        }
    }
}
