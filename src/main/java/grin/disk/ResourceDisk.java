package grin.disk;

import java.io.IOException;
import java.net.JarURLConnection;
import java.net.URISyntaxException;
import java.net.URL;
import java.nio.channels.SeekableByteChannel;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A folder on Grin's class path, in a jar or not. Nothing is opened until the first use. */
public final class ResourceDisk extends ReadOnlyDisk {
    private static final String TOP = "grin";
    private static @Nullable Disk inJar;

    private final String prefix;
    private @Nullable Disk opened;

    /** The prefix is a path below {@code grin}, such as {@code grin/rom}, with no slash at either end. */
    public ResourceDisk(String prefix) {
        this.prefix = prefix;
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

    private synchronized Disk disk() throws IOException {
        if (opened == null) {
            opened = locate();
        }
        return opened;
    }

    /** Finding a jar's folders means reading all its entries, so that is done once. */
    private static synchronized Disk jar(Path file) throws IOException {
        if (inJar == null) {
            inJar = new ZipDisk(file, TOP);
        }
        return inJar;
    }

    private Disk locate() throws IOException {
        URL url = ResourceDisk.class.getResource("/" + prefix);
        if (url == null) {
            throw new NoSuchFileException(prefix, null, "not on the class path");
        }
        try {
            if (url.getProtocol().equals("jar") && url.openConnection() instanceof JarURLConnection jar) {
                return new SubDisk(jar(Path.of(jar.getJarFileURL().toURI())), prefix.substring(TOP.length() + 1));
            }
            return new FolderDisk(Path.of(url.toURI()));
        } catch (URISyntaxException e) {
            throw new IOException("cannot read " + url, e);
        }
    }
}
