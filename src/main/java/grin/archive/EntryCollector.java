package grin.archive;

import grin.model.GrinException;
import grin.model.Limits;
import grin.model.Text;
import java.util.ArrayList;
import java.util.List;

/**
 * Collects the entries of one archive as a reader finds them, and fails as soon as their number or total size exceeds
 * the limits. It also creates the errors for that archive, so that they all name it in the same way.
 */
final class EntryCollector {
    final String label;
    final Limits limits;
    final List<ArchiveEntry> entries = new ArrayList<>();
    private long count;
    private long bytes;
    private long pathBytes;

    EntryCollector(String label, Limits limits) {
        this.label = label;
        this.limits = limits;
    }

    /** Counts a file or folder, before its contents are touched. */
    void count(long size) {
        if (++count > limits.entries()) {
            throw Limits.exceeded(label + " has more than " + Text.count(limits.entries(), "file"), "entries");
        }
        if (size < 0 || size > limits.unpackedBytes() - bytes) {
            throw tooLarge();
        }
        bytes += size;
    }

    /** Keeps an entry that has been counted. A link's target counts as a path, because it too is held in memory. */
    void add(ArchiveEntry entry) {
        pathBytes += entry.name().length();
        if (entry.type() == ArchiveEntry.Type.SYMBOLIC_LINK) {
            pathBytes += Math.min(entry.size(), PathLimits.MAX_LENGTH);
        }
        PathLimits.checkTotalLength(pathBytes, label, limits);
        entries.add(entry);
    }

    GrinException tooLarge() {
        return tooLarge(label, limits);
    }

    static GrinException tooLarge(String label, Limits limits) {
        return Limits.exceeded(
                label + " unpacks to more than " + Text.count(limits.unpackedBytes(), "byte"), "unpackedBytes");
    }

    GrinException damaged(String how) {
        return badArchive("is damaged: " + how + ". Try again, or tell its author.");
    }

    GrinException truncated() {
        return badArchive("is cut short: its end is missing. Try again, or tell its author.");
    }

    GrinException badArchive(String predicate) {
        return new GrinException(GrinException.Kind.BAD_ARCHIVE, label + " " + predicate);
    }

    /** Formats an entry's name for a message, in quotes and without control characters. */
    static String quote(String name) {
        return "\"" + Text.printable(Text.fromBytes(name)) + "\"";
    }
}
