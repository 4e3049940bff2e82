package grin.computer;

import grin.vm.Table;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.IdentityHashMap;
import org.apiguardian.api.API;
import org.luaj.vm2.LuaValue;
import org.luaj.vm2.Varargs;

/**
 * Copies the values that a program passes to {@code os.queueEvent} or to a peripheral, as the game does. Tables are copied deeply, cycles
 * included, but lose their metatables. Functions and coroutines become nil.
 */
@API(status = API.Status.INTERNAL)
public final class EventValueCopier {
    private EventValueCopier() {}

    /** Returns the copy. It does not recurse, so a deeply nested table cannot overflow the Java stack. */
    public static LuaValue copy(LuaValue value) {
        if (!value.istable()) {
            return primitiveOrNil(value);
        }
        IdentityHashMap<LuaValue, LuaValue> copies = new IdentityHashMap<>();
        Deque<LuaValue> unfilled = new ArrayDeque<>();
        LuaValue result = copyOf(value, copies, unfilled);
        while (!unfilled.isEmpty()) {
            LuaValue table = unfilled.pop();
            LuaValue duplicate = copyOf(table, copies, unfilled);
            for (Varargs entry = table.next(LuaValue.NIL); !entry.isnil(1); entry = table.next(entry.arg1())) {
                LuaValue key = copyOf(entry.arg1(), copies, unfilled);
                if (!key.isnil()) {
                    duplicate.rawset(key, copyOf(entry.arg(2), copies, unfilled));
                }
            }
        }
        return result;
    }

    public static Varargs copyAll(Varargs values) {
        LuaValue[] copies = new LuaValue[values.narg()];
        for (int i = 0; i < copies.length; i++) {
            copies[i] = copy(values.arg(i + 1));
        }
        return LuaValue.varargsOf(copies);
    }

    private static LuaValue copyOf(
            LuaValue value, IdentityHashMap<LuaValue, LuaValue> copies, Deque<LuaValue> unfilled) {
        if (!value.istable()) {
            return primitiveOrNil(value);
        }
        return copies.computeIfAbsent(value, table -> {
            unfilled.push(table);
            return new Table();
        });
    }

    private static LuaValue primitiveOrNil(LuaValue value) {
        return value.isstring() || value.isboolean() ? value : LuaValue.NIL;
    }
}
