package grin.core;

import grin.model.GrinException;
import grin.model.Range;
import grin.model.Requirement;
import grin.model.Spec;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/**
 * Settles what a typed spec means where only its repository can tell. In GitHub's {@code tree/} and {@code blob/}
 * addresses nothing marks the end of the branch's name, and {@code user/repo@WORD} may name a branch. A spec that exists
 * as it was written keeps its meaning, and what is stored is the form that needs no guess.
 */
final class AmbiguousSpecs {
    /** Each reading costs a request, and real branches have few slashes. */
    private static final int MAX_NAMES_IN_BRANCH = 5;

    /** A range that is a word or a commit, and not a version. */
    private static final String REF_AS_RANGE = "(?!.*\\.\\.)(?![vV]\\d)[A-Za-z][\\w./-]*|[0-9a-f]{7,40}";

    private AmbiguousSpecs() {}

    /**
     * Returns the first reading that exists, or else the requirement as it is, whose failure is reported later.
     *
     * @param lookUp fails if a requirement's source has no release for it
     */
    static Requirement settle(Requirement written, Consumer<Requirement> lookUp) {
        List<Requirement> readings = otherReadings(written);
        if (!readings.isEmpty()) {
            readings.add(0, written);
        }
        for (Requirement reading : readings) {
            try {
                lookUp.accept(reading);
                return reading;
            } catch (GrinException e) {
                if (e.kind() != GrinException.Kind.NOT_FOUND) {
                    // Without the source, the lock may still have what was written.
                    if (reading.equals(written)) {
                        return written;
                    }
                    throw e;
                }
            }
        }
        return written;
    }

    private static List<Requirement> otherReadings(Requirement written) {
        Spec spec = written.spec();
        List<Requirement> readings = new ArrayList<>();
        if (spec.isByName()) {
            Range range = spec.range();
            if (!range.isAny() && !range.isPin() && range.toString().matches(REF_AS_RANGE)) {
                readings.add(written.map(any -> Spec.parse(spec.target() + "#" + range)));
            }
        } else if (spec.kind() == Spec.Kind.GITHUB) {
            String path = spec.ref() + (spec.file() == null ? "" : "/" + spec.file());
            int slash = path.indexOf('/');
            for (int names = 1; names <= MAX_NAMES_IN_BRANCH && slash > 0 && slash < path.length() - 1; names++) {
                String ref = path.substring(0, slash);
                if (!ref.equals(spec.ref()) && !ref.matches(".*([ :]|\\.\\.).*")) {
                    readings.add(splitAt(written, ref, path.substring(slash + 1)));
                }
                slash = path.indexOf('/', slash + 1);
            }
        }
        return readings;
    }

    /** What follows the branch is the one file of a {@code blob/} address, or else the folder to export. */
    private static Requirement splitAt(Requirement written, String ref, String rest) {
        String atRef = written.spec().target() + "#" + ref;
        if (written.spec().file() != null) {
            return new Requirement(Spec.parse(atRef + ":" + rest), written.options());
        }
        String export = written.options().export();
        return new Requirement(
                Spec.parse(atRef), written.options().with("export", export == null ? rest : rest + "/" + export));
    }
}
