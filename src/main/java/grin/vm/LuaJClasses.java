package grin.vm;

import grin.model.GrinException;
import java.lang.reflect.Field;
import org.apiguardian.api.API;
import org.luaj.vm2.LuaValue;

/**
 * Initialises LuaJ's classes in the one order that cannot deadlock. {@link LuaValue}'s constants are instances of its
 * own subclasses, so if one thread starts with it and another with {@code LuaString}, each waits for the other for ever.
 * Every class that can be the first to make a Lua value calls {@link #initialize} from its static initialiser.
 *
 * <p>It also checks LuaJ's version, which a host may choose.
 */
@API(status = API.Status.INTERNAL)
public final class LuaJClasses {
    private LuaJClasses() {}

    /** Returns once LuaJ's values are safe to use from any thread. */
    public static void initialize() {
        LuaValue.NIL.isnil();
    }

    /**
     * Fails with advice if a host supplies LuaJ 2, as the original ComputerCraft does. The VM would otherwise fail later,
     * with an error that names only a missing class.
     */
    static void requireVersion3() {
        // LuaJ 3 is the first to speak Lua 5.2, and so the first to have a constant for the name _ENV.
        if (!hasField(LuaValue.class, "ENV")) {
            throw new GrinException(
                    GrinException.Kind.SCRIPT,
                    "Grin needs LuaJ 3.0.1 to run Lua, and this host has an older LuaJ."
                            + " Use Grin's relocated-all jar, which has a LuaJ of its own.");
        }
    }

    private static boolean hasField(Class<?> type, String name) {
        for (Field field : type.getDeclaredFields()) {
            if (field.getName().equals(name)) {
                return true;
            }
        }
        return false;
    }
}
