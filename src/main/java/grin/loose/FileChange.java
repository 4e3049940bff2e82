package grin.loose;

import org.apiguardian.api.API;

/**
 * One loose file or template that a sync added, updated or removed, or that a dry run would have.
 *
 * @param path from the project's folder, with forward slashes; absolute for a file outside it
 */
@API(status = API.Status.INTERNAL)
public record FileChange(Kind kind, String path) {
    /** What happened to the file. */
    public enum Kind {
        ADDED,
        UPDATED,
        REMOVED
    }
}
