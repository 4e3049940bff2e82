package grin.vm;

import org.apiguardian.api.API;
import org.luaj.vm2.LuaString;
import org.luaj.vm2.LuaTable;
import org.luaj.vm2.LuaValue;
import org.luaj.vm2.Varargs;

/**
 * Gives a native function checked access to its arguments, which count from 1. It checks them as CC:Tweaked's APIs do:
 * strings and numbers are not converted to each other, and a wrong type raises an error such as
 * {@code bad argument #1 (string expected, got nil)}.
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

    /** Returns an argument of any type, or nil if fewer were passed. */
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

    /** Returns a string argument, with one character for each byte. */
    public String string(int index) {
        return Latin1.java(bytes(index));
    }

    public String string(int index, String fallback) {
        return has(index) ? string(index) : fallback;
    }

    /** Returns an argument of any type as {@code tostring} prints it, without calling metamethods. */
    public String text(int index) {
        return Latin1.java(RawValues.text(get(index)));
    }

    public double number(int index) {
        return typed(index, LuaValue.TNUMBER, "number").todouble();
    }

    /** Returns a number argument, and rejects infinity and NaN. */
    public double finite(int index) {
        double number = number(index);
        if (!Double.isFinite(number)) {
            throw bad(index, "number expected, got " + text(index));
        }
        return number;
    }

    /** Returns a finite number argument, truncated to an integer. */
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

    /** Returns the error to throw for an argument of the wrong type. */
    public LuaFailure expected(int index, String type) {
        return bad(index, type + " expected, got " + typeName(get(index)));
    }

    /** Returns the error {@code bad argument #INDEX (WHY)}, for the caller to throw. */
    public static LuaFailure bad(int index, String why) {
        return new LuaFailure("bad argument #" + index + " (" + why + ")");
    }

    /** Returns a value's type for an error message. The metatable's {@code __name} is used if there is one. */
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
