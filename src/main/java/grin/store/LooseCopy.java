package grin.store;

import grin.archive.Tree;
import grin.disk.Disk;
import grin.disk.GamePath;
import java.io.Closeable;
import java.io.IOException;
import java.util.Map;
import org.apiguardian.api.API;

/**
 * Copies a package's files into any folder without installing it. Either every file is written or none is, and Grin
 * keeps no record of them.
 */
@API(status = API.Status.INTERNAL)
public final class LooseCopy {
    private LooseCopy() {}

    public static void write(Tree files, Disk disk, String folder, long quota) throws IOException {
        // The journal lives in the folder itself, since the disk need not be a computer's.
        Layout layout = new Layout(folder, GamePath.child(folder, ".grin-change"));
        try (Closeable folderLock = disk.lockFolder(() -> {})) {
            Journal.recover(disk, layout);
            Transaction transaction = new Transaction(disk, layout);
            for (Tree.File file : files.files()) {
                String path = GamePath.child(folder, file.path());
                if (disk.isFolder(path) || GamePath.contains(layout.change(), path)) {
                    throw new IOException(path + " is a folder, and the package has a file of that name. Move it");
                }
                transaction.write(path, file);
            }
            transaction.checkSpace(quota, Map.of());
            transaction.commit(null);
        }
    }
}
