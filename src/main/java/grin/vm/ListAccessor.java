package grin.vm;

import org.luaj.vm2.LuaTable;
import org.luaj.vm2.LuaValue;

/**
 * Reads and writes the elements of a Lua list for the {@code table} library. It respects the list's metamethods, and
 * polls the watchdog at every read, so a huge range cannot hang the VM.
 */
record ListAccessor(LuaState state, LuaValue list) {
    /** Accepts a table, or another value that has the metamethods of one. */
    static ListAccessor of(LuaState state, LuaValue list) {
        if (!(list instanceof LuaTable)
                && (state.operators.metamethod(list, LuaValue.INDEX).isnil()
                        || state.operators.metamethod(list, LuaValue.LEN).isnil())) {
            throw BuiltinParameters.expected("table", list);
        }
        return new ListAccessor(state, list);
    }

    int length() {
        LuaValue length = NumberConversion.coerce(state.operators.length(list));
        if (length == null) {
            throw new LuaFailure("object length is not an integer");
        }
        return length.toint();
    }

    LuaValue get(int index) {
        state.watchdog.poll();
        return list instanceof Table table && table.getmetatable() == null
                ? table.rawget(index)
                : state.operators.index(list, LuaValue.valueOf(index));
    }

    void set(int index, LuaValue value) {
        if (list instanceof Table table && table.getmetatable() == null) {
            table.rawset(index, value);
        } else {
            state.operators.assign(list, LuaValue.valueOf(index), value);
        }
    }
}
