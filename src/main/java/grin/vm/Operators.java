package grin.vm;

import static org.luaj.vm2.LuaValue.NIL;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.luaj.vm2.LuaFunction;
import org.luaj.vm2.LuaInteger;
import org.luaj.vm2.LuaNil;
import org.luaj.vm2.LuaNumber;
import org.luaj.vm2.LuaString;
import org.luaj.vm2.LuaTable;
import org.luaj.vm2.LuaUserdata;
import org.luaj.vm2.LuaValue;

/** Indexing, comparison, length and concatenation, with their metamethods. */
final class Operators {
    private static final int MAX_CHAIN = 100;

    private final Machine machine;
    private final Concatenator concatenator = new Concatenator();

    /** The metatables of whole types. LuaJ's own are static, so every VM would share them. */
    private final @Nullable LuaValue[] typeMetatables = new LuaValue[LuaValue.TVALUE];

    Operators(Machine machine) {
        this.machine = machine;
    }

    @Nullable
    LuaValue metatable(LuaValue value) {
        return hasOwnMetatable(value) ? value.getmetatable() : typeMetatables[value.type()];
    }

    void setMetatable(LuaValue value, @Nullable LuaValue metatable) {
        if (hasOwnMetatable(value)) {
            value.setmetatable(metatable);
        } else {
            typeMetatables[value.type()] = metatable;
        }
    }

    private static boolean hasOwnMetatable(LuaValue value) {
        return value instanceof LuaTable || value instanceof LuaUserdata;
    }

    void forget() {
        Arrays.fill(typeMetatables, null);
    }

    /** Nil if there is none. */
    LuaValue metamethod(LuaValue value, LuaString event) {
        LuaValue metatable = value instanceof Table table ? table.getmetatable() : metatable(value);
        if (metatable instanceof Table table) {
            return table.field(event);
        }
        return metatable == null ? NIL : metatable.rawget(event);
    }

    LuaValue index(LuaValue target, LuaValue key) {
        LuaValue value = rawIndex(target, key);
        return value instanceof LuaNil ? inherit(target, key) : value;
    }

    private static LuaValue rawIndex(LuaValue target, LuaValue key) {
        if (target instanceof Table table) {
            return table.rawget(key);
        }
        return target instanceof LuaTable ? target.rawget(key) : NIL;
    }

    private LuaValue inherit(LuaValue first, LuaValue key) {
        LuaValue target = first;
        for (int step = 0; step < MAX_CHAIN; step++) {
            LuaValue handler = metamethod(target, LuaValue.INDEX);
            if (handler instanceof LuaTable) {
                LuaValue value = rawIndex(handler, key);
                if (!(value instanceof LuaNil)) {
                    return value;
                }
            } else if (handler instanceof LuaFunction) {
                return machine.callDirectly(handler, target, key);
            } else if (handler instanceof LuaNil) {
                if (target instanceof LuaTable) {
                    return NIL;
                }
                throw misuse("index", target);
            }
            target = handler;
        }
        throw new LuaFailure("loop in gettable");
    }

    void assign(LuaValue target, LuaValue key, LuaValue value) {
        if (target instanceof Table table && table.getmetatable() == null) {
            table.rawset(key, value);
        } else {
            assignThroughMetatable(target, key, value);
        }
    }

    private void assignThroughMetatable(LuaValue first, LuaValue key, LuaValue value) {
        LuaValue target = first;
        for (int step = 0; step < MAX_CHAIN; step++) {
            LuaValue handler = metamethod(target, LuaValue.NEWINDEX);
            if (target instanceof LuaTable table
                    && (handler instanceof LuaNil || !table.rawget(key).isnil())) {
                Table.store(table, key, value);
                return;
            } else if (handler.isnil()) {
                throw misuse("index", target);
            } else if (handler.isfunction()) {
                machine.callDirectly(handler, target, key, value);
                return;
            }
            target = handler;
        }
        throw new LuaFailure("loop in settable");
    }

    LuaValue callHandler(LuaValue target) {
        LuaValue handler = metamethod(target, LuaValue.CALL);
        if (!handler.isfunction()) {
            throw misuse("call", target);
        }
        return handler;
    }

    LuaValue length(LuaValue value) {
        if (value instanceof LuaString text) {
            return LuaInteger.valueOf(text.m_length);
        }
        LuaValue handler = metamethod(value, LuaValue.LEN);
        if (!(handler instanceof LuaNil)) {
            return machine.callDirectly(handler, value);
        } else if (value instanceof LuaTable table) {
            return LuaInteger.valueOf(table.rawlen());
        }
        throw misuse("get length of", value);
    }

    boolean equal(LuaValue x, LuaValue y) {
        if (x instanceof LuaInteger left) {
            return y instanceof LuaInteger right && left.v == right.v;
        }
        if (x instanceof LuaString left) {
            return y instanceof LuaString right && left.raweq(right);
        }
        return x.raweq(y) || (hasOwnMetatable(x) && equalByMetamethod(x, y));
    }

    private boolean equalByMetamethod(LuaValue x, LuaValue y) {
        LuaValue handler = sharedMetamethod(x, y, LuaValue.EQ);
        return !handler.isnil() && ask(handler, x, y);
    }

    boolean less(LuaValue x, LuaValue y, boolean orEqual) {
        if (x instanceof LuaInteger left && y instanceof LuaInteger right) {
            return orEqual ? left.v <= right.v : left.v < right.v;
        }
        return compare(x, y, orEqual);
    }

    private boolean compare(LuaValue x, LuaValue y, boolean orEqual) {
        if (x instanceof LuaNumber && y instanceof LuaNumber) {
            return orEqual ? Numbers.value(x) <= Numbers.value(y) : Numbers.value(x) < Numbers.value(y);
        } else if (x instanceof LuaString left && y instanceof LuaString right) {
            return Values.compare(left, right) < (orEqual ? 1 : 0);
        }
        return compareByMetamethod(x, y, orEqual);
    }

    /** As in Lua 5.1, which the game follows here, both sides need the same type and the same metamethod. */
    private boolean compareByMetamethod(LuaValue x, LuaValue y, boolean orEqual) {
        LuaValue atMost = orEqual ? sharedMetamethod(x, y, LuaValue.LE) : NIL;
        if (!atMost.isnil()) {
            return ask(atMost, x, y);
        }
        LuaValue less = sharedMetamethod(x, y, LuaValue.LT);
        if (!less.isnil()) {
            return orEqual ? !ask(less, y, x) : ask(less, x, y);
        }
        String left = Args.typeName(x);
        String right = Args.typeName(y);
        throw new LuaFailure(
                "attempt to compare " + (left.equals(right) ? "two " + left + " values" : left + " with " + right));
    }

    private LuaValue sharedMetamethod(LuaValue x, LuaValue y, LuaString event) {
        LuaValue handler = metamethod(x, event);
        return !handler.isnil() && x.type() == y.type() && handler.raweq(metamethod(y, event)) ? handler : NIL;
    }

    private boolean ask(LuaValue handler, LuaValue x, LuaValue y) {
        return machine.callDirectly(handler, x, y).toboolean();
    }

    /** Joins the registers from {@code first} to {@code last}, from the right, and overwrites them as it goes. */
    LuaValue concatenate(LuaValue[] registers, int first, int last) {
        machine.watchdog.poll();
        int end = last;
        while (end > first) {
            int start = end + 1;
            while (start > first && Values.isText(registers[start - 1])) {
                start--;
            }
            if (start < end) {
                registers[start] = concatenator.join(registers, start, end);
                end = start;
            } else {
                LuaValue left = registers[end - 1];
                LuaValue right = registers[end];
                registers[--end] =
                        delegate(LuaValue.CONCAT, left, right, "concatenate", Values.isText(left) ? right : left);
            }
        }
        return registers[first];
    }

    /** Calls either operand's metamethod; with none, fails to {@code action} the {@code culprit}. */
    LuaValue delegate(LuaString event, LuaValue x, LuaValue y, String action, LuaValue culprit) {
        LuaValue handler = metamethod(x, event);
        if (handler instanceof LuaNil) {
            handler = metamethod(y, event);
        }
        if (handler instanceof LuaNil) {
            throw misuse(action, culprit);
        }
        return event.raweq(LuaValue.UNM) ? machine.callDirectly(handler, x) : machine.callDirectly(handler, x, y);
    }

    /** As {@code tostring}: a metamethod may return any value. */
    LuaValue show(LuaValue value) {
        LuaValue handler = metamethod(value, LuaValue.TOSTRING);
        return handler instanceof LuaNil
                ? Values.text(value)
                : machine.call(handler, value).arg1();
    }

    private LuaFailure misuse(String action, LuaValue value) {
        VariableName name = machine.top() instanceof LuaFrame frame ? VariableName.ofOperand(frame, value) : null;
        String type = "a " + Args.typeName(value) + " value";
        return new LuaFailure("attempt to " + action + " "
                + (name == null ? type : name.kind() + " '" + name.name() + "' (" + type + ")"));
    }
}
