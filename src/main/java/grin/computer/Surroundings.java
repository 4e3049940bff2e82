package grin.computer;

import org.apiguardian.api.API;

/**
 * The world around a computer, which the emulator tells of what the computer does to it. The package {@code grin.scene}
 * implements this.
 */
@API(status = API.Status.INTERNAL)
public interface Surroundings {
    /** Called when a computer's redstone outputs may have changed. */
    void outputsChanged(Computer computer);

    /** Called each time that a computer other than the first yields. */
    void screenChanged(Computer computer);

    /** Called when a computer is closed. */
    void closed(Computer computer);
}
