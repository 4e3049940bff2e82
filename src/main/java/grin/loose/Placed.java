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
 * A fetched file, and where it belongs.
 *
 * @param origin the host file that it is a copy of, if its entry is local
 */
record Placed(
        Entry entry,
        Tree.File file,
        String sha256,
        Path target,
        @Nullable Path origin) {

    /** Reads each file through, so that a damaged one shows before anything is written. */
    static List<Placed> all(Recipe recipe, Entry entry, Tree tree) {
        List<Placed> placed = new ArrayList<>();
        try {
            Path source = entry.isLocal()
                    ? Folders.real(
                            recipe.folders().locate(entry.requirement().spec().target()))
                    : null;
            for (Entry.Picked picked : entry.pick(tree)) {
                Path target = Folders.child(recipe.folderFor(entry, picked.path()), picked.path());
                Path origin = source != null && Files.isDirectory(source)
                        ? Folders.child(source, Text.fromBytes(picked.file().path()))
                        : source;
                if (source != null
                        && Folders.real(target).startsWith(source)
                        && !Folders.real(target).equals(origin)) {
                    throw GrinException.invalid(recipe.folders().shown(target)
                            + " is in the folder that it is copied from. Send it somewhere else.");
                }
                placed.add(
                        new Placed(entry, picked.file(), Sha256.of(picked.file().open()), target, origin));
            }
        } catch (IOException e) {
            throw Failures.of(e).about(entry);
        } catch (GrinException e) {
            throw e.about(entry);
        }
        return placed;
    }
}
