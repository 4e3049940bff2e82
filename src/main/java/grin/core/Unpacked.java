package grin.core;

import grin.archive.Tree;
import grin.disk.Disk;
import grin.disk.GamePath;
import grin.model.GrinException;
import grin.model.Locked;
import grin.model.Manifest;
import grin.store.LooseCopy;
import java.io.IOException;
import org.apiguardian.api.API;

/** One package's files, fetched and checked, without its dependencies and without being recorded anywhere. */
@API(status = API.Status.STABLE)
public record Unpacked(Locked entry, Tree files, Manifest manifest) {
    /**
     * Writes the files into a folder, over those of the same name. If one cannot be read or they do not fit, nothing is
     * written.
     *
     * @param quota the disk's capacity
     */
    public void writeTo(Disk disk, String folder, long quota) {
        String clean = GamePath.clean(folder);
        if (GamePath.escapes(clean)) {
            throw GrinException.invalid(folder + " is outside the disk.");
        }
        try {
            LooseCopy.write(files, disk, clean, quota);
        } catch (IOException e) {
            throw Failures.of(e);
        }
    }
}
