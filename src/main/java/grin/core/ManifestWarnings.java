package grin.core;

import grin.disk.GamePath;
import grin.disk.LetterCase;
import grin.model.Listener;
import grin.model.Locked;
import grin.model.Manifest;
import grin.model.MisspeltFields;
import grin.model.Options;
import grin.model.Text;
import grin.store.Incoming;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Warns of the mistakes in an incoming package's manifest that would otherwise show only as a missing program or
 * dependency: a misspelt field, and a folder or startup that the package does not have.
 */
final class ManifestWarnings {
    private static final int MAX_FOLDERS_CHECKED = 20;

    private ManifestWarnings() {}

    static void report(Locked entry, Incoming incoming, Listener log) {
        Manifest manifest = incoming.manifest();
        MisspeltFields.warnings(manifest).forEach(warning -> log.warning(entry + ": grin.json: " + warning));
        if (mayLackFiles(manifest, entry.options())) {
            return;
        }
        List<String> files = incoming.tree().paths();
        for (String field : List.of("bin", "lib", "help")) {
            Objects.requireNonNullElse(manifest.folders(field, entry.options()), List.<String>of()).stream()
                    .limit(MAX_FOLDERS_CHECKED)
                    .forEach(folder -> warnIfMissing(entry, field, folder, files, log));
        }
        warnIfMissing(entry, "startup", manifest.startup(), files, log);
    }

    /** Whether the user chose only a part of the package, or a script of its own may yet make the files. */
    private static boolean mayLackFiles(Manifest manifest, Options options) {
        return manifest.scripts().containsKey("prepare")
                || options.include() != null
                || options.ignore() != null
                || options.resources() != null
                || options.programs() != null;
    }

    private static void warnIfMissing(
            Locked entry, String field, @Nullable String written, List<String> files, Listener log) {
        String path = written == null ? "" : GamePath.clean(Text.asBytes(written));
        if (written != null && !path.isEmpty() && LetterCase.findAmong(files, path) == null) {
            log.warning(entry + ": \"" + field + "\" names \"" + Text.printable(written)
                    + "\", which is not in the package.");
        }
    }
}
