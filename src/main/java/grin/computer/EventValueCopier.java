package grin.computer;

import grin.vm.Table;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.IdentityHashMap;
import java.util.function.UnaryOperator;
import org.apiguardian.api.API;
import org.luaj.vm2.LuaValue;
import org.luaj.vm2.Varargs;

/**
 * Copies the values that a program passes to {@code os.queueEvent} or to a peripheral, as the game does. Tables are copied deeply, cycles
 * included, but lose their metatables. Functions and coroutines become nil.
 */
@API(status = API.Status.INTERNAL)
public final class EventValueCopier {
    private final IdentityHashMap<LuaValue, LuaValue> copies = new IdentityHashMap<>();
    private final Deque<LuaValue> unfilled = new ArrayDeque<>();
    private final UnaryOperator<LuaValue> functions;

    private EventValueCopier(UnaryOperator<LuaValue> functions) {
        this.functions = functions;
    }

    public static LuaValue copy(LuaValue value) {
        return copyAll(value).arg1();
    }

    public static Varargs copyAll(Varargs values) {
        return copyAll(values, function -> LuaValue.NIL);
    }

    /**
     * Returns the copies, in which each function is replaced by what {@code functions} makes of it. This does not
     * recurse, so a deeply nested table cannot overflow the Java stack.
     */
    public static Varargs copyAll(Varargs values, UnaryOperator<LuaValue> functions) {
        LuaValue[] results = new LuaValue[values.narg()];
        for (int i = 0; i < results.length; i++) {
            LuaValue value = values.arg(i + 1);
            results[i] = isPrimitive(value) ? value : new EventValueCopier(functions).deepCopy(value);
        }
        return LuaValue.varargsOf(results);
    }

    private LuaValue deepCopy(LuaValue value) {
        LuaValue result = copyOf(value);
        while (!unfilled.isEmpty()) {
            LuaValue table = unfilled.pop();
            LuaValue duplicate = copyOf(table);
            for (Varargs entry = table.next(LuaValue.NIL); !entry.isnil(1); entry = table.next(entry.arg1())) {
                LuaValue key = copyOf(entry.arg1());
                if (!key.isnil()) {
                    duplicate.rawset(key, copyOf(entry.arg(2)));
                }
            }
        }
        return result;
    }

    private LuaValue copyOf(LuaValue value) {
        if (!value.istable()) {
            return isPrimitive(value) ? value : value.isfunction() ? functions.apply(value) : LuaValue.NIL;
        }
        return copies.computeIfAbsent(value, table -> {
            unfilled.push(table);
            return new Table();
        });
    }

    private static boolean isPrimitive(LuaValue value) {
        return value.isstring() || value.isboolean() || value.isnil();
    }
}
