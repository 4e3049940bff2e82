package grin.vm;

import java.util.List;
import org.luaj.vm2.LuaTable;
import org.luaj.vm2.LuaValue;

/** LuaJ's table with its faults mended. Use it for every table handed to Lua. */
public final class Table extends LuaTable {
    public Table() {}

    public static Table listOf(List<? extends LuaValue> values) {
        Table table = new Table();
        int index = 1;
        for (LuaValue value : values) {
            table.rawset(index++, value);
        }
        return table;
    }

    /** Sets a field, and returns this table. */
    public Table with(String key, LuaValue value) {
        rawset(Latin1.lua(key), value);
        return this;
    }

    /** Sets a field to a native function of the same name, and returns this table. */
    public Table define(String name, Native.Body body) {
        return with(name, new Native(name, body));
    }
}
