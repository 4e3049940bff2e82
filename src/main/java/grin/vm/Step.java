package grin.vm;

import org.apiguardian.api.API;
import org.luaj.vm2.LuaValue;
import org.luaj.vm2.Varargs;

/** How a coroutine that the host resumed gave control back. */
@API(status = API.Status.INTERNAL)
public sealed interface Step {
    record Yielded(Varargs values) implements Step {}

    record Returned(Varargs values) implements Step {}

    record Failed(LuaValue error) implements Step {}

    /** The whole VM was stopped, by a limit or by {@link Vm#halt}. It runs nothing more. */
    record Halted(String reason) implements Step {}
}
