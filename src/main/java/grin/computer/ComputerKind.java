package grin.computer;

import java.util.Locale;
import org.apiguardian.api.API;

/**
 * The kinds of computer, each with the screen that it has in the game. Turtles and pocket computers are the advanced
 * ones. Their {@code turtle} and {@code pocket} APIs come from the scene that they are in.
 */
@API(status = API.Status.INTERNAL)
public enum ComputerKind {
    ADVANCED(51, 19),
    /** A computer with a grey screen and no mouse. */
    NORMAL(51, 19),
    TURTLE(39, 13),
    POCKET(26, 20);

    final int width;
    final int height;

    ComputerKind(int width, int height) {
        this.width = width;
        this.height = height;
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
