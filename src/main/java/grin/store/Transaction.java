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
import java.util.Objects;
import java.util.Set;
import java.util.SortedMap;
import org.jspecify.annotations.Nullable;

/**
 * A set of writes, moves and deletions on a disk that happen together or not at all, even if the process is killed. The
 * operations are collected first, so that the space they need is known before anything is written. On commit the new
 * files are staged, and a journal then moves them into place. No target path may lie inside another, except
 * among the {@link PlannedMoves}.
 */
final class Transaction {
    /** Work that runs once the new files are in place. If it fails, the change is rolled back. */
    interface PostCommitStep {
        void run() throws IOException;
    }

    /**
     * A package folder to be written.
     *
     * @param tree the files to install and record in {@code checksumsFile}; null if there are only copies
     * @param copies the user's files to copy over them, as a map from the path in the folder to the path on the disk
     */
    private record Folder(@Nullable Tree tree, String checksumsFile, Map<String, String> copies) {}

    private final Disk disk;
    private final Layout layout;
    private final Map<String, Tree.File> files = new LinkedHashMap<>();
    private final Map<String, Folder> folders = new LinkedHashMap<>();
    private final Map<String, String> rescues = new LinkedHashMap<>();
    private final List<String> deletions = new ArrayList<>();
    private final PlannedMoves moves;

    Transaction(Disk disk, Layout layout) {
        this.disk = disk;
        this.layout = layout;
        this.moves = new PlannedMoves(disk, layout);
    }

    /** Returns the moves among the user's files. They are played after the writes and before the deletions. */
    PlannedMoves moves() {
        return moves;
    }

    /** Adds a file to write, unless it already has these contents. */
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

    void cancelWrite(String path) {
        files.remove(path);
    }

    void writeFolder(String path, @Nullable Tree tree, String checksumsFile, Map<String, String> copies) {
        folders.put(path, new Folder(tree, checksumsFile, copies));
    }

    /** Moves something out of a path that will be replaced or deleted. The destination must not exist. */
    void rescue(String from, String to) {
        rescues.put(from, to);
    }

    void delete(String path) throws IOException {
        if (disk.exists(path)) {
            deletions.add(path);
        }
    }

    boolean isEmpty() {
        return files.isEmpty() && folders.isEmpty() && deletions.isEmpty() && moves.isEmpty();
    }

    private List<String> writtenPaths() {
        List<String> written = new ArrayList<>(files.keySet());
        folders.forEach((path, folder) -> {
            written.add(path);
            if (folder.tree() != null) {
                written.add(folder.checksumsFile());
            }
        });
        return written;
    }

    /** Refuses a change that needs more space than the disk has. One that frees space is always allowed. */
    void checkSpace(long quota, Map<PackageId, Incoming> incoming) throws IOException {
        long growth = quota == Quota.NONE ? 0 : growth();
        long free = growth <= 0 ? 0 : quota - Quota.usage(disk, "");
        if (growth > 0 && growth > free) {
            throw OutOfSpaceMessage.explain(growth, Math.max(free, 0), incoming, disk, layout);
        }
    }

    /** Returns how many more bytes of the quota the disk will use after the change. */
    private long growth() throws IOException {
        Set<String> parents = new HashSet<>();
        long growth = moves.growth(deletions);
        moves.destinations().forEach(path -> FileSizes.addParents(path, parents));
        for (Tree.File file : files.values()) {
            growth += Quota.cost(file.size());
        }
        for (Folder folder : folders.values()) {
            SortedMap<String, Long> sizes = FileSizes.of(folder.tree());
            growth += folder.tree() == null ? 0 : Quota.cost(Checksums.encodedLength(sizes));
            for (Map.Entry<String, String> copy : folder.copies().entrySet()) {
                sizes.put(copy.getKey(), Quota.usage(disk, copy.getValue()));
            }
            growth += FileSizes.folderCost(sizes);
        }
        for (Map.Entry<String, String> rescue : rescues.entrySet()) {
            growth += Quota.usage(disk, rescue.getKey());
            FileSizes.addParents(rescue.getValue(), parents);
        }
        for (String path : writtenPaths()) {
            growth -= Quota.usage(disk, path);
            FileSizes.addParents(path, parents);
        }
        for (String path : deletions) {
            growth -= Quota.usage(disk, path);
        }
        for (String parent : parents) {
            growth += disk.exists(parent) ? 0 : Quota.ENTRY;
        }
        return growth;
    }

    /**
     * Carries the change out. Staged files do not count against the quota, so a package may be replaced by another
     * that would not fit beside it.
     */
    void commit(@Nullable PostCommitStep postCommit) throws IOException {
        boolean committed = false;
        boolean isFirstChange = !disk.exists(layout.folder());
        try {
            checkParents();
            Map<String, String> staged = stage();
            moves.stage();
            checkTargets(staged.keySet());
            if (postCommit != null) {
                rollbackJournal(staged.keySet()).write(disk, layout, Journal.ROLLBACK);
            }
            forwardJournal(staged, postCommit != null).write(disk, layout, Journal.FORWARD);
            committed = postCommit == null;
            Journal.replay(disk, layout, Journal.FORWARD);
            if (postCommit != null) {
                postCommit.run();
                disk.delete(layout.change() + "/" + Journal.ROLLBACK);
                committed = true;
            }
            disk.delete(layout.change());
        } catch (IOException | RuntimeException e) {
            // The cause may be an interrupt, which while it is pending would also fail every read of the journal.
            boolean interrupted = Thread.interrupted();
            try {
                Journal.recover(disk, layout);
                if (isFirstChange
                        && disk.isFolder(layout.folder())
                        && disk.list(layout.folder()).isEmpty()) {
                    disk.delete(layout.folder());
                }
            } catch (IOException leftForNextTime) {
                throw new IOException(
                        e.getMessage() + ". The next Grin command or boot will " + (committed ? "finish" : "clear away")
                                + " this change",
                        leftForNextTime);
            } finally {
                if (interrupted) {
                    Thread.currentThread().interrupt();
                }
            }
            if (!committed) {
                throw e;
            }
        }
    }

    private List<String> rescueTargets() {
        List<String> targets = new ArrayList<>(rescues.values());
        targets.addAll(moves.destinations());
        return targets;
    }

    /** Fails if a file stands where a folder is needed, because that would stop the journal on every replay. */
    private void checkParents() throws IOException {
        Set<String> parents = new HashSet<>();
        for (String path : writtenPaths()) {
            FileSizes.addParents(path, parents);
        }
        for (String path : rescueTargets()) {
            FileSizes.addParents(path, parents);
        }
        parents.addAll(folders.keySet());
        for (String parent : parents) {
            if (disk.isFile(parent)) {
                throw new IOException("/" + parent + " is a file, and Grin needs a folder there. Rename it");
            }
        }
    }

    /** Fails if a link or a read-only folder is in the way. That would stop the journal, and so every later command. */
    private void checkTargets(Set<String> written) throws IOException {
        for (String target : targets(written)) {
            disk.checkChangeable(target);
        }
        for (String target : rescueTargets()) {
            disk.checkChangeable(target);
        }
    }

    /** Writes the new files into the change folder, and returns a map from each target to its staged copy. */
    private Map<String, String> stage() throws IOException {
        Map<String, String> staged = new LinkedHashMap<>();
        for (Map.Entry<String, Tree.File> file : files.entrySet()) {
            try (OutputStream out = disk.writer(stagingPath(staged, file.getKey()))) {
                file.getValue().copyTo(out);
            }
        }
        for (Map.Entry<String, Folder> entry : folders.entrySet()) {
            Folder folder = entry.getValue();
            String top = stagingPath(staged, entry.getKey());
            disk.makeDir(top);
            if (folder.tree() != null) {
                disk.write(
                        stagingPath(staged, folder.checksumsFile()),
                        unpack(folder.tree(), top).toBytes());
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

    /**
     * Chooses where to stage a target. If one of Grin's top folders does not exist yet, it is staged as a whole, so
     * that one move puts everything in it into place.
     */
    private String stagingPath(Map<String, String> staged, String target) throws IOException {
        String home = layout.folder() + "/";
        int end = target.startsWith(home) ? target.indexOf('/', home.length()) : -1;
        String top = end < 0 ? target : target.substring(0, end);
        String moved = staged.containsKey(top) || !disk.exists(top) ? top : target;
        staged.putIfAbsent(moved, layout.change() + "/" + staged.size());
        return staged.get(moved) + target.substring(moved.length());
    }

    private Checksums unpack(Tree tree, String top) throws IOException {
        Checksums checksums = new Checksums();
        for (Tree.File file : tree.files()) {
            try (InputStream in = file.open();
                    OutputStream out = disk.writer(top + "/" + file.path())) {
                checksums.copy(file.path(), in, out);
            }
        }
        return checksums;
    }

    private Journal forwardJournal(Map<String, String> staged, boolean reversible) throws IOException {
        Journal journal = new Journal();
        rescues.forEach(journal::keep);
        List<String> targets = targets(staged.keySet());
        for (String target : staged.keySet()) {
            if (reversible && needsBackup(target)) {
                journal.keep(target, backupPath(targets.indexOf(target)));
            }
            journal.put(Objects.requireNonNull(staged.get(target)), target);
        }
        moves.addForwardSteps(journal);
        for (String target : deletions) {
            if (reversible && needsBackup(target)) {
                journal.keep(target, backupPath(targets.indexOf(target)));
            }
            journal.delete(target);
        }
        return journal;
    }

    private Journal rollbackJournal(Set<String> written) throws IOException {
        Journal journal = new Journal();
        List<String> targets = targets(written);
        for (String target : deletions) {
            addRollbackStep(journal, target, targets.indexOf(target));
        }
        moves.addRollbackSteps(journal);
        for (String target : written) {
            addRollbackStep(journal, target, targets.indexOf(target));
        }
        rescues.forEach((from, to) -> journal.put(to, from));
        for (String to : rescueTargets()) {
            journal.delete(firstMissing(to));
        }
        return journal;
    }

    private void addRollbackStep(Journal journal, String target, int position) throws IOException {
        if (needsBackup(target)) {
            journal.put(backupPath(position), target);
        } else if (!disk.exists(target)) {
            journal.delete(firstMissing(target));
        }
    }

    private List<String> targets(Set<String> written) {
        List<String> targets = new ArrayList<>(written);
        targets.addAll(deletions);
        return targets;
    }

    private boolean needsBackup(String target) throws IOException {
        return disk.exists(target) && !rescues.containsKey(target);
    }

    private String backupPath(int target) {
        return layout.change() + "/old-" + target;
    }

    /** Returns the highest path that writing this one will create, so that a rollback leaves no empty folders. */
    private String firstMissing(String path) throws IOException {
        String parent = GamePath.parent(path);
        return parent.isEmpty() || disk.exists(parent) ? path : firstMissing(parent);
    }
}
