package grin.core;

import grin.model.Lock;
import grin.model.Locked;
import grin.model.PackageId;
import grin.model.Range;
import grin.model.Requirement;
import grin.store.Installed;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** The requirements stage of {@code verify --repair}. It asks for each damaged package to be unpacked again. */
final class RepairAction {
    private RepairAction() {}

    static ResolutionRequest request(Installed installed, PackageDownloader downloader) throws IOException {
        Set<PackageId> damaged = new HashSet<>();
        for (Problem problem : Verification.problems(installed)) {
            damaged.add(problem.owner());
        }
        List<Locked> relocked = new ArrayList<>();
        for (Locked entry : installed.state().lock().packages()) {
            if (entry.download() == null && damaged.contains(entry.id())) {
                relocked.add(withDownload(entry, downloader));
            }
        }
        return ResolutionRequest.meeting(installed.state().wanted())
                .fixed(new Lock(List.of(), relocked))
                .reinstall(damaged)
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
