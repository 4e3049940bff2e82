package grin.vm;

import org.luaj.vm2.Varargs;
import org.luaj.vm2.lib.VarArgFunction;

/** A function of the standard library, as a Lua value. The interpreter calls it without copying its arguments. */
final class Builtin extends VarArgFunction {
    /** Libraries are enums of these: a lambda for each function would slow every start. */
    interface Function {
        /** Returns the results, or {@link Machine#MOVED}. */
        Varargs call(Machine machine, Arguments args);
    }

    final Function function;
    private final Machine machine;

    Builtin(Machine machine, Function function) {
        this.machine = machine;
        this.function = function;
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
