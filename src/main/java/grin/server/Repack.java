package grin.server;

import grin.archive.Bytes;
import grin.archive.Tree;
import grin.archive.ZipWriter;
import grin.disk.GamePath;
import grin.model.Manifest;
import grin.model.Options;
import grin.model.Text;
import grin.source.Fetched;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.Objects;

/**
 * Packs a source archive anew with only the package's files. Its hash covers those files alone, so it stays the same,
 * and a repository of many megabytes may come to fit on a floppy.
 */
final class Repack {
    private static final String WRAPPER = "package";

    private Repack() {}

    /** Whether files may have been left out, so that other options need the original. */
    static boolean isPartial(Fetched fetched, Options options) {
        return !options.over(fetched.manifest().selection()).picksSameFiles(Options.NONE);
    }

    /** An archive from which the same options pick the same files. */
    static Bytes zip(Fetched fetched, Options options) throws IOException {
        String export = options.over(fetched.manifest().selection()).export();
        Tree files = fetched.tree().under(GamePath.clean(Text.asBytes(Objects.requireNonNullElse(export, ""))));
        if (options.export() == null) {
            // Then it is the manifest at the top that names the exported folder.
            files = files.with(fetched.tree().filter(Manifest.FILE::equals));
        }
        ByteArrayOutputStream zip = new ByteArrayOutputStream();
        ZipWriter.write(files, WRAPPER, zip);
        return Bytes.of(zip.toByteArray());
    }
}
