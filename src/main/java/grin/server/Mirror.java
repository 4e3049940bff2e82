package grin.server;

import com.eclipsesource.json.JsonObject;
import grin.archive.Bytes;
import grin.archive.Contents;
import grin.core.Failures;
import grin.core.Grin;
import grin.core.Project;
import grin.core.Setup;
import grin.model.Download;
import grin.model.Fields;
import grin.model.GrinException;
import grin.model.InstallerLine;
import grin.model.Lock;
import grin.model.Locked;
import grin.model.Options;
import grin.model.PackageName;
import grin.model.Range;
import grin.model.Requirement;
import grin.model.Spec;
import grin.model.Text;
import grin.source.Fetched;
import grin.source.IndexEntry;
import grin.source.Mirrors;
import grin.source.Release;
import grin.source.Sources;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * Writes packages and their dependencies as static files, from which Grin can install without their original sources.
 * It adds to what the folder already holds, and writes nothing unless everything could be fetched.
 * docs/reference/formats.md has the layout.
 */
@API(status = API.Status.STABLE)
public final class Mirror {
    /** The largest response that the game accepts unless it is configured otherwise. */
    private static final long MAX_RESPONSE_BYTES = 16 << 20;

    /**
     * One version in the mirror.
     *
     * @param size of its file, in bytes
     * @param added false if the mirror had it already
     */
    public record Entry(PackageName name, String version, long size, boolean added) {}

    private final Grin grin;
    private final Sources sources;
    private final MirrorFolder folder;
    private final List<Entry> entries = new ArrayList<>();
    private final Set<String> seen = new TreeSet<>();

    private Mirror(Grin grin, Sources sources, MirrorFolder folder) {
        this.grin = grin;
        this.sources = sources;
        this.folder = folder;
    }

    /**
     * Mirrors what each requirement would install on its own, and what they would together. Nothing is written unless
     * all of it could be fetched.
     */
    public static List<Entry> write(Setup setup, List<Requirement> requirements, Path out) {
        return write(setup, requirements, out, null);
    }

    /**
     * As {@link #write(Setup, List, Path)}, and also writes an installer and a web page for players.
     *
     * @param address where players reach the folder; with null, the mirror keeps the address that it has, if any
     */
    public static List<Entry> write(Setup setup, List<Requirement> requirements, Path out, @Nullable String address) {
        return write(setup, out, address, requirements, grin -> {
            List<Lock> locks = new ArrayList<>();
            for (Requirement requirement : requirements) {
                locks.add(grin.resolve(List.of(requirement)));
            }
            if (requirements.size() > 1) {
                locks.add(grin.resolve(requirements));
            }
            return locks;
        });
    }

    /** Mirrors the versions in a project's lock, which has to be up to date. */
    public static List<Entry> write(Setup setup, Project project, Path out) {
        return write(setup, project, out, null);
    }

    /** Mirrors a project's lock, with an address as for {@link #write(Setup, List, Path, String)}. */
    public static List<Entry> write(Setup setup, Project project, Path out, @Nullable String address) {
        return write(setup, out, address, List.of(), grin -> List.of(grin.checkLock(project)));
    }

    /** The line that a player types to install Grin from the mirror at this address. */
    public static String setupLine(String address) {
        return MirrorSite.setupLine(MirrorSite.parseAddress(address));
    }

    private static List<Entry> write(
            Setup setup,
            Path out,
            @Nullable String givenAddress,
            List<Requirement> asked,
            Function<Grin, List<Lock>> locks) {
        String address = givenAddress == null ? null : MirrorSite.parseAddress(givenAddress);
        Setup mirrorSetup = setup.build().toBuilder().mirrorsLast();
        try (Sources sources = mirrorSetup.openSources()) {
            Grin grin = mirrorSetup.sources(sources).build();
            MirrorFolder folder = new MirrorFolder(out, grin.config().limits());
            try (Closeable folderLock = folder.lockAndLoad(grin.listener())) {
                if (address != null) {
                    folder.setAddress(address);
                }
                Mirror mirror = new Mirror(grin, sources, folder);
                for (Lock lock : locks.apply(grin)) {
                    for (Locked entry : lock.dependenciesFirst(Lock.targets(lock.requires()))) {
                        mirror.add(entry, lock.isDirect(entry.id()));
                    }
                }
                asked.forEach(mirror::indexShortName);
                if (!grin.isDryRun()) {
                    folder.commit();
                }
                return mirror.entries;
            }
        } catch (IOException e) {
            throw Failures.of(e);
        }
    }

    private void add(Locked entry, boolean direct) throws IOException {
        if (!seen.add(entry.id() + " " + entry.source() + " " + entry.options())) {
            return;
        }
        Fetched fetched = fetch(entry);
        // A path on this machine means nothing elsewhere, so a local package is listed under its name.
        boolean local = entry.source().isLocal();
        Spec source = local ? Spec.of(entry.name()) : entry.source();
        Download download = local
                ? Download.of(Download.Kind.SOURCE, null)
                        .withSha256(fetched.tree().sha256())
                : fetched.download();
        Fields release = new Fields(new JsonObject())
                .put("version", entry.version().tag())
                .put("source", source.toString());
        download.writeTo(release);
        if (!entry.options().isEmpty()) {
            release.json().add("options", entry.options().toJson());
        }
        if (entry.source().isByName()) {
            addReleaseDetails(entry, release);
        }
        if (local) {
            warnOfLocalDependencies(entry, fetched);
        }
        InstallerLine line = InstallerLine.of(entry.source());
        if (line != null && line.runsScript()) {
            grin.listener()
                    .warning(entry + " is an installer, so only its script is mirrored. Each computer still has to"
                            + " reach whatever that downloads.");
        }
        // A rule's script may have changed the files after they were hashed. Then only the original download matches
        // the hash.
        boolean repacked =
                download.kind().hashesFiles() && fetched.tree().sha256().equals(download.sha256());
        if (repacked && SourceRepacker.isPartial(fetched, entry.options())) {
            release.json().add("partial", true);
        }
        Bytes file =
                repacked ? SourceRepacker.zip(fetched, entry.options()) : Objects.requireNonNull(fetched.original());
        boolean added = store(entry, String.valueOf(download.sha256()), file, file.size());
        added |= folder.addRelease(Mirrors.listPath(source), entry.name(), release.json());
        for (PackageName alias : source.isByName() ? entry.aliases() : List.<PackageName>of()) {
            folder.addRelease(Mirrors.listPath(Spec.of(alias)), entry.name(), release.json());
        }
        addSubmodules(entry, download);
        entries.add(new Entry(entry.name(), entry.version().tag(), file.size(), added));

        index(entry, source, fetched, direct);
        fetched.manifest().dependencies(entry.options()).forEach(this::indexShortName);
    }

    /** A source archive does not tell the commits of its submodules, and a mirror's users may not reach GitHub. */
    private void addSubmodules(Locked entry, Download download) throws IOException {
        String ref =
                Objects.requireNonNullElse(download.commit(), entry.version().tag());
        for (Map.Entry<String, String> submodule : entry.layout().submodules().entrySet()) {
            for (Lock.Edge edge : entry.dependencies()) {
                String commit = edge.requirement().spec().ref();
                if (commit != null && edge.target().name().equals(PackageName.parse(submodule.getValue()))) {
                    folder.addSubmodule(Mirrors.submodulesPath(entry.name(), ref), submodule.getKey(), commit);
                }
            }
        }
    }

    private Fetched fetch(Locked entry) {
        try {
            Download download = entry.download();
            if (download == null) {
                throw GrinException.invalid("its lock entry has no download. Run grin lock --upgrade.");
            }
            return sources.fetch(entry.name(), entry.source(), download, entry.options());
        } catch (GrinException e) {
            throw e.about(entry);
        }
    }

    private boolean store(Locked entry, String hash, Contents file, long size) throws IOException {
        if (size > MAX_RESPONSE_BYTES) {
            grin.listener()
                    .warning(entry + " is " + Text.count(size, "byte") + ", and the game downloads at most 16 MiB."
                            + " Take less of it, with --include or --asset.");
        }
        return folder.store(Mirrors.filePath(hash), file);
    }

    private void warnOfLocalDependencies(Locked entry, Fetched fetched) {
        for (Requirement dependency : fetched.manifest().dependencies(entry.options())) {
            if (dependency.spec().isLocal()) {
                grin.listener()
                        .warning(entry + " depends on the path " + dependency + ", so it cannot be installed from"
                                + " the mirror. Depend on that package by its name.");
            }
        }
    }

    /**
     * Adds the release's prerelease flag and date. A lock records neither, and a mirror must not offer a prerelease as
     * stable.
     */
    private void addReleaseDetails(Locked entry, Fields fields) {
        Spec exact = entry.source().withRange(Range.pin(entry.version().tag()));
        try {
            Release release = Release.best(
                    sources.list(new Requirement(exact, entry.options()), version -> true), entry.version()::equals);
            Release.Details details = release == null ? null : release.details();
            if (release != null && release.standing() == Release.Standing.PRERELEASE) {
                fields.json().add("prerelease", true);
            }
            if (details != null && !details.published().isEmpty()) {
                fields.put("published", details.published());
            }
        } catch (GrinException e) {
            grin.listener().note(entry + " is listed by its tag alone, as GitHub said: " + e.getMessage());
        }
    }

    /**
     * Adds the package to the mirror's index. That index is searched before the built-in one, so it must not give a
     * well-known short name to another package.
     */
    private void index(Locked entry, Spec source, Fetched fetched, boolean direct) {
        PackageName name = entry.name();
        Options options = source.kind() == Spec.Kind.GITHUB && source.file() == null
                ? entry.options()
                : entry.options().with("name", name.toString());
        String description = fetched.manifest().description();
        List<String> names = new ArrayList<>(List.of(name.repo(), name.user() + "-" + name.repo()));
        IndexEntry known = known(name.repo());
        if (known != null && !known.requirement().spec().source().equals(source)) {
            names.remove(0);
        } else if (known != null) {
            description = description != null ? description : known.description();
            boolean wholeSource = options.isEmpty() && fetched.download().kind().hashesFiles();
            options = wholeSource ? known.requirement().options() : options;
        }
        folder.index(names, new Requirement(source, options), description, direct);
    }

    private @Nullable IndexEntry known(String name) {
        return sources.indexEntries().stream()
                .filter(entry -> entry.name().equalsIgnoreCase(name))
                .findFirst()
                .orElse(null);
    }

    /**
     * Copies a short name's meaning into the mirror's index, since its users may lack the index that the name came
     * from.
     */
    private void indexShortName(Requirement requirement) {
        Spec spec = requirement.spec();
        if (spec.kind() == Spec.Kind.SHORT) {
            Requirement expanded = sources.expand(
                    new Requirement(spec.source(), requirement.options().with("sha256", null)));
            if (expanded.spec().kind() != Spec.Kind.SHORT && !expanded.spec().isLocal()) {
                folder.index(spec.target(), expanded);
            }
        }
    }
}
