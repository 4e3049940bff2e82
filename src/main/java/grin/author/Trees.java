package grin.author;

import grin.archive.Tree;
import grin.archive.ZipWriter;
import grin.disk.Disk;
import grin.disk.GamePath;
import grin.disk.MemoryDisk;
import grin.model.Limits;
import grin.model.Options;
import grin.store.PackageFolder;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.Base64;

/** Other forms of a package's files. */
final class Trees {
    static final String ROOT = "package";

    private Trees() {}

    /** The files as they would be once installed, in the folder {@link #ROOT}. */
    static PackageFolder asPackage(Tree files, Options options, Limits limits) throws IOException {
        Disk disk = new MemoryDisk();
        for (Tree.File file : files.files()) {
            disk.write(ROOT + "/" + file.path(), file.read());
        }
        return new PackageFolder(disk, ROOT, options, limits);
    }

    /** A path that {@link #asPackage} gave, from the package's top. */
    static String inside(String path) {
        return GamePath.relative(ROOT, path);
    }

    /** A zip in base64, on one line and with no line end, which the original Grin could not skip. */
    static byte[] base64(Tree files) throws IOException {
        ByteArrayOutputStream zip = new ByteArrayOutputStream();
        ZipWriter.write(files, zip);
        return Base64.getEncoder().encode(zip.toByteArray());
    }
}
