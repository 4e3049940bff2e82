package grin.core;

import grin.archive.DiskSpelling;
import grin.disk.Disk;
import grin.model.GrinException;
import grin.model.Listener;
import grin.model.Locked;
import grin.model.PackageId;
import grin.store.Incoming;
import java.io.IOException;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;

/**
 * Looks over the fetched packages before they are planned. It warns of mistakes in their manifests, and spells their
 * paths as the computer's disk will store them.
 */
final class IncomingCheck {
    private IncomingCheck() {}

    /** The packages in {@code reinstall} are being repaired, and had their warnings when they were added. */
    static FetchedPackages run(FetchedPackages fetched, Set<PackageId> reinstall, Setup setup, Listener log)
            throws IOException {
        Map<PackageId, Incoming> files = new HashMap<>(fetched.files());
        for (Locked entry : fetched.difference().added()) {
            Incoming incoming = files.get(entry.id());
            if (incoming == null) {
                continue;
            }
            if (!reinstall.contains(entry.id())) {
                ManifestWarnings.report(entry, incoming, log);
            }
            String id = entry.id().toString();
            if (!DiskSpelling.isPortable(id, incoming.tree())) {
                try {
                    files.put(entry.id(), new Incoming(rulesOf(setup).apply(id, incoming.tree()), incoming.manifest()));
                } catch (GrinException e) {
                    throw e.about(entry);
                }
            }
        }
        return new FetchedPackages(fetched.difference(), files, fetched.releases(), fetched.privateHashes());
    }

    /** A new computer has no folder to ask for, so Grin's own is made for the moment, unless this is a dry run. */
    private static DiskSpelling rulesOf(Setup setup) throws IOException {
        Disk disk = setup.disk;
        String folder = setup.layout.folder();
        if (setup.dryRun || disk.exists(folder)) {
            return DiskSpelling.of(disk, folder);
        }
        disk.makeDir(folder);
        try {
            return DiskSpelling.of(disk, folder);
        } finally {
            disk.delete(folder);
        }
    }
}
