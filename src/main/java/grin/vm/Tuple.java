package grin.vm;

import org.luaj.vm2.LuaNil;
import org.luaj.vm2.LuaValue;
import org.luaj.vm2.Varargs;

/**
 * An immutable list of arguments or results, stored in one array. It replaces LuaJ's lists, which form chains when they
 * are joined, so that long ones are slow and recurse deeply.
 */
final class Tuple extends Varargs {
    static final int MAX_SIZE = 1 << 20;

    final LuaValue[] values;
    final int first;

    /** Takes the values from {@code first} on; the array must never change again. */
    Tuple(LuaValue[] values, int first) {
        this.values = values;
        this.first = first;
    }

    static Varargs copyOf(LuaValue[] source, int first, int count) {
        if (count <= 0) {
            return LuaValue.NONE;
        } else if (count == 1) {
            return source[first];
        } else if (count == 2) {
            return LuaValue.varargsOf(source[first], source[first + 1]);
        }
        LuaValue[] values = new LuaValue[count];
        System.arraycopy(source, first, values, 0, count);
        return new Tuple(values, 0);
    }

    /** Returns {@code count} values of an array, followed by those of {@code rest}. */
    static Varargs join(LuaValue[] source, int first, int count, Varargs rest) {
        if (count == 0) {
            return rest;
        }
        int more = rest.narg();
        if (count + more > MAX_SIZE) {
            throw new LuaFailure("stack overflow");
        }
        LuaValue[] all = new LuaValue[count + more];
        for (int i = 0; i < count; i++) {
            all[i] = source[first + i];
        }
        if (rest instanceof Tuple tuple) {
            System.arraycopy(tuple.values, tuple.first, all, count, more);
        } else {
            for (int i = 0; i < more; i++) {
                all[count + i] = rest.arg(i + 1);
            }
        }
        return new Tuple(all, 0);
    }

    /** Returns {@code values.arg1()}, without a virtual call in the usual case of a single value. */
    static LuaValue firstOf(Varargs values) {
        return values instanceof LuaValue value && !(value instanceof LuaNil) ? value : values.arg1();
    }

    static Varargs prepend(LuaValue head, Varargs rest) {
        return rest instanceof LuaValue ? LuaValue.varargsOf(head, rest) : join(new LuaValue[] {head}, 0, 1, rest);
    }

    @Override
    public LuaValue arg(int index) {
        return index >= 1 && index <= narg() ? values[first + index - 1] : LuaValue.NIL;
    }

    @Override
    public int narg() {
        return values.length - first;
    }

    @Override
    public LuaValue arg1() {
        return arg(1);
    }

    @Override
    public Varargs subargs(int start) {
        if (start == 1) {
            return this;
        }
        return start > narg() ? LuaValue.NONE : new Tuple(values, first + start - 1);
    }
}
