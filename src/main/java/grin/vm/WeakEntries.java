package grin.vm;

import static org.luaj.vm2.LuaValue.NIL;

import java.lang.ref.WeakReference;
import org.luaj.vm2.LuaValue;
import org.luaj.vm2.Varargs;

/**
 * Stores the entries of a weak table, in an ordinary table whose keys or values are wrapped in weak references. An
 * entry disappears once the garbage collector clears either. Strings, numbers and booleans are never held weakly.
 */
final class WeakEntries {
    private static final int FIRST_SWEEP = 64;

    private final boolean weakKeys;
    private final boolean weakValues;
    private final Table entries = new Table();
    private int addsUntilSweep = FIRST_SWEEP;

    WeakEntries(boolean weakKeys, boolean weakValues) {
        this.weakKeys = weakKeys;
        this.weakValues = weakValues;
    }

    LuaValue get(LuaValue key) {
        return strengthen(entries.rawget(weaken(key, weakKeys)));
    }

    /**
     * Stores or removes an entry. A removed key is kept until the next sweep, so that {@code next} can go on from it.
     */
    void set(LuaValue key, LuaValue value) {
        LuaValue held = weaken(key, weakKeys);
        if (entries.rawget(held).isnil()) {
            if (value.isnil()) {
                return;
            } else if (--addsUntilSweep == 0) {
                sweep();
            }
        }
        entries.rawset(held, value.isnil() ? new Reference(NIL) : weaken(value, weakValues));
    }

    Varargs next(LuaValue after) {
        Varargs entry = entries.next(weaken(after, weakKeys));
        for (; !entry.arg1().isnil(); entry = entries.next(entry.arg1())) {
            LuaValue key = strengthen(entry.arg1());
            LuaValue value = strengthen(entry.arg(2));
            if (!key.isnil() && !value.isnil()) {
                return LuaValue.varargsOf(key, value);
            }
        }
        return NIL;
    }

    private void sweep() {
        addsUntilSweep = FIRST_SWEEP;
        for (LuaValue key : entries.keys()) {
            if (strengthen(key).isnil() || strengthen(entries.rawget(key)).isnil()) {
                entries.rawset(key, NIL);
            } else {
                addsUntilSweep++;
            }
        }
    }

    private static LuaValue weaken(LuaValue value, boolean weak) {
        return weak && !value.isnil() && !value.isboolean() && !RawValues.isText(value) ? new Reference(value) : value;
    }

    private static LuaValue strengthen(LuaValue held) {
        return held instanceof Reference reference ? reference.target() : held;
    }

    /** A weak reference as a Lua value. It equals any other reference to the same object, so it can be a key. */
    private static final class Reference extends LuaValue {
        private final WeakReference<LuaValue> target;
        private final int hash;

        Reference(LuaValue target) {
            this.target = new WeakReference<>(target);
            this.hash = target.hashCode();
        }

        LuaValue target() {
            LuaValue value = target.get();
            return value == null ? NIL : value;
        }

        @Override
        public boolean raweq(LuaValue other) {
            return equals(other);
        }

        @Override
        public boolean equals(Object other) {
            return other instanceof Reference that && hash == that.hash && target().raweq(that.target());
        }

        @Override
        public int hashCode() {
            return hash;
        }

        @Override
        public int type() {
            return TUSERDATA;
        }

        @Override
        public String typename() {
            return "userdata";
        }
    }
}
