package grin.archive;

import grin.disk.GamePath;
import grin.model.GrinException;
import grin.model.Limits;
import grin.model.Text;
import java.util.List;

/**
 * The limits on a package's paths and globs, which bound the time and memory that choosing and writing its files takes.
 * Each is checked before the work that it bounds. Those on totals grow with {@link Limits#entries}, and the rest are
 * fixed. docs/reference/trust.md lists them.
 */
final class PathLimits {
    /** The most bytes in a path, a link's target or a glob. */
    static final int MAX_LENGTH = 1024;

    private static final int MAX_DEPTH = 100;
    private static final int MAX_GLOBS = 1000;
    private static final long PATH_BYTES_PER_ENTRY = 160;
    private static final long MATCHING_COST_PER_ENTRY = 20_000;
    private static final int BYTES_SHOWN = 60;

    private PathLimits() {}

    /** Checks the depth and the length of a clean path. */
    static void checkPath(String path, String label) {
        boolean isTooDeep = GamePath.segments(path).size() > MAX_DEPTH;
        if (isTooDeep || path.length() > MAX_LENGTH) {
            throw new GrinException(
                    GrinException.Kind.LIMIT,
                    label + " is refused: the path " + EntryCollector.quote(path.substring(0, BYTES_SHOWN) + "...")
                            + " is past the limit of "
                            + (isTooDeep ? Text.count(MAX_DEPTH, "level") : Text.count(MAX_LENGTH, "byte"))
                            + ". Tell its author, or leave it out with --ignore.");
        }
    }

    static void checkTotalLength(long bytes, String label, Limits limits) {
        long limit = PATH_BYTES_PER_ENTRY * limits.entries();
        if (bytes > limit) {
            throw Limits.exceeded(
                    "the paths in " + label + " together are past the limit of " + Text.count(limit, "byte"),
                    "entries");
        }
    }

    /**
     * Checks a list of globs that is to be matched against these entries. Matching compares each byte of a glob with
     * each byte of a path at most once, so the product of the two totals bounds its cost.
     */
    static void checkGlobs(String field, List<String> globs, List<ArchiveEntry> entries, Archive archive) {
        long globBytes = 0;
        for (String glob : globs) {
            int length = Text.asBytes(glob).length();
            if (globs.size() > MAX_GLOBS || length > MAX_LENGTH) {
                throw new GrinException(
                        GrinException.Kind.LIMIT,
                        "\"" + field + "\" for " + archive.label + " is past the limit of "
                                + Text.count(MAX_GLOBS, "glob") + " of " + Text.count(MAX_LENGTH, "byte")
                                + " each. Name whole folders, or use wildcards.");
            }
            globBytes += length;
        }
        long pathBytes = 0;
        for (ArchiveEntry entry : entries) {
            pathBytes += entry.name().length();
        }
        if (globBytes * pathBytes > MATCHING_COST_PER_ENTRY * archive.limits.entries()) {
            throw Limits.exceeded(
                    "matching the globs of \"" + field + "\" against " + archive.label
                            + " is past the limit on its cost",
                    "entries");
        }
    }
}
