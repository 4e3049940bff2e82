package grin.store;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import grin.disk.Disk;
import grin.disk.GamePath;
import grin.model.PackageId;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * What one package did to the disk outside {@code grin/packages}: the files that it wrote, the folders that it made, and
 * the user's files that it displaced. It is all that a removal needs, so it still works when the lock is lost.
 *
 * <p>Every path is a clean path from the top of the disk. Any program can edit the record, so reading it drops each line
 * whose path is not one that a package may own. docs/reference/formats.md describes the file.
 */
@API(status = API.Status.INTERNAL)
public final class PlacedRecord {
    static final String FILE = "record";

    /** A record that is written anew has this name until the old one is gone, and counts only from then. */
    static final String NEXT_FILE = "record.new";

    private static final Pattern LINE =
            Pattern.compile("(at|folder|file [0-9a-f]{8} \\d+|displaced [1-9]\\d{0,8}) /(.*)", Pattern.DOTALL);

    /** The folder that {@code --at} named, or null if the files were not placed by that option. */
    public @Nullable String at;

    /** Maps each written file to its checksum, in the form that {@link #checksum} gives. */
    public final SortedMap<String, String> files = new TreeMap<>();

    /** The folders that go with the package if they are empty by then. */
    public final SortedSet<String> folders = new TreeSet<>();

    /** Maps the number under which a displaced file or folder is stored to the path that it returns to. */
    public final SortedMap<Integer, String> displaced = new TreeMap<>();

    /** Reads a package's record. The result is empty if there is none. */
    public static PlacedRecord read(Disk disk, Layout layout, PackageId id) throws IOException {
        PlacedRecord record = new PlacedRecord();
        String file = disk.isFile(path(layout, id)) ? path(layout, id) : layout.placed(id) + "/" + NEXT_FILE;
        if (disk.isFile(file)) {
            for (String line : new String(disk.read(file), ISO_8859_1).lines().toList()) {
                Matcher fields = LINE.matcher(line);
                if (fields.matches()) {
                    record.add(fields.group(1), fields.group(2), layout);
                }
            }
        }
        return record;
    }

    private void add(String head, String path, Layout layout) {
        if (head.equals("at") && isInsideDisk(path)) {
            at = path;
        } else if (!mayOwn(layout, path)) {
            return;
        } else if (head.equals("folder")) {
            folders.add(path);
        } else if (head.startsWith("file ")) {
            files.put(path, head.substring("file ".length()));
        } else {
            displaced.put(Integer.parseInt(head.substring("displaced ".length())), path);
        }
    }

    public boolean isEmpty() {
        return files.isEmpty() && folders.isEmpty() && displaced.isEmpty();
    }

    public byte[] toBytes() {
        StringBuilder text = new StringBuilder(at == null ? "" : "at /" + at + "\n");
        folders.forEach(path -> text.append("folder /" + path + "\n"));
        files.forEach((path, checksum) -> text.append("file " + checksum + " /" + path + "\n"));
        displaced.forEach((number, path) -> text.append("displaced " + number + " /" + path + "\n"));
        return text.toString().getBytes(ISO_8859_1);
    }

    /** Returns the path of a package's record. */
    public static String path(Layout layout, PackageId id) {
        return layout.placed(id) + "/" + FILE;
    }

    /** Returns the path at which a displaced file or folder is stored. */
    public static String originalPath(Layout layout, PackageId id, int number) {
        return layout.placed(id) + "/" + number;
    }

    /** Whether a package may own a path. It must be clean, and belong neither to the ROM nor to Grin. */
    public static boolean mayOwn(Layout layout, String path) {
        String key = key(path);
        for (String reserved : List.of("rom", Layout.DEFAULT.folder(), layout.folder(), RuntimeFiles.STARTUP)) {
            if (GamePath.contains(reserved, key)) {
                return false;
            }
        }
        return isInsideDisk(path) && !GamePath.contains(key, layout.folder());
    }

    private static boolean isInsideDisk(String path) {
        return path.equals(GamePath.clean(path)) && !GamePath.escapes(path);
    }

    /** Returns one spelling for all the paths that are the same file on Windows or macOS. */
    static String key(String path) {
        String lower = path.toLowerCase(Locale.ROOT);
        return lower.endsWith(".") || lower.contains("./") ? lower.replaceAll("[. ]+(/|$)", "$1") : lower;
    }

    /** Reads and closes a stream, and returns its CRC-32 in hex, a space and its size. */
    public static String checksum(InputStream contents) throws IOException {
        try (contents) {
            return Checksums.copyAndSum(contents, OutputStream.nullOutputStream());
        }
    }

    /** Computes the checksums that the recorded files have now. Those that are missing are left out. */
    SortedMap<String, String> checksumsOnDisk(Disk disk) throws IOException {
        SortedMap<String, String> actual = new TreeMap<>();
        for (String path : files.keySet()) {
            if (disk.isFile(path)) {
                actual.put(path, checksum(disk.reader(path)));
            }
        }
        return actual;
    }

    /** Records the files that changed since these checksums were taken as they are now, and says whether any did. */
    boolean acceptChangesSince(Map<String, String> before, Disk disk) throws IOException {
        Map<String, String> after = checksumsOnDisk(disk);
        before.forEach((path, checksum) -> {
            if (!checksum.equals(after.get(path))) {
                files.compute(path, (unused, recorded) -> after.get(path));
            }
        });
        return !before.equals(after);
    }

    /** Every program writes the game's settings, so an installer that did so does not answer for later changes. */
    boolean isShared(String path) {
        return at == null && path.equals(".settings");
    }

    /** Converts a path on the disk to the path from the package's top. */
    String relative(String path) {
        return at != null && GamePath.contains(at, path) ? GamePath.relative(at, path) : path;
    }

    /** Whether any of the written files lies below a folder. */
    boolean hasFilesIn(String folder) {
        return !files.subMap(folder + "/", folder + "/\uFFFF").isEmpty();
    }
}
