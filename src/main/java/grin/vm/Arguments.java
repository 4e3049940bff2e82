package grin.vm;

import org.luaj.vm2.LuaInteger;
import org.luaj.vm2.LuaNil;
import org.luaj.vm2.LuaString;
import org.luaj.vm2.LuaTable;
import org.luaj.vm2.LuaValue;
import org.luaj.vm2.Varargs;

/**
 * A standard library function's arguments, counted from 1. Unlike {@link Args}, it converts between strings and numbers
 * and leaves the index out of type errors, as the game's libraries do. It is a view of the caller's registers, valid
 * for the one call.
 */
final class Arguments {
    private final LuaValue[] values;
    private final int first;
    private final int count;

    Arguments(LuaValue[] values, int first, int count) {
        this.values = values;
        this.first = first;
        this.count = count;
    }

    static Arguments of(Varargs args) {
        if (args instanceof Tuple tuple) {
            return new Arguments(tuple.values, tuple.first, tuple.narg());
        }
        LuaValue[] values = new LuaValue[args.narg()];
        for (int i = 0; i < values.length; i++) {
            values[i] = args.arg(i + 1);
        }
        return new Arguments(values, 0, values.length);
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

    /** A copy of the arguments from {@code index} on. */
    Varargs from(int index) {
        return Tuple.copyOf(values, first + index - 1, count - index + 1);
    }

    /** A frame that calls a function with the arguments from {@code index} on. */
    LuaFrame enter(Frame parent, Closure closure, int index) {
        return LuaFrame.enter(parent, closure, values, first + index - 1, count - index + 1);
    }

    /** The same view without its first argument. */
    Arguments shifted() {
        return new Arguments(values, first + 1, count - 1);
    }

    /** Any value, even nil, that was really passed. */
    LuaValue any(int index) {
        if (index > count) {
            throw Args.bad(index, "value expected");
        }
        return get(index);
    }

    double number(int index) {
        LuaValue number = Numbers.coerce(get(index));
        if (number == null) {
            throw expected("number", get(index));
        }
        return Numbers.value(number);
    }

    long whole(int index) {
        return get(index) instanceof LuaInteger integer ? integer.v : (long) number(index);
    }

    /** The low 32 bits. */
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

    /** A string or a number, as a string. */
    static LuaString text(LuaValue value) {
        if (!Values.isText(value)) {
            throw expected("string", value);
        }
        return Values.text(value);
    }

    static LuaFailure expected(String type, LuaValue found) {
        return new LuaFailure("bad argument (" + type + " expected, got " + Args.typeName(found) + ")");
    }
}
