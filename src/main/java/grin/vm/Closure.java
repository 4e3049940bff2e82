package grin.vm;

import org.luaj.vm2.LuaValue;
import org.luaj.vm2.Prototype;
import org.luaj.vm2.Upvaldesc;
import org.luaj.vm2.Varargs;
import org.luaj.vm2.lib.VarArgFunction;

/**
 * A function written in Lua: its compiled prototype, and the upvalues that it captured. Java can call it through LuaJ's
 * ordinary {@code call} and {@code invoke}.
 */
final class Closure extends VarArgFunction {
    final Prototype prototype;
    final Upvalue[] upvalues;
    private final LuaState state;
    private int identity;

    /** Creates a chunk's main function, whose only upvalue is its environment. */
    Closure(LuaState state, Prototype prototype, LuaValue environment) {
        this.state = state;
        this.prototype = prototype;
        this.upvalues = new Upvalue[] {new Upvalue(environment)};
    }

    /** Creates a nested function, and captures its upvalues from the frame {@code outer}. */
    Closure(LuaFrame outer, Prototype prototype) {
        this.state = outer.closure.state;
        this.prototype = prototype;
        this.upvalues = new Upvalue[prototype.upvalues.length];
        for (int i = 0; i < upvalues.length; i++) {
            Upvaldesc source = prototype.upvalues[i];
            upvalues[i] = source.instack ? outer.capture(source.idx) : outer.closure.upvalues[source.idx];
        }
    }

    /** Returns the index of the upvalue {@code _ENV}, or -1 if the function uses no global. */
    int environmentIndex() {
        for (int i = 0; i < upvalues.length; i++) {
            if (ENV.raweq(prototype.upvalues[i].name)) {
                return i;
            }
        }
        return -1;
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
