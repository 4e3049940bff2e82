package grin.archive;

import grin.model.GrinException;
import grin.model.Limits;
import grin.model.Text;
import java.util.ArrayList;
import java.util.List;

/** Collects one archive's entries under the limits, and words what is wrong with it. */
final class Entries {
    final String label;
    final Limits limits;
    final List<Entry> found = new ArrayList<>();
    private long count;
    private long bytes;

    Entries(String label, Limits limits) {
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
        return bad("is damaged: " + how + ". Try again, or tell its author.");
    }

    GrinException cut() {
        return bad("is cut short: its end is missing. Try again, or tell its author.");
    }

    GrinException bad(String predicate) {
        return new GrinException(GrinException.Kind.BAD_ARCHIVE, label + " " + predicate);
    }

    /** An entry's name, for a message. */
    static String shown(String name) {
        return "\"" + Text.printable(Text.fromBytes(name)) + "\"";
    }
}
