package grin.loose;

import org.apiguardian.api.API;

/**
 * What a sync did to one file, or in a dry run would do.
 *
 * @param path from the project's folder, with forward slashes; absolute for a file outside it
 */
@API(status = API.Status.INTERNAL)
public record FileChange(Kind kind, String path) {
    /** The ways to change. */
    public enum Kind {
        ADDED,
        UPDATED,
        REMOVED
    }
}
