package grin.core;

import grin.archive.Tree;
import grin.disk.GamePath;
import grin.model.Download;
import grin.model.GrinException;
import grin.model.Locked;
import grin.model.Manifest;
import grin.model.Options;
import grin.model.PackageName;
import grin.model.Requirement;
import grin.model.Spec;
import grin.model.Text;
import grin.resolve.Catalog;
import grin.source.Fetched;
import grin.source.Release;
import grin.source.Sources;
import grin.store.Incoming;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The sources as one command may use them: opened on first use, and kept from host paths that the user did not name. */
final class Supply implements Catalog, AutoCloseable {
    private final Supplier<Sources> opener;
    private final @Nullable Sources shared;
    private final Trust trust;
    private final Map<PackageName, List<Release>> listed = new ConcurrentHashMap<>();
    private final Map<List<Object>, Fetched> fetched = new ConcurrentHashMap<>();
    private @Nullable Sources sources;

    /** What the opener gives is closed with this; sources that several computers share are not. */
    Supply(Supplier<Sources> opener, @Nullable Sources shared, Trust trust) {
        this.opener = opener;
        this.shared = shared;
        this.trust = trust;
    }

    Sources sources() {
        return shared != null ? shared : own();
    }

    private synchronized Sources own() {
        if (sources == null) {
            sources = opener.get();
        }
        return sources;
    }

    private Sources sourcesFor(Spec spec) {
        trust.checkApartFromHome(spec);
        if (spec.isLocal() && Trust.concerns(spec) && !trust.wasNamed(spec)) {
            throw new GrinException(
                    GrinException.Kind.REFUSED,
                    "this is a path on the host, and you have not named it for this computer. If you trust it, run"
                            + " grin install " + (spec.isPath() ? spec.target() : spec));
        }
        if (!spec.isLocal() && trust.wasNamed(spec)) {
            sources().allowHost(spec.target());
        }
        // The same path is another file on each computer.
        return spec.kind() == Spec.Kind.PATH ? own() : sources();
    }

    @Override
    public Requirement expand(Requirement requirement) {
        if (requirement.spec().kind() != Spec.Kind.SHORT) {
            return requirement;
        }
        Requirement entry = sources().expand(requirement);
        // Only an index that the user keeps on the host can give a path.
        if (entry.spec().isLocal()) {
            trust.name(entry.spec());
        }
        return entry;
    }

    @Override
    public List<Release> list(Requirement requirement) {
        Spec spec = requirement.spec();
        List<Release> releases = sourcesFor(spec).list(requirement, spec.range()::allows);
        if (!releases.isEmpty() && spec.isByName()) {
            listed.put(releases.get(0).name(), releases);
        }
        return releases;
    }

    /** The releases that this command has seen of a GitHub repository. */
    List<Release> seen(PackageName name) {
        return listed.getOrDefault(name, List.of());
    }

    @Override
    public Contents open(PackageName name, Spec source, Download download, Options options) {
        Fetched files = fetch(name, source, download, options);
        return new Contents(files.download(), files.manifest());
    }

    private Fetched fetch(PackageName name, Spec source, Download download, Options options) {
        Fetched known = fetched.get(List.of(source, download, options));
        if (known != null) {
            return known;
        }
        Fetched files = sourcesFor(source).fetch(name, source, download, options);
        fetched.put(List.of(source, files.download(), options.forLock()), files);
        if (source.kind() == Spec.Kind.HOST_PATH && download.kind() == Download.Kind.FOLDER) {
            for (Requirement dependency : files.manifest().dependencies(Options.NONE)) {
                trust.name(dependency.spec().inFolder(source));
            }
        }
        return files;
    }

    /** A locked package's files, without the resources that nothing takes. */
    Incoming files(Locked entry) {
        try {
            Download download = Objects.requireNonNull(entry.download());
            // A linked folder is taken as it is now, also when an earlier lock comes back.
            Fetched files = fetch(
                    entry.name(),
                    entry.source(),
                    entry.id().isDev() ? download.withSha256(null) : download,
                    entry.options());
            // Downloads are the same for every computer, and are unpacked once for all.
            Tree tree = shared == null || entry.source().kind() == Spec.Kind.PATH
                    ? files.tree()
                    : shared.held(files.tree());
            return new Incoming(withoutUntaken(tree, files.manifest(), entry.options()), files.manifest());
        } catch (GrinException e) {
            throw (isEditedFolder(entry, e) ? editedSince(entry.source()) : e).about(entry);
        }
    }

    private static boolean isEditedFolder(Locked entry, GrinException failure) {
        return failure.kind() == GrinException.Kind.HASH_MISMATCH
                && Objects.requireNonNull(entry.download()).kind() == Download.Kind.FOLDER;
    }

    private static GrinException editedSince(Spec folder) {
        return new GrinException(
                GrinException.Kind.HASH_MISMATCH,
                folder.target() + " has changed since it was installed, and Grin keeps no copy of a local folder."
                        + " To take it as it is now, install it again.");
    }

    private static Tree withoutUntaken(Tree tree, Manifest manifest, Options options) {
        if (options.resources() == null) {
            return tree;
        }
        List<Manifest.Resource> all = List.copyOf(manifest.resources().values());
        List<Manifest.Resource> taken = manifest.taken(options);
        return tree.filter(path -> path.equals(Manifest.FILE) || !holds(all, path) || holds(taken, path));
    }

    private static boolean holds(List<Manifest.Resource> parts, String file) {
        return parts.stream()
                .flatMap(part -> part.paths().stream())
                .anyMatch(path -> GamePath.contains(GamePath.clean(Text.asBytes(path)), file));
    }

    @Override
    public synchronized void close() {
        if (sources != null) {
            sources.close();
        }
    }
}
