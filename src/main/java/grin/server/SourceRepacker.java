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
 * Repacks a source archive with only the package's files, so that a repository of many megabytes may fit on a floppy.
 * The locked hash covers only those files, so it still matches.
 */
final class SourceRepacker {
    private static final String WRAPPER = "package";

    private SourceRepacker() {}

    /** Whether files may have been left out, so that other options need the original. */
    static boolean isPartial(Fetched fetched, Options options) {
        return !options.over(fetched.manifest().selection()).picksSameFiles(Options.NONE);
    }

    /** Returns an archive from which the same options select the same files. */
    static Bytes zip(Fetched fetched, Options options) throws IOException {
        String export = options.over(fetched.manifest().selection()).export();
        Tree files = fetched.tree().under(GamePath.clean(Text.asBytes(Objects.requireNonNullElse(export, ""))));
        if (options.export() == null) {
            // The top-level manifest names the exported folder, so it has to be kept.
            files = files.with(fetched.tree().filter(Manifest.FILE::equals));
        }
        ByteArrayOutputStream zip = new ByteArrayOutputStream();
        ZipWriter.write(files, WRAPPER, zip);
        return Bytes.of(zip.toByteArray());
    }
}
