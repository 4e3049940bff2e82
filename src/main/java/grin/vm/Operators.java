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

/**
 * Evaluates Lua's indexing, comparison, length and concatenation for one VM, and calls metamethods where they apply. A
 * value of the wrong type raises the game's error, which names the variable if it can.
 */
final class Operators {
    private static final int MAX_CHAIN = 100;

    private final LuaState state;
    private final Concatenator concatenator = new Concatenator();

    /** The metatable for each type whose values have none of their own. LuaJ's are static, so VMs would share them. */
    private final @Nullable LuaValue[] typeMetatables = new LuaValue[LuaValue.TVALUE];

    Operators(LuaState state) {
        this.state = state;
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

    void clearTypeMetatables() {
        Arrays.fill(typeMetatables, null);
    }

    /** Returns a value's metamethod for an event, or nil if it has none. */
    LuaValue metamethod(LuaValue value, LuaString event) {
        LuaValue metatable = value instanceof Table table ? table.getmetatable() : metatable(value);
        if (metatable instanceof Table table) {
            return table.field(event);
        }
        return metatable == null ? NIL : metatable.rawget(event);
    }

    LuaValue index(LuaValue target, LuaValue key) {
        LuaValue value = rawIndex(target, key);
        return value instanceof LuaNil ? indexThroughMetatable(target, key) : value;
    }

    private static LuaValue rawIndex(LuaValue target, LuaValue key) {
        if (target instanceof Table table) {
            return table.rawget(key);
        }
        return target instanceof LuaTable ? target.rawget(key) : NIL;
    }

    private LuaValue indexThroughMetatable(LuaValue first, LuaValue key) {
        LuaValue target = first;
        for (int step = 0; step < MAX_CHAIN; step++) {
            LuaValue handler = metamethod(target, LuaValue.INDEX);
            if (handler instanceof LuaTable) {
                LuaValue value = rawIndex(handler, key);
                if (!(value instanceof LuaNil)) {
                    return value;
                }
            } else if (handler instanceof LuaFunction) {
                return state.callMetamethod(handler, target, key);
            } else if (handler instanceof LuaNil) {
                if (target instanceof LuaTable) {
                    return NIL;
                }
                throw typeError("index", target);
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
                throw typeError("index", target);
            } else if (handler.isfunction()) {
                state.callMetamethod(handler, target, key, value);
                return;
            }
            target = handler;
        }
        throw new LuaFailure("loop in settable");
    }

    LuaValue callHandler(LuaValue target) {
        LuaValue handler = metamethod(target, LuaValue.CALL);
        if (!handler.isfunction()) {
            throw typeError("call", target);
        }
        return handler;
    }

    LuaValue length(LuaValue value) {
        if (value instanceof LuaString text) {
            return LuaInteger.valueOf(text.m_length);
        }
        LuaValue handler = metamethod(value, LuaValue.LEN);
        if (!(handler instanceof LuaNil)) {
            return state.callMetamethod(handler, value);
        } else if (value instanceof LuaTable table) {
            return LuaInteger.valueOf(table.rawlen());
        }
        throw typeError("get length of", value);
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
        return !handler.isnil() && callComparison(handler, x, y);
    }

    boolean less(LuaValue x, LuaValue y, boolean orEqual) {
        if (x instanceof LuaInteger left && y instanceof LuaInteger right) {
            return orEqual ? left.v <= right.v : left.v < right.v;
        }
        return compare(x, y, orEqual);
    }

    private boolean compare(LuaValue x, LuaValue y, boolean orEqual) {
        if (x instanceof LuaNumber && y instanceof LuaNumber) {
            return orEqual
                    ? NumberConversion.value(x) <= NumberConversion.value(y)
                    : NumberConversion.value(x) < NumberConversion.value(y);
        } else if (x instanceof LuaString left && y instanceof LuaString right) {
            return RawValues.compare(left, right) < (orEqual ? 1 : 0);
        }
        return compareByMetamethod(x, y, orEqual);
    }

    /** As in Lua 5.1, which the game follows here, both sides need the same type and the same metamethod. */
    private boolean compareByMetamethod(LuaValue x, LuaValue y, boolean orEqual) {
        LuaValue atMost = orEqual ? sharedMetamethod(x, y, LuaValue.LE) : NIL;
        if (!atMost.isnil()) {
            return callComparison(atMost, x, y);
        }
        LuaValue less = sharedMetamethod(x, y, LuaValue.LT);
        if (!less.isnil()) {
            return orEqual ? !callComparison(less, y, x) : callComparison(less, x, y);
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

    private boolean callComparison(LuaValue handler, LuaValue x, LuaValue y) {
        return state.callMetamethod(handler, x, y).toboolean();
    }

    /** Joins the registers from {@code first} to {@code last}, from the right, and overwrites them as it goes. */
    LuaValue concatenate(LuaValue[] registers, int first, int last) {
        state.watchdog.poll();
        int end = last;
        while (end > first) {
            int start = end + 1;
            while (start > first && RawValues.isText(registers[start - 1])) {
                start--;
            }
            if (start < end) {
                registers[start] = concatenator.join(registers, start, end);
                end = start;
            } else {
                LuaValue left = registers[end - 1];
                LuaValue right = registers[end];
                registers[--end] = callOperatorMetamethod(
                        LuaValue.CONCAT, left, right, "concatenate", RawValues.isText(left) ? right : left);
            }
        }
        return registers[first];
    }

    /** Calls the metamethod of either operand. If neither has one, raises "attempt to ACTION" about the bad operand. */
    LuaValue callOperatorMetamethod(LuaString event, LuaValue x, LuaValue y, String action, LuaValue badOperand) {
        LuaValue handler = metamethod(x, event);
        if (handler instanceof LuaNil) {
            handler = metamethod(y, event);
        }
        if (handler instanceof LuaNil) {
            throw typeError(action, badOperand);
        }
        return event.raweq(LuaValue.UNM) ? state.callMetamethod(handler, x) : state.callMetamethod(handler, x, y);
    }

    /** Converts a value as {@code tostring} does. The result may be any value if {@code __tostring} supplies it. */
    LuaValue toDisplayString(LuaValue value) {
        LuaValue handler = metamethod(value, LuaValue.TOSTRING);
        return handler instanceof LuaNil
                ? RawValues.text(value)
                : state.call(handler, value).arg1();
    }

    private LuaFailure typeError(String action, LuaValue value) {
        VariableName name = state.top() instanceof LuaFrame frame ? VariableName.ofOperand(frame, value) : null;
        String type = "a " + Args.typeName(value) + " value";
        return new LuaFailure("attempt to " + action + " "
                + (name == null ? type : name.kind() + " '" + name.name() + "' (" + type + ")"));
    }
}
