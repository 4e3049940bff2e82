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

    GrinException tooLarge() {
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
