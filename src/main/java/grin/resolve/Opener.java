package grin.resolve;

import grin.model.Download;
import grin.model.GrinException;
import grin.model.Lock;
import grin.model.Locked;
import grin.model.Range;
import grin.model.Requirement;
import grin.model.Spec;
import grin.source.Release;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;

/** Finds out what a chosen version needs: from the lock where that still holds, else from its manifest. */
final class Opener {
    private final Catalog catalog;
    private final Memory memory;

    Opener(Catalog catalog, Memory memory) {
        this.catalog = catalog;
        this.memory = memory;
    }

    void open(List<Node> nodes) {
        List<Node> unknown = new ArrayList<>();
        for (Node node : nodes) {
            if (node.choice instanceof Choice.Kept kept && hasSameOptions(node, kept.entry())) {
                reuse(node, kept.entry());
            } else {
                unknown.add(node);
            }
        }
        Parallel.forEach(unknown, node -> {
            try {
                download(node);
            } catch (GrinException e) {
                node.needs.clear();
                node.failure = node.asks.get(0).explain(e, node);
            }
        });
    }

    private static boolean hasSameOptions(Node node, Locked entry) {
        return node.options.forLock().equals(entry.options().forLock());
    }

    private static void reuse(Node node, Locked entry) {
        node.download = entry.download();
        for (Lock.Edge edge : entry.dependencies()) {
            node.need(edge.requirement());
        }
    }

    private void download(Node node) {
        Locked earlier = node.choice instanceof Choice.Kept kept ? kept.entry() : memory.earlier(node.choice.id());
        if (earlier != null && earlier.download() == null && isAdoptedRelease(node)) {
            reuse(node, earlier);
            return;
        }
        Download download = downloadOf(node);
        Download before = earlier == null ? null : earlier.download();
        if (earlier != null && before != null && isUnchanged(node, before, download)) {
            if (hasSameOptions(node, earlier)) {
                reuse(node, earlier);
                return;
            }
            boolean hashHolds = !before.kind().hashesFiles() || node.options.picksSameFiles(earlier.options());
            download = hashHolds ? before : before.withSha256(null);
        }
        Catalog.Contents contents = catalog.open(node.choice.id().name(), node.choice.source(), download, node.options);
        node.download = contents.download();
        List<Requirement> needs = new ArrayList<>();
        for (Requirement written : contents.manifest().dependencies(node.options)) {
            needs.add(catalog.expand(written.map(spec -> anchored(spec, node))));
        }
        // The lock's order, so that a walk goes the same way with the lock as without it.
        needs.stream()
                .distinct()
                .sorted((a, b) -> a.toString().compareTo(b.toString()))
                .forEach(node::need);
    }

    /** Whether a folder that was adopted under this release's name can stand for it. */
    private static boolean isAdoptedRelease(Node node) {
        return node.choice.source().isByName() && node.options.isEmpty();
    }

    private Download downloadOf(Node node) {
        if (node.choice instanceof Choice.Offered offered) {
            return offered.release().download().apply(node.options);
        }
        Locked entry = ((Choice.Kept) node.choice).entry();
        Download locked = entry.download();
        if (locked != null
                && Objects.equals(node.options.asset(), entry.options().asset())) {
            return locked;
        }
        Spec source = entry.source();
        Spec spec =
                source.isByName() ? source.withRange(Range.pin(entry.version().tag())) : source;
        Release release = Release.best(catalog.list(new Requirement(spec, node.options)), entry.version()::equals);
        if (release == null) {
            throw new GrinException(GrinException.Kind.NOT_FOUND, "its source no longer has this version.");
        }
        return release.download().apply(node.options);
    }

    /** A release or commit is what it was. A path or address that is asked for again may hold something new. */
    private static boolean isUnchanged(Node node, Download before, Download now) {
        String pinned = node.options.sha256();
        if (!before.withSha256(null).equals(now.withSha256(null))
                || (pinned != null && !pinned.equals(before.sha256()))) {
            return false;
        }
        boolean mayChange = node.choice instanceof Choice.Offered offered
                && offered.release().standing() == Release.Standing.ONLY
                && now.commit() == null;
        return !mayChange;
    }

    /** Makes a path in a local folder's manifest absolute. Nothing that was downloaded may name one. */
    private static Spec anchored(Spec spec, Node node) {
        if (!spec.isLocal()) {
            return spec;
        }
        Spec folder = node.choice.source();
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
