package grin.computer;

import grin.vm.Table;
import grin.vm.Vm;

/** The user's side of a {@link Run}: a display, or pipes. */
interface Front {
    /** Adds what this front needs to the table through which the run's own Lua talks to the host. */
    void connect(Table host, Vm vm);

    /** The ROM has booted as far as its first autorun file. */
    void begin();

    /** The computer is about to handle an event. */
    default void resuming() {}

    /** The computer has yielded. */
    void paused(Run run);

    /** No event is queued. Returns how many nanoseconds may pass before this is asked again. */
    default long idle(Run run) {
        return Long.MAX_VALUE;
    }

    /** The boot is over. Another may follow. */
    default void end() {}

    /** The run is over. */
    default void close() {}
}
