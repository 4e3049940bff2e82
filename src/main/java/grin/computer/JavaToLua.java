package grin.computer;

import grin.vm.Latin1;
import grin.vm.Table;
import java.util.List;
import java.util.Map;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;
import org.luaj.vm2.LuaString;
import org.luaj.vm2.LuaValue;
import org.luaj.vm2.Varargs;

/**
 * Converts Java values to Lua values, for the results of native functions and the arguments of events. Strings are
 * taken as one character per byte. A type that Lua cannot represent throws {@link IllegalArgumentException}.
 */
@API(status = API.Status.INTERNAL)
public final class JavaToLua {
    private JavaToLua() {}

    /** Converts one value. Null becomes nil, lists and maps become tables, and Lua values stay as they are. */
    public static LuaValue of(@Nullable Object value) {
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

    public static Varargs all(@Nullable Object... values) {
        LuaValue[] converted = new LuaValue[values.length];
        for (int i = 0; i < values.length; i++) {
            converted[i] = of(values[i]);
        }
        return LuaValue.varargsOf(converted);
    }
}
