package grin.vm;

import org.luaj.vm2.Varargs;
import org.luaj.vm2.lib.VarArgFunction;

/**
 * Wraps a function of the standard library as a Lua value. The interpreter recognises this type, and calls it without
 * copying its arguments.
 */
final class Builtin extends VarArgFunction {
    /** The function's body. Libraries implement it with enums, since a lambda for each would slow down startup. */
    interface Function {
        /** Returns the results, or {@link LuaState#DEFERRED} if the interpreter loop will supply them later. */
        Varargs call(LuaState state, BuiltinParameters args);
    }

    final Function function;
    private final LuaState state;
    private int identity;

    Builtin(LuaState state, Function function) {
        this.state = state;
        this.function = function;
    }

    @Override
    public Varargs invoke(Varargs args) {
        return state.call(this, args);
    }

    @Override
    public String tojstring() {
        return RawValues.address("function", this);
    }

    @Override
    public int hashCode() {
        if (identity == 0) {
            identity = LuaThread.newIdentity(this);
        }
        return identity;
    }
}
