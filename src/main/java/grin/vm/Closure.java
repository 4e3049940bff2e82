package grin.vm;

import org.luaj.vm2.LuaValue;
import org.luaj.vm2.Prototype;
import org.luaj.vm2.Upvaldesc;
import org.luaj.vm2.Varargs;
import org.luaj.vm2.lib.VarArgFunction;

/** A function written in Lua. Java calls it through LuaJ's ordinary {@code call} and {@code invoke}. */
final class Closure extends VarArgFunction {
    final Prototype prototype;
    final Upvalue[] upvalues;
    private final Machine machine;

    /** A chunk's main function, whose one upvalue is its environment. */
    Closure(Machine machine, Prototype prototype, LuaValue environment) {
        this.machine = machine;
        this.prototype = prototype;
        this.upvalues = new Upvalue[] {new Upvalue(environment)};
    }

    /** A function nested in the one that {@code outer} runs. */
    Closure(LuaFrame outer, Prototype prototype) {
        this.machine = outer.closure.machine;
        this.prototype = prototype;
        this.upvalues = new Upvalue[prototype.upvalues.length];
        for (int i = 0; i < upvalues.length; i++) {
            Upvaldesc source = prototype.upvalues[i];
            upvalues[i] = source.instack ? outer.capture(source.idx) : outer.closure.upvalues[source.idx];
        }
    }

    /** Which upvalue is {@code _ENV}; -1 in a function that uses no global. */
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
        return machine.call(this, args);
    }

    @Override
    public String tojstring() {
        return Values.address("function", this);
    }
}
