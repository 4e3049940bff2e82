package grin.core;

import grin.model.Glob;
import grin.model.Locked;
import grin.store.Edits;
import grin.store.Installed;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/**
 * Compares the installed packages with the checksums that were recorded for them. Files that the user added are no
 * problem, and neither are edits to the files that a manifest's {@code keep} names.
 */
final class Verification {
    private Verification() {}

    static List<Problem> problems(Installed installed) throws IOException {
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
}
