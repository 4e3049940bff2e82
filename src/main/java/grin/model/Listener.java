package grin.model;

import org.apiguardian.api.API;

/**
 * Receives the notes, warnings and download progress of a command. Its methods may be called from several threads at
 * once, and do nothing by default.
 */
@API(status = API.Status.STABLE)
public interface Listener {
    Listener SILENT = new Listener() {};

    /** Something that the user should know, such as that only a prerelease was found. */
    default void note(String text) {}

    /** Something that may need the user's action. The command goes on. */
    default void warning(String text) {}

    /**
     * A download has begun or grown.
     *
     * @param total its size in bytes, or -1 if the server did not say
     */
    default void downloading(String what, long bytes, long total) {}

    /** Called when a download ends, whether it succeeded or failed. */
    default void downloaded(String what) {}
}
