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

/**
 * Converts a package's files, in memory, to the two forms that authors' commands need: an installed folder and a base64
 * zip.
 */
final class PackageTrees {
    static final String ROOT = "package";

    private PackageTrees() {}

    /** Returns the files as they would be once installed, in the folder {@link #ROOT}. */
    static PackageFolder asPackage(Tree files, Options options, Limits limits) throws IOException {
        Disk disk = new MemoryDisk();
        for (Tree.File file : files.files()) {
            disk.write(ROOT + "/" + file.path(), file.read());
        }
        return new PackageFolder(disk, ROOT, options, limits);
    }

    /** Makes a path from {@link #asPackage} relative to the package's root. */
    static String relativeToRoot(String path) {
        return GamePath.relative(ROOT, path);
    }

    /** Returns a zip in base64 with no line breaks at all, because the original Grin cannot skip them. */
    static byte[] base64(Tree files) throws IOException {
        ByteArrayOutputStream zip = new ByteArrayOutputStream();
        ZipWriter.write(files, zip);
        return Base64.getEncoder().encode(zip.toByteArray());
    }
}
