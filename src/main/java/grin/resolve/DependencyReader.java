package grin.resolve;

import grin.model.Download;
import grin.model.DownloadRule;
import grin.model.GrinException;
import grin.model.Lock;
import grin.model.Locked;
import grin.model.Options;
import grin.model.PackageName;
import grin.model.Range;
import grin.model.Requirement;
import grin.model.Spec;
import grin.source.Release;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;

/**
 * Finds the download and the dependencies of each chosen version. It takes them from the lock while the lock's entry
 * still holds, and only otherwise fetches the package to read its manifest.
 */
final class DependencyReader {
    private final Catalog catalog;
    private final LockedVersions lockedVersions;

    DependencyReader(Catalog catalog, LockedVersions lockedVersions) {
        this.catalog = catalog;
        this.lockedVersions = lockedVersions;
    }

    /** Fills in each node's download and dependencies, or else its failure. */
    void read(List<GraphNode> nodes) {
        List<GraphNode> unknown = new ArrayList<>();
        for (GraphNode node : nodes) {
            if (node.candidate instanceof Candidate.FromLock locked && hasSameOptions(node, locked.entry())) {
                copyFromLock(node, locked.entry());
            } else {
                unknown.add(node);
            }
        }
        Parallel.forEach(unknown, node -> {
            try {
                readFromSource(node);
            } catch (GrinException e) {
                node.dependencies.clear();
                node.failure = node.firstRequirement().explain(e, node);
            }
        });
    }

    private static boolean hasSameOptions(GraphNode node, Locked entry) {
        return node.options.forLock().equals(entry.options().forLock());
    }

    private static void copyFromLock(GraphNode node, Locked entry) {
        node.download = entry.download();
        node.layout = entry.layout();
        for (Lock.Edge edge : entry.dependencies()) {
            node.addDependency(edge.requirement());
        }
    }

    private void readFromSource(GraphNode node) {
        Locked earlier = node.candidate instanceof Candidate.FromLock locked
                ? locked.entry()
                : lockedVersions.previousEntry(node.candidate.id());
        if (earlier != null && earlier.download() == null && canUseAdoptedFolder(node)) {
            copyFromLock(node, earlier);
            return;
        }
        List<Download> downloads = new ArrayList<>(downloadsOf(node));
        Download before = earlier == null ? null : earlier.download();
        for (int i = 0; earlier != null && before != null && i < downloads.size(); i++) {
            if (!isSameDownload(node, before, downloads.get(i))) {
                continue;
            }
            if (hasSameOptions(node, earlier)) {
                copyFromLock(node, earlier);
                return;
            }
            boolean hashStillHolds = !before.kind().hashesFiles() || node.options.picksSameFiles(earlier.options());
            downloads.set(i, hashStillHolds ? before : before.withSha256(null));
        }
        PackageName name = node.candidate.id().name();
        InstallableVersion version = catalog.layOut(new VersionOffer(
                name,
                node.candidate.version(),
                node.candidate.source(),
                downloads,
                node.options,
                lockedVersions.previousVersions(name)));
        if (earlier != null
                && before != null
                && hasSameFiles(before, version.download())
                && hasSameOptions(node, earlier)) {
            // The same files keep the layout that they were locked with, whatever today's rules would make of them.
            copyFromLock(node, earlier);
            boolean isBetterLocated = version.download().commit() != null
                    || !Objects.equals(before.url(), version.download().url());
            node.download = isBetterLocated ? version.download() : before;
        } else {
            copyFromVersion(node, version);
        }
    }

    private static boolean hasSameFiles(Download a, Download b) {
        return a.kind() == b.kind()
                && Objects.equals(a.file(), b.file())
                && Objects.equals(a.sha256(), b.sha256())
                && Objects.equals(a.fileMap(), b.fileMap());
    }

    private void copyFromVersion(GraphNode node, InstallableVersion version) {
        node.download = version.download();
        node.layout = version.layout();
        List<Requirement> dependencies = new ArrayList<>();
        for (Requirement written : version.dependencies()) {
            Requirement requirement = catalog.expand(written.map(spec -> withAbsolutePath(spec, node)));
            // Only the user or a recipe may put files outside Grin's folder, and a dependent is neither.
            Options options = requirement.options();
            dependencies.add(
                    options.at() == null ? requirement : new Requirement(requirement.spec(), options.with("at", null)));
        }
        // They are put in the lock's order, so that a walk goes the same way with the lock as without it.
        dependencies.stream()
                .distinct()
                .sorted((a, b) -> a.toString().compareTo(b.toString()))
                .forEach(node::addDependency);
    }

    /** A folder that was adopted under a release's name can stand for that release, unless options must be applied. */
    private static boolean canUseAdoptedFolder(GraphNode node) {
        return node.candidate.source().isByName() && node.options.isEmpty();
    }

    /** The downloads that could be the package, the likeliest first. */
    private List<Download> downloadsOf(GraphNode node) {
        if (node.candidate instanceof Candidate.FromSource offered) {
            try {
                return DownloadRule.alternatives(offered.release().download(), node.options);
            } catch (GrinException e) {
                boolean isOwnChoice = node.firstRequirement().isDirect() && node.options.asset() == null;
                throw isOwnChoice ? catalog.withInstallerOffer(e, offered.release()) : e;
            }
        }
        Locked entry = ((Candidate.FromLock) node.candidate).entry();
        Download locked = entry.download();
        if (locked != null
                && Objects.equals(node.options.asset(), entry.options().asset())) {
            return List.of(locked);
        }
        Spec source = entry.source();
        Spec spec =
                source.isByName() ? source.withRange(Range.pin(entry.version().tag())) : source;
        Release release = Release.best(catalog.list(new Requirement(spec, node.options)), entry.version()::equals);
        if (release == null) {
            throw new GrinException(GrinException.Kind.NOT_FOUND, "its source no longer has this version.");
        }
        return DownloadRule.alternatives(release.download(), node.options);
    }

    /**
     * Whether the locked download can be taken for the one on offer. Tags are moved and assets replaced, so only a
     * commit, a listed hash or an asset's own address in the API shows that a release is still what it was. A path or
     * an address that is asked for again may always hold something new.
     */
    private static boolean isSameDownload(GraphNode node, Download before, Download now) {
        String pinned = node.options.sha256();
        if (!before.withSha256(null).equals(now.withSha256(null))
                || (pinned != null && !pinned.equals(before.sha256()))) {
            return false;
        }
        if (!(node.candidate instanceof Candidate.FromSource offered) || now.commit() != null) {
            return true;
        }
        boolean isUnchanged = now.sha256() != null
                ? now.sha256().equals(before.sha256())
                : now.apiUrl() != null && !now.kind().hashesFiles();
        return isUnchanged && offered.release().standing() != Release.Standing.ONLY;
    }

    /** Makes a path in a local folder's manifest absolute. A package that was downloaded may not depend on a path. */
    private static Spec withAbsolutePath(Spec spec, GraphNode node) {
        if (!spec.isLocal()) {
            return spec;
        }
        Spec folder = node.candidate.source();
        boolean isFolder = node.download != null && node.download.kind() == Download.Kind.FOLDER && folder.isPath();
        if (!isFolder || (folder.kind() == Spec.Kind.PATH && spec.kind() != Spec.Kind.PATH)) {
            throw new GrinException(
                    GrinException.Kind.REFUSED,
                    "its manifest depends on the path " + spec + ", which only a local folder may do."
                            + " Ask its author to name a repository or an address.");
        }
        return spec.inFolder(folder);
    }
}
