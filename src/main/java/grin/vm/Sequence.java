package grin.vm;

import org.luaj.vm2.LuaTable;
import org.luaj.vm2.LuaValue;

/** A list as the table library sees it: through its metamethods, and with the time limit checked at every read. */
record Sequence(Machine machine, LuaValue list) {
    /** Accepts a table, or another value that has the metamethods of one. */
    static Sequence of(Machine machine, LuaValue list) {
        if (!(list instanceof LuaTable)
                && (machine.operators.metamethod(list, LuaValue.INDEX).isnil()
                        || machine.operators.metamethod(list, LuaValue.LEN).isnil())) {
            throw Arguments.expected("table", list);
        }
        return new Sequence(machine, list);
    }

    int length() {
        LuaValue length = Numbers.coerce(machine.operators.length(list));
        if (length == null) {
            throw new LuaFailure("object length is not an integer");
        }
        return length.toint();
    }

    LuaValue get(int index) {
        machine.watchdog.poll();
        return list instanceof Table table && table.getmetatable() == null
                ? table.rawget(index)
                : machine.operators.index(list, LuaValue.valueOf(index));
    }

    void set(int index, LuaValue value) {
        if (list instanceof Table table && table.getmetatable() == null) {
            table.rawset(index, value);
        } else {
            machine.operators.assign(list, LuaValue.valueOf(index), value);
        }
    }
}
