package grin.core;

import grin.model.GrinException;
import grin.model.Lock;
import grin.model.Locked;
import grin.model.PackageId;
import grin.model.Range;
import grin.model.Requirement;
import grin.store.Installed;
import grin.store.RuntimeFiles;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * The requirements stage of {@code verify --repair} and of {@code reinstall}. It asks for packages to be unpacked again at
 * the versions that they have. Grin's own files and records need no asking, because every change writes them.
 */
final class RepairAction {
    private RepairAction() {}

    static ResolutionRequest request(Installed installed, PackageDownloader downloader) throws IOException {
        if (RuntimeFiles.hasNewer(installed.disk())
                && !RuntimeFiles.faults(installed.disk()).isEmpty()) {
            throw new GrinException(
                    GrinException.Kind.CONFLICT,
                    "This computer has a newer Grin than " + RuntimeFiles.version()
                            + ", and only that can mend its own files. Repair it with the newer Grin.");
        }
        Set<PackageId> damaged = new HashSet<>();
        for (Problem problem : Verification.problems(installed)) {
            damaged.add(problem.owner());
        }
        return reinstalling(damaged, installed, downloader);
    }

    static ResolutionRequest ofNames(
            List<String> names, PackageLookup lookup, Installed installed, PackageDownloader downloader) {
        Set<PackageId> named = new HashSet<>();
        names.forEach(name -> lookup.findOrFail(name).forEach(entry -> named.add(entry.id())));
        return reinstalling(named, installed, downloader);
    }

    private static ResolutionRequest reinstalling(
            Set<PackageId> ids, Installed installed, PackageDownloader downloader) {
        List<Locked> relocked = new ArrayList<>();
        for (Locked entry : installed.state().lock().packages()) {
            if (entry.download() == null && ids.contains(entry.id())) {
                relocked.add(withDownload(entry, downloader));
            }
        }
        return ResolutionRequest.meeting(installed.state().wanted())
                .fixed(new Lock(List.of(), relocked))
                .reinstall(ids)
                .build();
    }

    /** A package that was adopted because the lock was lost has to be looked up before it can be fetched again. */
    private static Locked withDownload(Locked entry, PackageDownloader downloader) {
        Requirement exact = entry.source().isByName()
                ? new Requirement(
                        entry.source().withRange(Range.pin(entry.version().tag())), entry.options())
                : LockQueries.anyVersionOf(entry);
        return entry.withDownload(downloader.fetch(exact).entry().download());
    }
}
