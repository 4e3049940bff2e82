package grin.vm;

import org.apiguardian.api.API;
import org.luaj.vm2.LuaString;
import org.luaj.vm2.LuaTable;
import org.luaj.vm2.LuaValue;
import org.luaj.vm2.Varargs;

/**
 * A native function's arguments, counted from 1 and checked as CC:Tweaked's APIs check them: no coercion between
 * strings and numbers, and errors like {@code bad argument #1 (string expected, got nil)}.
 */
@API(status = API.Status.INTERNAL)
public final class Args {
    private static final LuaString NAME = Latin1.lua("__name");

    private final Varargs values;

    public Args(Varargs values) {
        this.values = values;
    }

    public Varargs all() {
        return values;
    }

    public int count() {
        return values.narg();
    }

    /** Nil past the end. */
    public LuaValue get(int index) {
        return values.arg(index);
    }

    /** Whether the argument is there and not nil. */
    public boolean has(int index) {
        return !get(index).isnil();
    }

    public LuaString bytes(int index) {
        return (LuaString) typed(index, LuaValue.TSTRING, "string");
    }

    /** One char a byte. */
    public String string(int index) {
        return Latin1.java(bytes(index));
    }

    public String string(int index, String fallback) {
        return has(index) ? string(index) : fallback;
    }

    /** Any value as {@code tostring} prints it, without metamethods. */
    public String text(int index) {
        return Latin1.java(Values.text(get(index)));
    }

    public double number(int index) {
        return typed(index, LuaValue.TNUMBER, "number").todouble();
    }

    /** A number that is neither infinite nor NaN. */
    public double finite(int index) {
        double number = number(index);
        if (!Double.isFinite(number)) {
            throw bad(index, "number expected, got " + text(index));
        }
        return number;
    }

    /** A finite number, without its fraction. */
    public long whole(int index) {
        return (long) finite(index);
    }

    public long whole(int index, long fallback) {
        return has(index) ? whole(index) : fallback;
    }

    public int integer(int index) {
        return (int) whole(index);
    }

    public int integer(int index, int fallback) {
        return has(index) ? integer(index) : fallback;
    }

    public boolean bool(int index) {
        return typed(index, LuaValue.TBOOLEAN, "boolean").toboolean();
    }

    public boolean bool(int index, boolean fallback) {
        return has(index) ? bool(index) : fallback;
    }

    public LuaTable table(int index) {
        return (LuaTable) typed(index, LuaValue.TTABLE, "table");
    }

    public LuaValue function(int index) {
        return typed(index, LuaValue.TFUNCTION, "function");
    }

    /** The error for an argument of the wrong type. */
    public LuaFailure expected(int index, String type) {
        return bad(index, type + " expected, got " + typeName(get(index)));
    }

    /** The error {@code bad argument #INDEX (WHY)}. */
    public static LuaFailure bad(int index, String why) {
        return new LuaFailure("bad argument #" + index + " (" + why + ")");
    }

    /** A value's type as errors name it: its metatable's {@code __name}, if it has one. */
    public static String typeName(LuaValue value) {
        LuaValue metatable = value.istable() ? value.getmetatable() : null;
        return metatable != null && metatable.rawget(NAME) instanceof LuaString name
                ? Latin1.java(name)
                : value.typename();
    }

    private LuaValue typed(int index, int type, String name) {
        LuaValue value = get(index);
        if (value.type() != type) {
            throw expected(index, name);
        }
        return value;
    }
}
