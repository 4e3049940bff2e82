package grin.disk;

import java.io.IOException;
import java.net.JarURLConnection;
import java.net.URISyntaxException;
import java.net.URL;
import java.nio.channels.SeekableByteChannel;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.List;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * Presents a folder of Grin's own resources as a read-only disk, whether they are in a jar or in a folder. Nothing is
 * opened until the first use.
 */
@API(status = API.Status.INTERNAL)
public final class ResourceDisk extends ReadOnlyDisk {
    private static final String TOP = "grin";

    /**
     * The file by which the resources are found. A folder could be missing from a jar, or be on the class path twice.
     */
    private static final String ANCHOR = TOP + "/version.txt";

    private static @Nullable Disk all;

    private final String folder;

    /** The prefix is a path below {@code grin}, such as {@code grin/rom}, with no slash at either end. */
    public ResourceDisk(String prefix) {
        folder = prefix.substring(TOP.length() + 1);
    }

    @Override
    public @Nullable Stat stat(String path) throws IOException {
        return disk().stat(path);
    }

    @Override
    public List<String> list(String path) throws IOException {
        return disk().list(path);
    }

    @Override
    protected SeekableByteChannel open(String path) throws IOException {
        return disk().open(path, Mode.READ);
    }

    private Disk disk() throws IOException {
        return new SubDisk(all(), folder);
    }

    /** Finding a jar's folders means reading all its entries, so that is done once. */
    private static synchronized Disk all() throws IOException {
        if (all == null) {
            all = locate();
        }
        return all;
    }

    private static Disk locate() throws IOException {
        URL url = ResourceDisk.class.getResource("/" + ANCHOR);
        if (url == null) {
            throw new NoSuchFileException(ANCHOR, null, "not on the class path");
        }
        try {
            if (url.getProtocol().equals("jar") && url.openConnection() instanceof JarURLConnection jar) {
                return new ZipDisk(Path.of(jar.getJarFileURL().toURI()), TOP);
            }
            return new FolderDisk(Path.of(url.toURI().resolve(".")));
        } catch (URISyntaxException e) {
            throw new IOException("cannot read " + url, e);
        }
    }
}
