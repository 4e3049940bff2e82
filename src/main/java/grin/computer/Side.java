package grin.computer;

import java.util.Locale;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/** One of a computer's six sides, in the order in which {@code redstone.getSides} lists them. */
@API(status = API.Status.STABLE)
public enum Side {
    BOTTOM,
    TOP,
    BACK,
    FRONT,
    RIGHT,
    LEFT;

    private static final Side[] ALL = values();

    private final String luaName = name().toLowerCase(Locale.ROOT);

    /** Returns the side with this name, in any case, or null if there is none. */
    public static @Nullable Side named(String name) {
        for (Side side : ALL) {
            if (side.luaName.equalsIgnoreCase(name)) {
                return side;
            }
        }
        return null;
    }

    /** Returns the name that programs use, such as {@code left}. */
    @Override
    public String toString() {
        return luaName;
    }
}
