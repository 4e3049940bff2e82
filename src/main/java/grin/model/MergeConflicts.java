package grin.model;

import com.eclipsesource.json.JsonValue;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * Recognises the markers that Git leaves in a file after a merge conflict. Such a file is not JSON, but it is not
 * damaged either: it holds both sides' versions, and setting it aside would lose them.
 */
@API(status = API.Status.INTERNAL)
public final class MergeConflicts {
    private MergeConflicts() {}

    /** Returns the error for a file that has conflict markers, or null if it has none or nothing else to lose. */
    public static @Nullable GrinException in(byte[] bytes, String file) {
        String text = Text.decode(bytes);
        if (!text.contains("\"")) {
            return null;
        }
        int number = 1;
        for (String line : text.lines().toList()) {
            if (line.startsWith("<<<<<<<") || line.startsWith("=======") || line.startsWith(">>>>>>>")) {
                return new GrinException(
                        GrinException.Kind.CONFLICT,
                        file + ", line " + number
                                + ": it has a merge conflict. Keep the lines that you want, and delete Git's markers.");
            }
            number++;
        }
        return null;
    }

    /** Parses a file as {@link Json#parse} does, but fails as {@code CONFLICT} if conflict markers are what spoils it. */
    public static JsonValue parse(byte[] bytes, String file, Limits limits) {
        try {
            return Json.parse(bytes, file, limits);
        } catch (GrinException e) {
            GrinException conflict = in(bytes, file);
            throw conflict != null ? conflict : e;
        }
    }
}
