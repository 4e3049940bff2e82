package grin.computer;

import org.apiguardian.api.API;

/**
 * Receives notice of changes to a running computer's screen, so that the host can draw it. Its methods are called on
 * the computer's threads, and must return quickly.
 */
@API(status = API.Status.STABLE)
public interface Display {
    /** Asks for {@link Computer#frame} to be drawn. It is called when the job starts, and at every yield. */
    void changed();

    /** Reports a row that has scrolled off the top of the screen. */
    void scrolledOff(Row row);
}
