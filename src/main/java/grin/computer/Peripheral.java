package grin.computer;

import java.util.List;
import java.util.Map;
import org.apiguardian.api.API;
import org.luaj.vm2.Varargs;

/**
 * A device that programs reach through Lua's {@code peripheral} API. Put one on a computer with {@link
 * Computer#attach}. Its methods are called one at a time, also when several computers of a scene share it.
 */
@API(status = API.Status.STABLE)
public interface Peripheral {
    /** One function of a peripheral. To raise a Lua error, throw a {@link org.luaj.vm2.LuaError}. */
    @FunctionalInterface
    interface Method {
        Varargs call(Attachment caller, Varargs arguments);
    }

    /** Returns what {@code peripheral.getType} answers: the main type, and then any others. */
    List<String> types();

    /** Returns the functions by name. This is asked at every call, so return the same map each time. */
    Map<String, Method> methods();

    /** Called when a computer that is on gains this peripheral, and when one that has it boots. */
    default void attach(Attachment computer) {}

    /** Called when that computer loses this peripheral, or switches off. */
    default void detach(Attachment computer) {}
}
