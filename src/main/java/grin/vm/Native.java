package grin.vm;

import org.apiguardian.api.API;
import org.luaj.vm2.Varargs;
import org.luaj.vm2.lib.VarArgFunction;

/**
 * A Lua function that the host writes in Java. It may block, call Lua functions, and yield through {@link Vm#suspend}.
 */
@API(status = API.Status.INTERNAL)
public final class Native extends VarArgFunction {
    /** The function's code. It returns {@code LuaValue.NONE}, one value, or {@code LuaValue.varargsOf(...)}. */
    @FunctionalInterface
    public interface Body {
        Varargs call(Args args);
    }

    private final Body body;
    private int identity;

    public Native(String name, Body body) {
        this.name = name;
        this.body = body;
    }

    @Override
    public Varargs invoke(Varargs args) {
        return body.call(new Args(args));
    }

    @Override
    public int hashCode() {
        if (identity == 0) {
            identity = LuaThread.newIdentity(this);
        }
        return identity;
    }
}
