package grin.disk;

import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.nio.channels.SeekableByteChannel;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Enumeration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * Presents one folder of a zip or jar as a read-only disk, without unpacking it. It applies no limits, so it is only
 * for archives that the user trusts. If it is never closed, the garbage collector closes it.
 */
@API(status = API.Status.INTERNAL)
public final class ZipDisk extends ReadOnlyDisk implements Closeable {
    private final ZipFile zip;
    private final long modified;
    private final Map<String, ZipEntry> files = new HashMap<>();
    private final Map<String, SortedSet<String>> folders = new HashMap<>();

    /** Opens an archive with the given folder as the root, or its top if that is empty. Class files are left out. */
    public ZipDisk(Path archive, String folder) throws IOException {
        zip = new ZipFile(archive.toFile());
        modified = archive.toFile().lastModified();
        folders.put("", new TreeSet<>());
        String prefix = folder.isEmpty() ? "" : folder + "/";
        for (Enumeration<? extends ZipEntry> entries = zip.entries(); entries.hasMoreElements(); ) {
            ZipEntry entry = entries.nextElement();
            if (entry.getName().startsWith(prefix) && !entry.getName().endsWith(".class")) {
                index(entry.getName().substring(prefix.length()), entry);
            }
        }
    }

    private void index(String path, ZipEntry entry) {
        String parent = "";
        for (String name : GamePath.segments(path)) {
            SortedSet<String> names = folders.get(parent);
            if (names == null) {
                names = new TreeSet<>();
                folders.put(parent, names);
            }
            if (!name.isEmpty()) {
                names.add(name);
            }
            parent = GamePath.child(parent, name);
        }
        if (!entry.isDirectory()) {
            files.put(parent, entry);
        }
    }

    @Override
    public @Nullable Stat stat(String path) {
        ZipEntry file = files.get(path);
        if (file != null) {
            return new Stat(false, file.getSize(), modified, modified);
        }
        return folders.containsKey(path) ? new Stat(true, 0, modified, modified) : null;
    }

    @Override
    public List<String> list(String path) throws IOException {
        SortedSet<String> names = folders.get(path);
        if (names == null) {
            throw new NoSuchFileException(path);
        }
        return new ArrayList<>(names);
    }

    @Override
    protected SeekableByteChannel open(String path) throws IOException {
        ZipEntry file = files.get(path);
        if (file == null) {
            throw new NoSuchFileException(path);
        }
        try (InputStream in = zip.getInputStream(file)) {
            return MemoryFile.reading(in.readAllBytes());
        }
    }

    @Override
    public void close() throws IOException {
        zip.close();
    }
}
