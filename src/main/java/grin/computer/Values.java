package grin.computer;

import grin.vm.Latin1;
import grin.vm.Table;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.luaj.vm2.LuaString;
import org.luaj.vm2.LuaValue;
import org.luaj.vm2.Varargs;

/** Values on their way into Lua. */
final class Values {
    private Values() {}

    /** Strings have one character per byte. Lists and maps become tables, and Lua values stay as they are. */
    static LuaValue of(@Nullable Object value) {
        if (value == null) {
            return LuaValue.NIL;
        } else if (value instanceof LuaValue lua) {
            return lua;
        } else if (value instanceof String text) {
            return Latin1.lua(text);
        } else if (value instanceof byte[] bytes) {
            return LuaString.valueUsing(bytes);
        } else if (value instanceof Number number) {
            return LuaValue.valueOf(number.doubleValue());
        } else if (value instanceof Boolean truth) {
            return LuaValue.valueOf(truth);
        }
        Table table = new Table();
        if (value instanceof List<?> list) {
            for (int i = 0; i < list.size(); i++) {
                table.rawset(i + 1, of(list.get(i)));
            }
        } else if (value instanceof Map<?, ?> map) {
            for (Map.Entry<?, ?> entry : map.entrySet()) {
                table.rawset(of(entry.getKey()), of(entry.getValue()));
            }
        } else {
            throw new IllegalArgumentException("Lua has no value for a " + value.getClass());
        }
        return table;
    }

    static Varargs all(@Nullable Object... values) {
        LuaValue[] converted = new LuaValue[values.length];
        for (int i = 0; i < values.length; i++) {
            converted[i] = of(values[i]);
        }
        return LuaValue.varargsOf(converted);
    }

    /** A value as it comes out of the event queue: tables copied without their metatables, and code left out. */
    static LuaValue detached(LuaValue value) {
        if (!value.istable()) {
            return plain(value);
        }
        IdentityHashMap<LuaValue, LuaValue> copies = new IdentityHashMap<>();
        Deque<LuaValue> unfilled = new ArrayDeque<>();
        LuaValue result = copyOf(value, copies, unfilled);
        while (!unfilled.isEmpty()) {
            LuaValue table = unfilled.pop();
            LuaValue copy = copyOf(table, copies, unfilled);
            for (Varargs entry = table.next(LuaValue.NIL); !entry.isnil(1); entry = table.next(entry.arg1())) {
                LuaValue key = copyOf(entry.arg1(), copies, unfilled);
                if (!key.isnil()) {
                    copy.rawset(key, copyOf(entry.arg(2), copies, unfilled));
                }
            }
        }
        return result;
    }

    private static LuaValue copyOf(
            LuaValue value, IdentityHashMap<LuaValue, LuaValue> copies, Deque<LuaValue> unfilled) {
        if (!value.istable()) {
            return plain(value);
        }
        return copies.computeIfAbsent(value, table -> {
            unfilled.push(table);
            return new Table();
        });
    }

    private static LuaValue plain(LuaValue value) {
        return value.isstring() || value.isboolean() ? value : LuaValue.NIL;
    }
}
