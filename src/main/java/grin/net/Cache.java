package grin.net;

import static java.nio.charset.StandardCharsets.UTF_8;

import grin.model.GrinException;
import grin.model.Sha256;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ThreadLocalRandom;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * The download cache that all computers share. It stores downloads by their SHA-256, and small responses such as
 * release lists by their address. Entries are renamed into place complete, so several processes can fill it at once,
 * and only cleaning has to wait. A damaged entry counts as missing.
 */
@API(status = API.Status.INTERNAL)
public final class Cache {
    private static final String FILES = "files";
    private static final String KEYS = "keys";
    private static final String LISTS = "lists";
    private static final String PARTIAL = "partial";

    /** A file whose contents were just found to have this hash. */
    public record Blob(Path file, String sha256) {}

    /** A small text response in the cache. The tag is its ETag, or empty if it had none. */
    public record Page(String tag, String text) {}

    /** A download, and where it came from, if that is known. */
    public record Entry(String sha256, long size, String from) {}

    /** Writes a new entry's contents. */
    public interface Filler {
        void fill(Path file) throws IOException;
    }

    private final Path folder;

    /** The folder is made on the first write. */
    public Cache(Path folder) {
        this.folder = folder.toAbsolutePath();
    }

    public Path folder() {
        return folder;
    }

    /** Marks the cache as in use until the result is closed, which makes {@link #clean} wait in every process. */
    public Closeable use() {
        return CacheLock.acquireShared(folder);
    }

    public @Nullable Blob find(String sha256) {
        Path file = folder.resolve(FILES).resolve(Sha256.parse(sha256));
        try {
            return Files.isRegularFile(file)
                            && Sha256.of(Files.newInputStream(file)).equals(sha256)
                    ? new Blob(file, sha256)
                    : null;
        } catch (IOException unreadable) {
            return null;
        }
    }

    /** Returns the download that was last linked to a key, such as its address, or null if there is none. */
    public @Nullable Blob findByKey(String key) {
        Page link = read(fileForKey(KEYS, key));
        return link == null ? null : find(link.tag());
    }

    /**
     * Makes a download findable by a key. Only a hash of the key is stored; {@code from} is what {@link #list} shows.
     */
    public void link(String key, Blob blob, String from) {
        write(fileForKey(KEYS, key), new Page(blob.sha256(), from));
    }

    /** Adds what the filler writes. If that fails, nothing is added. */
    public Blob add(Filler filler) {
        Path partial = newPartialFile();
        try {
            filler.fill(partial);
            String sha256 = Sha256.of(Files.newInputStream(partial));
            Path file = folder.resolve(FILES).resolve(sha256);
            // Windows cannot replace a file that another process is reading.
            if (find(sha256) == null) {
                moveIntoPlace(partial, file);
            }
            return new Blob(file, sha256);
        } catch (IOException e) {
            throw failure(e);
        } finally {
            partial.toFile().delete();
        }
    }

    public @Nullable Page page(String url) {
        return read(fileForKey(LISTS, url));
    }

    public void savePage(String url, Page page) {
        write(fileForKey(LISTS, url), page);
    }

    /** The downloads, sorted by where they came from. */
    public List<Entry> list() {
        try {
            Map<String, String> origins = new HashMap<>();
            for (Path key : children(KEYS)) {
                Page link = read(key);
                if (link != null) {
                    origins.put(link.tag(), link.text());
                }
            }
            List<Entry> entries = new ArrayList<>();
            for (Path file : children(FILES)) {
                String sha256 = String.valueOf(file.getFileName());
                entries.add(new Entry(sha256, file.toFile().length(), origins.getOrDefault(sha256, "")));
            }
            entries.sort(Comparator.comparing(Entry::from).thenComparing(Entry::sha256));
            return entries;
        } catch (IOException e) {
            throw failure(e);
        }
    }

    /**
     * Empties the cache once nobody {@linkplain #use uses} it, and returns the bytes freed.
     *
     * @param onWait called if there is a wait
     */
    public long clean(Runnable onWait) {
        if (!Files.isDirectory(folder)) {
            return 0;
        }
        try (Closeable unused = CacheLock.acquireExclusive(folder, onWait)) {
            long freed = 0;
            for (String part : List.of(KEYS, LISTS, FILES, PARTIAL)) {
                for (Path file : children(part)) {
                    freed += Files.size(file);
                    Files.delete(file);
                }
            }
            return freed;
        } catch (IOException e) {
            throw failure(e);
        }
    }

    private List<Path> children(String part) throws IOException {
        List<Path> files = new ArrayList<>();
        if (Files.isDirectory(folder.resolve(part))) {
            try (DirectoryStream<Path> entries = Files.newDirectoryStream(folder.resolve(part))) {
                entries.forEach(files::add);
            }
        }
        return files;
    }

    private Path fileForKey(String part, String key) {
        return folder.resolve(part).resolve(Sha256.of(key.getBytes(UTF_8)));
    }

    /** A page's file is a line with the hash of the rest, a line with the tag, and the text. */
    private static @Nullable Page read(Path file) {
        try {
            String[] parts = Files.readString(file).split("\n", 3);
            return parts.length == 3 && parts[0].equals(Sha256.of((parts[1] + "\n" + parts[2]).getBytes(UTF_8)))
                    ? new Page(parts[1], parts[2])
                    : null;
        } catch (IOException missingOrDamaged) {
            return null;
        }
    }

    private void write(Path file, Page page) {
        String rest = page.tag() + "\n" + page.text();
        Path partial = newPartialFile();
        try {
            Files.write(partial, (Sha256.of(rest.getBytes(UTF_8)) + "\n" + rest).getBytes(UTF_8));
            moveIntoPlace(partial, file);
        } catch (IOException e) {
            partial.toFile().delete();
            throw failure(e);
        }
    }

    /**
     * Makes a file in progress, for its owner alone. {@code Files.createTempFile} is slow, as it seeds a secure random generator.
     */
    private Path newPartialFile() {
        try {
            Path file = ensureDirectory(folder.resolve(PARTIAL))
                    .resolve(Long.toHexString(ThreadLocalRandom.current().nextLong()));
            return hasPermissions()
                    ? Files.createFile(
                            file, PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rw-------")))
                    : file;
        } catch (IOException e) {
            throw failure(e);
        }
    }

    private boolean hasPermissions() {
        return folder.getFileSystem().supportedFileAttributeViews().contains("posix");
    }

    /** Makes the cache's folders their owner's alone. That also covers files that older versions left open to all. */
    public void closeToOthers() {
        try {
            for (String part : hasPermissions() ? List.of(KEYS, LISTS, FILES, PARTIAL) : List.<String>of()) {
                Files.setPosixFilePermissions(
                        ensureDirectory(folder.resolve(part)), PosixFilePermissions.fromString("rwx------"));
            }
        } catch (IOException e) {
            throw failure(e);
        }
    }

    private static void moveIntoPlace(Path partial, Path file) throws IOException {
        ensureDirectory(file.resolveSibling(""));
        Files.move(partial, file, StandardCopyOption.ATOMIC_MOVE);
    }

    private static Path ensureDirectory(Path directory) throws IOException {
        return Files.isDirectory(directory) ? directory : Files.createDirectories(directory);
    }

    private GrinException failure(IOException e) {
        return new GrinException(
                GrinException.Kind.IO,
                "the cache in " + folder + " cannot be written (" + e.getMessage()
                        + "). Make room there, or point GRIN_HOME at a folder that you may write to.",
                e);
    }
}
