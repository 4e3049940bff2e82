package grin.loose;

import grin.archive.Tree;
import grin.core.Failures;
import grin.model.GrinException;
import grin.model.Sha256;
import grin.model.Text;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A fetched loose file, with its hash and the host path that it is to be written to.
 *
 * @param origin the host file that it is a copy of, if its entry is local
 */
record TargetFile(
        LooseEntry entry,
        Tree.File file,
        String sha256,
        Path target,
        @Nullable Path origin) {

    /**
     * Works out the target of each file that an entry selects. Every file is read in full, so a damaged one fails
     * before anything is written.
     */
    static List<TargetFile> all(LooseFileConfig config, LooseEntry entry, Tree tree) {
        List<TargetFile> placed = new ArrayList<>();
        try {
            Path source = entry.isLocal()
                    ? ProjectPaths.realPath(config.folders()
                            .resolvePath(entry.requirement().spec().target()))
                    : null;
            for (LooseEntry.Picked picked : entry.pick(tree)) {
                Path target = ProjectPaths.child(config.folderFor(entry, picked.path()), picked.path());
                Path origin = source != null && Files.isDirectory(source)
                        ? ProjectPaths.child(
                                source, Text.fromBytes(picked.file().path()))
                        : source;
                if (source != null
                        && ProjectPaths.realPath(target).startsWith(source)
                        && !ProjectPaths.realPath(target).equals(origin)) {
                    throw GrinException.invalid(config.folders().displayPath(target)
                            + " is in the folder that it is copied from. Send it somewhere else.");
                }
                placed.add(new TargetFile(
                        entry, picked.file(), Sha256.of(picked.file().open()), target, origin));
            }
        } catch (IOException e) {
            throw Failures.of(e).about(entry);
        } catch (GrinException e) {
            throw e.about(entry);
        }
        return placed;
    }
}
