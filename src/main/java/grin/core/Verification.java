package grin.core;

import grin.model.Glob;
import grin.model.Locked;
import grin.model.PackageId;
import grin.model.PackageName;
import grin.store.Edits;
import grin.store.Installed;
import grin.store.PlacedRecord;
import grin.store.RuntimeFiles;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/**
 * Compares the installed packages with the checksums that were recorded for them, and checks the files that Grin needs
 * in order to boot. Files that the user added are no problem, and neither are edits to the files that {@code keep} names.
 */
final class Verification {
    private Verification() {}

    static List<Problem> problems(Installed installed) throws IOException {
        installed.requireNoMergeConflict();
        List<Problem> problems = problemsOfGrin(installed);
        for (Locked entry : installed.state().lock().packages()) {
            if (installed.isInRom(entry)) {
                continue;
            }
            boolean lacksRecord =
                    entry.at() != null && !installed.disk().isFile(PlacedRecord.path(installed.layout(), entry.id()));
            if (!installed.has(entry.id()) || lacksRecord || installed.isWaitingInstaller(entry)) {
                problems.add(new Problem(entry.id(), "", true));
                continue;
            }
            Edits edits = Edits.of(installed.disk(), installed.layout(), entry.id());
            if (edits == null) {
                continue;
            }
            List<Glob> keep = new ArrayList<>(Glob.forDisk(entry.keep()));
            keep.addAll(Glob.forDisk(installed.folder(entry).manifestOrEmpty().keep()));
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

    /** Grin's own files and records are reported under its built-in package, by their paths from the top of the disk. */
    private static List<Problem> problemsOfGrin(Installed installed) throws IOException {
        List<String> paths = new ArrayList<>(RuntimeFiles.faults(installed.disk()));
        paths.addAll(installed.damagedFiles().keySet());
        PackageId grin = new PackageId(PackageName.BUILT_IN, RuntimeFiles.version());
        List<Problem> problems = new ArrayList<>();
        for (String path : paths) {
            problems.add(new Problem(grin, "/" + path, !installed.disk().isFile(path)));
        }
        return problems;
    }
}
