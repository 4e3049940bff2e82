package grin.cli;

import grin.model.GrinException;
import grin.model.Range;
import grin.model.RangeWords;
import grin.model.Spec;
import org.jspecify.annotations.Nullable;

/**
 * Says how a typed range was understood, where a shell may have changed it. cmd.exe turns {@code ui@^1.2} into {@code
 * ui@1.2}, and every shell turns {@code ui@>=1.2} into {@code ui@}. Both are valid specs, so nothing else would tell.
 */
final class RangeNote {
    private RangeNote() {}

    /** Returns null if the spec has no range, or has one whose symbols arrived. */
    static @Nullable String of(String typed, Spec spec) {
        Range range = spec.range();
        if (!range.isWritten() || range.isPin()) {
            return null;
        }
        if (typed.endsWith("@")) {
            return typed + " means any version. If the shell took a > or < for itself, write " + typed + "min:1.2 or "
                    + typed + "below:2.";
        }
        if (typed.lastIndexOf(':') > typed.lastIndexOf('@')) {
            return typed + " means " + spec + ".";
        }
        Range compatible = withCaret(range.toString());
        return compatible == null
                ? null
                : spec + " means exactly " + range + ". To allow upgrades, write " + spec.source() + "@"
                        + RangeWords.toWords(compatible) + ".";
    }

    /** Returns the range that a version is with a caret before it, or null if the text is not one bare version. */
    private static @Nullable Range withCaret(String text) {
        boolean isCommit = text.matches("(?=.*[a-f])[0-9a-f]{7,40}");
        if (isCommit || !text.matches("[\\w.+-]+") || text.matches(".*\\.[xX]")) {
            return null;
        }
        try {
            return Range.parse("^" + text);
        } catch (GrinException notAVersion) {
            return null;
        }
    }
}
