package grin.computer;

/** Shows a running computer's screen. It is called on the computer's threads, and must return quickly. */
public interface Display {
    /** {@link Computer#frame} is worth showing: first when the job begins, then whenever the computer pauses. */
    void changed();

    /** A row has left the top of the screen. */
    void scrolledOff(Row row);
}
