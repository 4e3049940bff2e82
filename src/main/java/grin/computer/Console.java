package grin.computer;

import grin.vm.Table;
import grin.vm.Vm;

/**
 * Connects a running job to its user, either through a display or through pipes. The job's runner calls these methods
 * at each stage of a boot, and never calls two at once.
 */
interface Console {
    /** Adds this console's fields and functions to the table through which the autorun scripts call Java. */
    void addHostFunctions(Table host, Vm vm);

    /** Called when the ROM reaches its first autorun file. Output from here on belongs to the job. */
    void onJobStart();

    /** Called just before the computer is resumed with an event. */
    default void beforeResume() {}

    /** Called each time that the computer yields. */
    void afterYield(JobRunner runner);

    /** Called when the event queue is empty. Returns how many nanoseconds of its clock may pass before the next call. */
    default long onIdle(JobRunner runner) {
        return Long.MAX_VALUE;
    }

    /** Whether a line of input has only just been asked for. A fast clock stands still for it. */
    default boolean isAboutToGetInput() {
        return false;
    }

    /** Called when the computer switches off. It may boot again for the same job. */
    default void onShutdown() {}

    /** Called once, when the job is over. */
    default void close() {}
}
