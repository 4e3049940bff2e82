package grin.store;

import grin.archive.Tree;
import grin.disk.Disk;
import grin.disk.GamePath;
import grin.disk.Quota;
import grin.model.PackageId;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * Writes, moves and deletions that happen together or not at all. It is described first, so that its cost is known
 * before anything is written. No target may lie inside another.
 */
final class Transaction {
    /** Work on the changed disk, whose failure takes the change back. */
    interface Trial {
        void run() throws IOException;
    }

    /**
     * A package's folder.
     *
     * @param tree the files that Grin installs and records in {@code sums}; null if it only copies
     * @param copies the user's files to go over them: path in the folder to path on the disk
     */
    private record Folder(@Nullable Tree tree, String sums, Map<String, String> copies) {}

    private final Disk disk;
    private final Layout layout;
    private final Map<String, Tree.File> files = new LinkedHashMap<>();
    private final Map<String, Folder> folders = new LinkedHashMap<>();
    private final Map<String, String> rescues = new LinkedHashMap<>();
    private final List<String> deletions = new ArrayList<>();

    Transaction(Disk disk, Layout layout) {
        this.disk = disk;
        this.layout = layout;
    }

    /** Writes a file, unless it is so already. */
    void write(String path, byte[] contents) throws IOException {
        Disk.Stat stat = disk.stat(path);
        if (stat == null
                || stat.folder()
                || stat.size() != contents.length
                || !Arrays.equals(contents, disk.read(path))) {
            write(path, Tree.of(Map.of(path, contents)).files().get(0));
        }
    }

    void write(String path, Tree.File file) {
        files.put(path, file);
    }

    void writeFolder(String path, @Nullable Tree tree, String sums, Map<String, String> copies) {
        folders.put(path, new Folder(tree, sums, copies));
    }

    /** Moves something out of a path that is replaced or deleted, to a place where nothing is. */
    void rescue(String from, String to) {
        rescues.put(from, to);
    }

    void delete(String path) throws IOException {
        if (disk.exists(path)) {
            deletions.add(path);
        }
    }

    boolean isEmpty() {
        return files.isEmpty() && folders.isEmpty() && deletions.isEmpty();
    }

    private List<String> written() {
        List<String> written = new ArrayList<>(files.keySet());
        folders.forEach((path, folder) -> {
            written.add(path);
            if (folder.tree() != null) {
                written.add(folder.sums());
            }
        });
        return written;
    }

    /** Refuses a change that needs more space than the disk has. One that frees space is always allowed. */
    void checkSpace(long quota, Map<PackageId, Incoming> incoming) throws IOException {
        long growth = quota == Quota.NONE ? 0 : growth();
        long free = growth <= 0 ? 0 : quota - Quota.usage(disk, "");
        if (growth > 0 && growth > free) {
            throw NoSpace.explain(growth, Math.max(free, 0), incoming);
        }
    }

    /** By how much the disk's usage will grow, as the game counts it. */
    private long growth() throws IOException {
        Set<String> parents = new HashSet<>();
        long growth = 0;
        for (Tree.File file : files.values()) {
            growth += Quota.cost(file.size());
        }
        for (Folder folder : folders.values()) {
            SortedMap<String, Long> sizes = sizes(folder.tree());
            growth += folder.tree() == null ? 0 : Quota.cost(Sums.length(sizes));
            for (Map.Entry<String, String> copy : folder.copies().entrySet()) {
                sizes.put(copy.getKey(), Quota.usage(disk, copy.getValue()));
            }
            growth += cost(sizes);
        }
        for (Map.Entry<String, String> rescue : rescues.entrySet()) {
            growth += Quota.usage(disk, rescue.getKey());
            addParents(rescue.getValue(), parents);
        }
        for (String path : written()) {
            growth -= Quota.usage(disk, path);
            addParents(path, parents);
        }
        for (String path : deletions) {
            growth -= Quota.usage(disk, path);
        }
        for (String parent : parents) {
            growth += disk.exists(parent) ? 0 : Quota.ENTRY;
        }
        return growth;
    }

    static SortedMap<String, Long> sizes(@Nullable Tree tree) {
        SortedMap<String, Long> sizes = new TreeMap<>();
        if (tree != null) {
            for (Tree.File file : tree.files()) {
                sizes.put(file.path(), file.size());
            }
        }
        return sizes;
    }

    /** What a folder costs that holds files of these sizes. */
    static long cost(Map<String, Long> sizes) {
        Set<String> parents = new HashSet<>();
        long cost = Quota.ENTRY;
        for (Map.Entry<String, Long> file : sizes.entrySet()) {
            cost += Quota.cost(file.getValue());
            addParents(file.getKey(), parents);
        }
        return cost + parents.size() * Quota.ENTRY;
    }

    private static void addParents(String path, Set<String> parents) {
        int slash = path.lastIndexOf('/');
        while (slash > 0 && parents.add(path.substring(0, slash))) {
            slash = path.lastIndexOf('/', slash - 1);
        }
    }

    /**
     * Carries the change out. Staged files do not count against the quota, so a package may be replaced by another
     * that would not fit beside it.
     */
    void commit(@Nullable Trial trial) throws IOException {
        boolean made = false;
        boolean first = !disk.exists(layout.folder());
        try {
            checkParents();
            Map<String, String> staged = stage();
            checkTargets(staged.keySet());
            if (trial != null) {
                rollback(staged.keySet()).write(disk, layout, Journal.ROLLBACK);
            }
            forward(staged, trial != null).write(disk, layout, Journal.FORWARD);
            made = trial == null;
            Journal.play(disk, layout, Journal.FORWARD);
            if (trial != null) {
                trial.run();
                disk.delete(layout.change() + "/" + Journal.ROLLBACK);
                made = true;
            }
            disk.delete(layout.change());
        } catch (IOException | RuntimeException e) {
            try {
                Journal.recover(disk, layout);
                if (first
                        && disk.isFolder(layout.folder())
                        && disk.list(layout.folder()).isEmpty()) {
                    disk.delete(layout.folder());
                }
            } catch (IOException leftForNextTime) {
                throw new IOException(
                        e.getMessage() + ". The next Grin command or boot will " + (made ? "finish" : "clear away")
                                + " this change",
                        leftForNextTime);
            }
            if (!made) {
                throw e;
            }
        }
    }

    /** A file in place of a folder would stop the journal every time that it is played. */
    private void checkParents() throws IOException {
        Set<String> parents = new HashSet<>();
        for (String path : written()) {
            addParents(path, parents);
        }
        for (String path : rescues.values()) {
            addParents(path, parents);
        }
        parents.addAll(folders.keySet());
        for (String parent : parents) {
            if (disk.isFile(parent)) {
                throw new IOException("/" + parent + " is a file, and Grin needs a folder there. Rename it");
            }
        }
    }

    /** So would a link or a read-only folder, and with it every later command. */
    private void checkTargets(Set<String> written) throws IOException {
        for (String target : targets(written)) {
            disk.checkChangeable(target);
        }
        for (String target : rescues.values()) {
            disk.checkChangeable(target);
        }
    }

    /** Returns where each target is staged. */
    private Map<String, String> stage() throws IOException {
        Map<String, String> staged = new LinkedHashMap<>();
        for (Map.Entry<String, Tree.File> file : files.entrySet()) {
            try (OutputStream out = disk.writer(place(staged, file.getKey()))) {
                file.getValue().copyTo(out);
            }
        }
        for (Map.Entry<String, Folder> entry : folders.entrySet()) {
            Folder folder = entry.getValue();
            String top = place(staged, entry.getKey());
            disk.makeDir(top);
            if (folder.tree() != null) {
                disk.write(
                        place(staged, folder.sums()), unpack(folder.tree(), top).toBytes());
            }
            for (Map.Entry<String, String> copy : folder.copies().entrySet()) {
                try (InputStream in = disk.reader(copy.getValue());
                        OutputStream out = disk.writer(top + "/" + copy.getKey())) {
                    in.transferTo(out);
                }
            }
        }
        return staged;
    }

    /** One of Grin's own folders that is not there yet is staged whole, which spares a move for each thing in it. */
    private String place(Map<String, String> staged, String target) throws IOException {
        String home = layout.folder() + "/";
        int end = target.startsWith(home) ? target.indexOf('/', home.length()) : -1;
        String top = end < 0 ? target : target.substring(0, end);
        String moved = staged.containsKey(top) || !disk.exists(top) ? top : target;
        staged.putIfAbsent(moved, layout.change() + "/" + staged.size());
        return staged.get(moved) + target.substring(moved.length());
    }

    private Sums unpack(Tree tree, String top) throws IOException {
        Sums sums = new Sums();
        for (Tree.File file : tree.files()) {
            try (InputStream in = file.open();
                    OutputStream out = disk.writer(top + "/" + file.path())) {
                sums.copy(file.path(), in, out);
            }
        }
        return sums;
    }

    private Journal forward(Map<String, String> staged, boolean reversible) throws IOException {
        Journal journal = new Journal();
        rescues.forEach(journal::keep);
        List<String> targets = targets(staged.keySet());
        for (int i = 0; i < targets.size(); i++) {
            String target = targets.get(i);
            String from = staged.get(target);
            if (reversible && isParked(target)) {
                journal.keep(target, parking(i));
            }
            if (from == null) {
                journal.delete(target);
            } else {
                journal.put(from, target);
            }
        }
        return journal;
    }

    private Journal rollback(Set<String> written) throws IOException {
        Journal journal = new Journal();
        List<String> targets = targets(written);
        for (int i = 0; i < targets.size(); i++) {
            if (isParked(targets.get(i))) {
                journal.put(parking(i), targets.get(i));
            } else if (!disk.exists(targets.get(i))) {
                journal.delete(firstMissing(targets.get(i)));
            }
        }
        rescues.forEach((from, to) -> journal.put(to, from));
        for (String to : rescues.values()) {
            journal.delete(firstMissing(to));
        }
        return journal;
    }

    private List<String> targets(Set<String> written) {
        List<String> targets = new ArrayList<>(written);
        targets.addAll(deletions);
        return targets;
    }

    private boolean isParked(String target) throws IOException {
        return disk.exists(target) && !rescues.containsKey(target);
    }

    private String parking(int target) {
        return layout.change() + "/old-" + target;
    }

    /** The highest folder that writing this path makes, so that taking it back leaves no empty folders. */
    private String firstMissing(String path) throws IOException {
        String parent = GamePath.parent(path);
        return parent.isEmpty() || disk.exists(parent) ? path : firstMissing(parent);
    }
}
