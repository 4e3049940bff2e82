package grin.archive;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import grin.disk.GamePath;
import grin.model.GrinException;
import grin.model.Sha256;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.security.DigestOutputStream;
import java.security.MessageDigest;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Predicate;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * The files of a package, sorted by path, with no empty folders. It is immutable, reads contents only on demand and
 * needs no closing. Files may be read in any order and from any thread, and reading a damaged one throws a
 * {@link GrinException}.
 */
@API(status = API.Status.STABLE)
public final class Tree {
    public static final Tree EMPTY = new Tree(new TreeMap<>());

    /** A file, at a clean and relative path. */
    public record File(String path, long size, Contents contents) {
        public InputStream open() throws IOException {
            return contents.open();
        }

        public byte[] read() throws IOException {
            try (InputStream in = open()) {
                return in.readAllBytes();
            }
        }

        public void copyTo(OutputStream out) throws IOException {
            try (InputStream in = open()) {
                in.transferTo(out);
            }
        }
    }

    private final SortedMap<String, File> byPath;

    Tree(SortedMap<String, File> byPath) {
        this.byPath = byPath;
    }

    /** Creates a tree of files in memory. Their paths are not checked. */
    public static Tree of(Map<String, byte[]> files) {
        SortedMap<String, File> all = new TreeMap<>();
        files.forEach((path, bytes) -> all.put(path, new File(path, bytes.length, Bytes.of(bytes))));
        return new Tree(all);
    }

    public List<File> files() {
        return Collections.unmodifiableList(new ArrayList<>(byPath.values()));
    }

    public List<String> paths() {
        return List.copyOf(byPath.keySet());
    }

    public @Nullable File find(String path) {
        return byPath.get(path);
    }

    /** The sum of the files' sizes. */
    public long size() {
        long size = 0;
        for (File file : byPath.values()) {
            size += file.size();
        }
        return size;
    }

    /** Returns a tree of only the files whose paths pass the test. */
    public Tree filter(Predicate<String> keep) {
        SortedMap<String, File> kept = new TreeMap<>(byPath);
        kept.keySet().removeIf(keep.negate());
        return new Tree(kept);
    }

    /** Returns these files moved into a folder, which must be a clean path. */
    public Tree under(String folder) {
        SortedMap<String, File> moved = new TreeMap<>();
        for (File file : byPath.values()) {
            String path = GamePath.child(folder, file.path());
            moved.put(path, new File(path, file.size(), file.contents()));
        }
        return new Tree(moved);
    }

    /** Returns a tree in which one file has another path. If there is no such file, it is this tree. */
    public Tree renaming(String from, String to) {
        SortedMap<String, File> all = new TreeMap<>(byPath);
        File file = all.remove(from);
        if (file == null) {
            return this;
        }
        all.put(to, new File(to, file.size(), file.contents()));
        return new Tree(all);
    }

    /** Returns the files of both trees. Where both have a path, the other tree's file is used. */
    public Tree with(Tree other) {
        SortedMap<String, File> all = new TreeMap<>(byPath);
        all.putAll(other.byPath);
        return new Tree(all);
    }

    /** Hashes each file's path, size and contents in order, so the result does not depend on how they were packed. */
    public String sha256() throws IOException {
        MessageDigest digest = Sha256.start();
        OutputStream out = new DigestOutputStream(OutputStream.nullOutputStream(), digest);
        for (File file : byPath.values()) {
            out.write((file.path() + "\0" + file.size() + "\0").getBytes(ISO_8859_1));
            file.copyTo(out);
        }
        return Sha256.finish(digest);
    }
}
