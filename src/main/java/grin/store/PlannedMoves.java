package grin.store;

import grin.archive.Tree;
import grin.disk.Disk;
import grin.disk.GamePath;
import grin.disk.Quota;
import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * The part of a transaction that works among the user's own files, where one path may be emptied and filled again. It
 * collects moves in order, and can say what the disk will hold after those so far.
 *
 * <p>Nothing is deleted in place and nothing is moved twice: what leaves a path goes somewhere new and stays there until
 * the change is over. That is why playing the journal again is harmless.
 */
final class PlannedMoves {
    private enum Kind {
        DISCARD,
        MOVE_AWAY,
        BRING_BACK,
        ADD
    }

    /**
     * The game runs {@code /startup} and {@code /startup.lua} before Grin can finish an interrupted change. So a package
     * gives them up before anything else moves, and takes them after everything else.
     */
    private enum Order {
        FIRST,
        MIDDLE,
        LAST
    }

    /**
     * One move.
     *
     * @param path the path that is emptied or filled
     * @param other where its contents go to or come from
     */
    private record Move(Kind kind, Order order, String path, String other) {}

    private final Disk disk;
    private final Layout layout;
    private final List<Move> moves = new ArrayList<>();
    private final Set<String> emptied = new HashSet<>();
    private final Set<String> emptiedKeys = new HashSet<>();
    private final Set<String> discarded = new HashSet<>();
    private final Map<String, String> broughtBack = new HashMap<>();
    private final Set<String> parentsOfBroughtBack = new HashSet<>();
    /** Maps each new file or folder to the files in it, by their whole paths. */
    private final Map<String, Map<String, Tree.File>> added = new HashMap<>();

    private Order startupOrder = Order.FIRST;

    PlannedMoves(Disk disk, Layout layout) {
        this.disk = disk;
        this.layout = layout;
    }

    /** Marks the end of the moves that take packages back, and the start of those that place packages. */
    void beginPlacing() {
        startupOrder = Order.LAST;
    }

    private void add(Kind kind, String path, String other) {
        // The only thing that is added among the packages is the boot file of a stored startup folder.
        boolean isStartup = PlacedRecord.key(path).matches("startup(\\.lua|/.*)?")
                || (kind == Kind.ADD && GamePath.contains(layout.packages(), path));
        moves.add(new Move(kind, isStartup ? startupOrder : Order.MIDDLE, path, other));
        if (kind == Kind.DISCARD || kind == Kind.MOVE_AWAY) {
            emptied.add(path);
            emptiedKeys.add(PlacedRecord.key(path));
        }
    }

    private String scratchPath() {
        return layout.change() + "/m" + moves.size();
    }

    void discard(String path) {
        discarded.add(path);
        add(Kind.DISCARD, path, scratchPath());
    }

    /** Moves a file or folder to a path that does not exist before the change. */
    void moveAway(String path, String to) {
        add(Kind.MOVE_AWAY, path, to);
    }

    /** Moves a displaced file or folder back to its path, which must be free by then. */
    void bringBack(String from, String path) {
        broughtBack.put(path, from);
        FileSizes.addParents(path, parentsOfBroughtBack);
        add(Kind.BRING_BACK, path, from);
    }

    /** Writes a new file. It arrives in one move with the other files below {@code top}, which must be free by then. */
    void addFile(String top, String path, Tree.File file) {
        if (!added.containsKey(top)) {
            add(Kind.ADD, top, scratchPath());
        }
        added.computeIfAbsent(top, unused -> new TreeMap<>()).put(path, file);
    }

    /** Returns what will be at a path after the moves so far, leaving new files aside. */
    Disk.@Nullable Stat stat(String path) throws IOException {
        if (parentsOfBroughtBack.contains(path) && !broughtBack.containsKey(path)) {
            return new Disk.Stat(true, 0, 0, 0);
        }
        String source = source(path);
        return source == null ? null : disk.stat(source);
    }

    /** Returns where the thing that will be at a path is now, or null if the path will have been emptied. */
    @Nullable
    String source(String path) throws IOException {
        for (String above = path; !above.isEmpty(); above = GamePath.parent(above)) {
            if (broughtBack.containsKey(above)) {
                return broughtBack.get(above) + path.substring(above.length());
            }
            // On a disk that ignores letter case, another spelling of an emptied path is emptied too.
            if (emptied.contains(above) || (emptiedKeys.contains(PlacedRecord.key(above)) && !isSpelledSo(above))) {
                return null;
            }
        }
        return path;
    }

    private boolean isSpelledSo(String path) throws IOException {
        String parent = GamePath.parent(path);
        return path.isEmpty()
                || (isSpelledSo(parent)
                        && disk.isFolder(parent)
                        && disk.list(parent).contains(GamePath.name(path)));
    }

    /** Whether this very path is emptied or filled. */
    boolean touches(String path) {
        return moves.stream().anyMatch(move -> move.path().equalsIgnoreCase(path));
    }

    boolean isEmpty() {
        return moves.isEmpty();
    }

    /** Returns the moves in the order of play. A hook may have deleted files since they were planned. */
    private List<Move> toPlay() throws IOException {
        List<Move> toPlay = new ArrayList<>();
        for (Move move : moves) {
            boolean isNeeded =
                    switch (move.kind()) {
                        case DISCARD -> disk.exists(move.path()) && !isInside(discarded, move.path());
                        case MOVE_AWAY -> disk.exists(move.path());
                        case BRING_BACK, ADD -> true;
                    };
            if (isNeeded) {
                toPlay.add(move);
            }
        }
        toPlay.sort(Comparator.comparing(Move::order));
        return toPlay;
    }

    private static boolean isInside(Set<String> folders, String path) {
        return FileSizes.parents(path).stream().anyMatch(folders::contains);
    }

    /** Returns the paths that files are moved away to. */
    List<String> destinations() {
        return moves.stream()
                .filter(move -> move.kind() == Kind.MOVE_AWAY)
                .map(Move::other)
                .toList();
    }

    /**
     * Returns how many more bytes of the quota the disk will use, without the folders above {@link #destinations}.
     *
     * @param deleted what the rest of the transaction deletes, and so has counted as freed
     */
    long growth(List<String> deleted) throws IOException {
        Set<String> freed = new HashSet<>(deleted);
        freed.addAll(discarded);
        long growth = 0;
        for (Move move : toPlay()) {
            String from = move.kind() == Kind.BRING_BACK ? move.other() : move.path();
            if (move.kind() == Kind.DISCARD) {
                growth -= Quota.usage(disk, from);
            } else if (move.kind() != Kind.ADD && isInside(freed, from)) {
                growth += Quota.usage(disk, from);
            }
        }
        Set<String> folders = new HashSet<>();
        for (Map.Entry<String, Map<String, Tree.File>> top : added.entrySet()) {
            for (Map.Entry<String, Tree.File> file : top.getValue().entrySet()) {
                growth += Quota.cost(file.getValue().size());
                FileSizes.parents(file.getKey()).stream()
                        .filter(folder -> GamePath.contains(top.getKey(), folder))
                        .forEach(folders::add);
            }
        }
        return growth + folders.size() * Quota.ENTRY;
    }

    /** Writes the new files into the change folder, and fails if a link or a read-only folder is in the way. */
    void stage() throws IOException {
        for (Move move : moves) {
            if (!isInside(emptied, move.path())) {
                disk.checkChangeable(move.path());
            }
            if (move.kind() == Kind.ADD) {
                for (Map.Entry<String, Tree.File> file :
                        added.getOrDefault(move.path(), Map.of()).entrySet()) {
                    try (OutputStream out = disk.writer(
                            move.other() + file.getKey().substring(move.path().length()))) {
                        file.getValue().copyTo(out);
                    }
                }
            }
        }
    }

    void addForwardSteps(Journal journal) throws IOException {
        for (Move move : toPlay()) {
            switch (move.kind()) {
                case DISCARD, MOVE_AWAY -> journal.keep(move.path(), move.other());
                case BRING_BACK -> journal.keep(move.other(), move.path());
                case ADD -> journal.put(move.other(), move.path());
            }
        }
    }

    /** Adds the steps that take the moves back. They do nothing if the moves were never played. */
    void addRollbackSteps(Journal journal) throws IOException {
        List<Move> played = toPlay();
        for (int i = played.size() - 1; i >= 0; i--) {
            Move move = played.get(i);
            if (move.kind() == Kind.BRING_BACK) {
                journal.keep(move.path(), move.other());
            } else if (move.kind() != Kind.ADD) {
                journal.put(move.other(), move.path());
            } else if (!disk.exists(move.path())) {
                journal.delete(move.path());
            }
        }
    }
}
