package grin.source;

import grin.model.GrinException;
import grin.model.InstallerLine;
import grin.model.Text;
import org.jspecify.annotations.Nullable;

/**
 * One project of a PineStore catalogue. It has no files of its own, only a line that installs it.
 *
 * @param line as the catalogue has it, so not safe to show; empty if it has none
 * @param report what to send once it is installed; null if the catalogue is a file, which has no site
 */
record PineStoreProject(
        String name,
        String description,
        String keywords,
        String line,
        @Nullable InstallReport report) implements CatalogueEntry {

    @Override
    public String format() {
        return PineStoreCatalogue.FORMAT;
    }

    @Override
    public String details() {
        return line.isEmpty() ? description : (description + " Install line: " + Text.oneLine(line)).strip();
    }

    /** Returns its line if that is one {@code wget} or {@code pastebin} line in plain ASCII, and otherwise null. */
    @Nullable
    InstallerLine installer() {
        try {
            return line.matches("[ -~]*") ? InstallerLine.parse(line) : null;
        } catch (GrinException otherLine) {
            return null;
        }
    }

    /** The error for a project whose line Grin does not run. */
    GrinException refusal() {
        return new GrinException(
                GrinException.Kind.REFUSED,
                line.isEmpty()
                        ? "its catalogue gives no line that installs it."
                        : "Grin runs only a wget or pastebin line, and its line is: " + Text.oneLine(line));
    }
}
