package grin.computer;

import org.apiguardian.api.API;

/** Shows a running computer's screen. It is called on the computer's threads, and must return quickly. */
@API(status = API.Status.STABLE)
public interface Display {
    /** {@link Computer#frame} is worth showing: first when the job begins, then whenever the computer pauses. */
    void changed();

    /** A row has left the top of the screen. */
    void scrolledOff(Row row);
}
