package grin.vm;

import org.apiguardian.api.API;
import org.luaj.vm2.LuaValue;
import org.luaj.vm2.Varargs;

/** The result of resuming a coroutine from the host: it yielded, returned or raised an error, or the VM was halted. */
@API(status = API.Status.INTERNAL)
public sealed interface Step {
    record Yielded(Varargs values) implements Step {}

    record Returned(Varargs values) implements Step {}

    record Failed(LuaValue error) implements Step {}

    /** The whole VM was stopped, by a limit or by {@link Vm#halt}. It runs nothing more. */
    record Halted(String reason) implements Step {}
}
