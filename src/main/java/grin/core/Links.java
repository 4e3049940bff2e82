package grin.core;

import grin.model.Download;
import grin.model.GrinException;
import grin.model.Lock;
import grin.model.Locked;
import grin.model.Options;
import grin.model.PackageId;
import grin.model.PackageName;
import grin.model.Range;
import grin.model.Requirement;
import grin.model.Spec;
import grin.model.Version;
import grin.resolve.Catalog;
import grin.source.Release;
import grin.store.State;
import grin.store.Wanted;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The links of one change. A link is a working folder that is copied in as a package's {@code dev} version. On the
 * computer it is the plain requirement {@code user/repo/dev}, so the portable engine needs to know nothing of links. A
 * project's lock is resolved without this catalog, and so never holds one.
 */
final class Links implements Catalog {
    private final Road road;
    /** The folders that meet every dependency on their names. */
    private final Map<PackageName, Path> winning = new HashMap<>();
    /** Those of them that the caller named, to be remembered. */
    private final Map<PackageName, Path> named = new HashMap<>();

    private final Set<PackageName> unlinked = new HashSet<>();
    private LinkPolicy policy;

    Links(Road road) {
        this.road = road;
        this.policy = road.setup.sandboxed ? LinkPolicy.LEAVE : road.setup.linkPolicy;
    }

    static boolean isLink(Spec spec) {
        return spec.range().equals(Range.pin(PackageId.DEV));
    }

    private static Spec dev(PackageName name) {
        return Spec.of(name).withRange(Range.pin(PackageId.DEV));
    }

    /** From now on, remembered links play no part in this change. */
    void leaveAsTheyAre() {
        policy = LinkPolicy.LEAVE;
    }

    /** Links folders. What they need comes at the versions that their own locks have. */
    State link(Map<PackageName, Path> folders) {
        Wanted wanted = road.state().wanted();
        List<Locked> preferred = new ArrayList<>();
        for (Map.Entry<PackageName, Path> link : folders.entrySet()) {
            Path folder = link.getValue().toAbsolutePath().normalize();
            wanted = with(wanted, link.getKey(), folder);
            named.put(link.getKey(), folder);
            road.asked(dev(link.getKey()));
            Lock lock = Project.at(folder).lock(road.setup.limits());
            preferred.addAll(lock == null ? List.of() : lock.packages());
        }
        preferred.removeIf(entry -> entry.source().isLocal());
        return road.resolve(wanted, entry -> false, new Lock(List.of(), preferred));
    }

    /** The requirements with a link among them, for this change alone. */
    Wanted with(Wanted wanted, PackageName name, Path folder) {
        if (name.isBuiltIn()) {
            throw new GrinException(
                    GrinException.Kind.CONFLICT, name + " is Grin's own name. Give another with --name user/repo.");
        }
        winning.put(name, folder);
        Wanted.Entry there = entryOf(wanted, name);
        return there == null
                ? wanted.with(Requirement.of(dev(name)), name, null)
                : wanted.withLink(there.requirement(), null, there.replaced());
    }

    State unlink(Set<PackageName> names) {
        for (PackageName name : names) {
            if (road.state().lock().get(new PackageId(name, PackageId.DEV)) == null) {
                throw new GrinException(
                        GrinException.Kind.NOT_FOUND,
                        name + " is not linked on this computer. grin link --list shows the links.");
            }
        }
        unlinked.addAll(names);
        return road.resolve(road.state().wanted(), entry -> false);
    }

    /**
     * Decides which remembered links take part, and returns the requirements with that applied.
     *
     * @param asked the direct requirements that the command named
     * @param fixed the lock of the project that is being synced
     */
    Wanted arrange(Wanted given, Set<Spec> asked, Lock fixed) {
        Set<PackageName> concerned = new HashSet<>();
        for (Spec spec : asked) {
            if (spec.isByName()) {
                concerned.add(spec.repository());
            }
        }
        for (Locked entry : fixed.packages()) {
            concerned.add(entry.name());
        }
        if (policy != LinkPolicy.LEAVE) {
            for (LinkRegistry.Link link : registry().links()) {
                consider(link, concerned.contains(link.name()));
            }
        }
        Wanted wanted = given;
        for (Wanted.Entry entry : given.entries()) {
            Spec spec = entry.requirement().spec();
            PackageName name = entry.requirement().name();
            if (name != null && isLink(spec) && unlinked.contains(name)) {
                wanted = wanted.withoutLink(entry);
            } else if (name != null && !spec.range().isPin() && winning.containsKey(name)) {
                wanted = standIn(wanted, entry, name, asked.contains(spec));
            }
        }
        return wanted;
    }

    /** A link is refreshed where it is, and otherwise wins only over a download or what the command is about. */
    private void consider(LinkRegistry.Link link, boolean concerned) {
        PackageName name = link.name();
        boolean isHere = link.isIn(road.state().lock());
        boolean wouldDownload = road.state().lock().versionsOf(name).isEmpty();
        if (winning.containsKey(name) || unlinked.contains(name)) {
            return;
        }
        if (policy == LinkPolicy.REFUSE) {
            if (isHere && concerned) {
                unlinked.add(name);
            }
        } else if (Files.isDirectory(link.folder())) {
            if (isHere || (link.winsOn(road.setup.folder) && (concerned || wouldDownload))) {
                winning.put(name, link.folder());
            }
        } else if (isHere || (concerned && link.winsOn(road.setup.folder))) {
            road.listener()
                    .warning(name + " is linked to " + link.folder() + ", which is gone. Link it again where it is now,"
                            + " or run grin unlink --forget " + name);
        }
    }

    /** A release that is installed stays beside the link. One that would have to be fetched waits for the unlink. */
    private Wanted standIn(Wanted wanted, Wanted.Entry release, PackageName name, boolean asked) {
        Wanted.Entry there = entryOf(wanted, name);
        String owner = there == null ? release.project() : there.project();
        Requirement link =
                new Requirement(dev(name), release.requirement().options().forLock());
        if (asked) {
            road.asked(link.spec());
        }
        for (Lock.Edge edge : road.state().lock().requires()) {
            if (edge.requirement().spec().equals(release.requirement().spec())) {
                return wanted.withLink(link, owner, null);
            }
        }
        return wanted.without(release::equals).withLink(link, owner, release);
    }

    private static Wanted.@Nullable Entry entryOf(Wanted wanted, PackageName name) {
        for (Wanted.Entry entry : wanted.entries()) {
            if (entry.requirement().spec().equals(dev(name))) {
                return entry;
            }
        }
        return null;
    }

    boolean isUnlinked(Locked entry) {
        return entry.id().isDev() && unlinked.contains(entry.name());
    }

    /** Says which links arrive without having been named. */
    void announce(Lock next) {
        for (LinkRegistry.Link link : arrivals(next)) {
            if (!named.containsKey(link.name())) {
                road.listener()
                        .note(link.name() + " is linked to " + link.folder() + ". For a release, add --no-links.");
            }
        }
    }

    /** Records in Grin's home what this change did to the computer's links. */
    void remember(Lock next) throws IOException {
        Path computer = road.setup.folder;
        Map<PackageName, Path> made = new HashMap<>(named);
        arrivals(next).forEach(link -> made.putIfAbsent(link.name(), link.folder()));
        if (computer != null && !(made.isEmpty() && unlinked.isEmpty())) {
            registry().record(computer, made, unlinked);
        }
    }

    private List<LinkRegistry.Link> arrivals(Lock next) {
        if (winning.isEmpty()) {
            return List.of();
        }
        List<LinkRegistry.Link> links = new ArrayList<>(registry().links());
        links.removeIf(link -> !winning.containsKey(link.name())
                || !link.isIn(next)
                || link.isIn(road.state().lock()));
        return links;
    }

    private LinkRegistry registry() {
        return new LinkRegistry(road.setup.config().home());
    }

    @Override
    public @Nullable Release link(PackageName name) {
        Path folder = winning.get(name);
        if (folder == null) {
            return null;
        }
        Spec source = Project.at(folder).location();
        road.trust(source);
        return new Release(
                name,
                new Version(PackageId.DEV),
                source,
                Release.Standing.ONLY,
                null,
                options -> Download.of(Download.Kind.FOLDER, null));
    }

    @Override
    public Requirement expand(Requirement requirement) {
        return road.supply.expand(requirement);
    }

    @Override
    public List<Release> list(Requirement requirement) {
        return road.supply.list(requirement);
    }

    /** The hash that a dependent pins is that of a release. */
    @Override
    public Contents open(PackageName name, Spec source, Download download, Options options) {
        return road.supply.open(name, source, download, winning.containsKey(name) ? options.forLock() : options);
    }
}
