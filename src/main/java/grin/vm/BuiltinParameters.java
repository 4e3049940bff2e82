package grin.vm;

import org.luaj.vm2.LuaInteger;
import org.luaj.vm2.LuaNil;
import org.luaj.vm2.LuaString;
import org.luaj.vm2.LuaTable;
import org.luaj.vm2.LuaValue;
import org.luaj.vm2.Varargs;

/**
 * Gives a function of the standard library checked access to the values passed to it, which count from 1. As the game's
 * standard library does, it converts between strings and numbers, and leaves the index out of type errors.
 *
 * <p>It reads the caller's registers without copying them, so it is valid only during the call. Native functions of the
 * host get the stricter {@link Args} instead.
 */
final class BuiltinParameters {
    private final LuaValue[] values;
    private final int first;
    private final int count;

    BuiltinParameters(LuaValue[] values, int first, int count) {
        this.values = values;
        this.first = first;
        this.count = count;
    }

    static BuiltinParameters of(Varargs args) {
        if (args instanceof Tuple tuple) {
            return new BuiltinParameters(tuple.values, tuple.first, tuple.narg());
        }
        LuaValue[] values = new LuaValue[args.narg()];
        for (int i = 0; i < values.length; i++) {
            values[i] = args.arg(i + 1);
        }
        return new BuiltinParameters(values, 0, values.length);
    }

    int count() {
        return count;
    }

    LuaValue get(int index) {
        return index <= count ? values[first + index - 1] : LuaValue.NIL;
    }

    boolean has(int index) {
        return !(get(index) instanceof LuaNil);
    }

    /** Returns a copy of the arguments from {@code index} on. */
    Varargs from(int index) {
        return Tuple.copyOf(values, first + index - 1, count - index + 1);
    }

    /** Creates the frame for a call of {@code closure} with the arguments from {@code index} on. */
    LuaFrame enter(StackFrame parent, Closure closure, int index) {
        return LuaFrame.enter(parent, closure, values, first + index - 1, count - index + 1);
    }

    /** Returns a view of the same arguments without the first. */
    BuiltinParameters shifted() {
        return new BuiltinParameters(values, first + 1, count - 1);
    }

    /** Returns an argument of any type. An explicit nil is accepted, but a missing argument is an error. */
    LuaValue any(int index) {
        if (index > count) {
            throw Args.bad(index, "value expected");
        }
        return get(index);
    }

    double number(int index) {
        LuaValue number = NumberConversion.coerce(get(index));
        if (number == null) {
            throw expected("number", get(index));
        }
        return NumberConversion.value(number);
    }

    long whole(int index) {
        return get(index) instanceof LuaInteger integer ? integer.v : (long) number(index);
    }

    /** Returns a number argument, truncated to an integer and then to its low 32 bits. */
    int integer(int index) {
        return get(index) instanceof LuaInteger integer ? integer.v : (int) (long) number(index);
    }

    int integer(int index, int fallback) {
        return has(index) ? integer(index) : fallback;
    }

    LuaString string(int index) {
        return get(index) instanceof LuaString text ? text : text(get(index));
    }

    LuaString string(int index, LuaString fallback) {
        return has(index) ? string(index) : fallback;
    }

    LuaTable table(int index) {
        if (get(index) instanceof LuaTable table) {
            return table;
        }
        throw expected("table", get(index));
    }

    LuaValue function(int index) {
        if (!get(index).isfunction()) {
            throw expected("function", get(index));
        }
        return get(index);
    }

    Coroutine coroutine(int index) {
        if (get(index) instanceof Coroutine coroutine) {
            return coroutine;
        }
        throw expected("thread", get(index));
    }

    /** Converts a string or a number to a string, and rejects any other value. */
    static LuaString text(LuaValue value) {
        if (!RawValues.isText(value)) {
            throw expected("string", value);
        }
        return RawValues.text(value);
    }

    static LuaFailure expected(String type, LuaValue found) {
        return new LuaFailure("bad argument (" + type + " expected, got " + Args.typeName(found) + ")");
    }
}
