package grin.core;

import grin.model.Glob;
import grin.model.Lock;
import grin.model.Locked;
import grin.model.PackageId;
import grin.model.Range;
import grin.model.Requirement;
import grin.store.Edits;
import grin.store.Installed;
import grin.store.State;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.apiguardian.api.API;

/**
 * A file that is not as Grin installed it.
 *
 * @param path from the package's top; empty if the whole folder is gone
 * @param missing true if it is gone, false if it was changed
 */
@API(status = API.Status.STABLE)
public record Problem(PackageId owner, String path, boolean missing) {
    /** Files that the user added are no problem, nor are edits to those that the manifest's {@code keep} names. */
    static List<Problem> find(Installed installed) throws IOException {
        List<Problem> problems = new ArrayList<>();
        for (Locked entry : installed.state().lock().packages()) {
            if (installed.isInRom(entry)) {
                continue;
            }
            if (!installed.has(entry.id())) {
                problems.add(new Problem(entry.id(), "", true));
                continue;
            }
            Edits edits = Edits.of(installed.disk(), installed.layout(), entry.id());
            if (edits == null) {
                continue;
            }
            List<Glob> keep =
                    Glob.forDisk(installed.folder(entry).manifestOrEmpty().keep());
            for (String path : edits.missing()) {
                problems.add(new Problem(entry.id(), path, true));
            }
            for (String path : edits.changed()) {
                if (!Glob.anyMatches(keep, path)) {
                    problems.add(new Problem(entry.id(), path, false));
                }
            }
        }
        return problems;
    }

    /** Marks each package that has a problem for unpacking afresh. */
    static State repair(Road road) throws IOException {
        for (Problem problem : find(road.installed)) {
            road.rewrite.add(problem.owner());
        }
        List<Locked> relocked = new ArrayList<>();
        for (Locked entry : road.state().lock().packages()) {
            if (entry.download() == null && road.rewrite.contains(entry.id())) {
                relocked.add(withDownload(road, entry));
            }
        }
        return road.resolve(road.state().wanted(), entry -> false, new Lock(List.of(), relocked));
    }

    /** A package that was adopted because the lock was lost has to be looked up before it can be fetched again. */
    private static Locked withDownload(Road road, Locked entry) {
        Requirement exact = entry.source().isByName()
                ? new Requirement(
                        entry.source().withRange(Range.pin(entry.version().tag())), entry.options())
                : Upgrade.atSource(entry);
        return entry.withDownload(Unpacked.fetch(road, exact).entry().download());
    }
}
