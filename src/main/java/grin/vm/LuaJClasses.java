package grin.vm;

import org.apiguardian.api.API;
import org.luaj.vm2.LuaValue;

/**
 * Initialises LuaJ's classes in the one order that cannot deadlock. {@link LuaValue}'s constants are instances of its
 * own subclasses, so if one thread starts with it and another with {@code LuaString}, each waits for the other for ever.
 * Every class that can be the first to make a Lua value calls {@link #initialize} from its static initialiser.
 */
@API(status = API.Status.INTERNAL)
public final class LuaJClasses {
    private LuaJClasses() {}

    /** Returns once LuaJ's values are safe to use from any thread. */
    public static void initialize() {
        LuaValue.NIL.isnil();
    }
}
