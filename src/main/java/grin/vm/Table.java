package grin.vm;

import java.util.Arrays;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;
import org.luaj.vm2.Fields;
import org.luaj.vm2.LuaDouble;
import org.luaj.vm2.LuaInteger;
import org.luaj.vm2.LuaNil;
import org.luaj.vm2.LuaString;
import org.luaj.vm2.LuaTable;
import org.luaj.vm2.LuaValue;
import org.luaj.vm2.Varargs;

/**
 * A Lua table that behaves as the game's tables do. It corrects three faults of LuaJ's table: numeric strings stay
 * strings, a list with holes has the same length as in the game, and weak tables work. Use it for every table that is
 * handed to Lua.
 */
@API(status = API.Status.INTERNAL)
public final class Table extends LuaTable {
    /**
     * Whether the JVM lets {@link Fields} into LuaJ's tables, which takes the same package and the same class loader.
     * Where a host supplies LuaJ, it may have neither, and tables take LuaJ's slower path. This is a constant, so the
     * JIT compiler removes the test.
     */
    private static final boolean HAS_DIRECT_ACCESS = Fields.class.getClassLoader() == LuaTable.class.getClassLoader()
            && Fields.class.getPackageName().equals(LuaTable.class.getPackageName());

    private @Nullable LuaValue metatable;

    /** Holds every entry while the table is weak. */
    private @Nullable WeakEntries weak;

    /** The size that the game's array part would have, which decides the length of a list with holes. */
    private int listSize;

    private int identity;

    public Table() {}

    /** The array part gets exactly this size, on which the length of {@code {1, nil, 3}} depends. */
    Table(int arraySize, int hashSize) {
        super(0, hashSize);
        if (arraySize > 0) {
            array = new LuaValue[arraySize];
            listSize = arraySize;
        }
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

    /** Stores a value without metamethods in any table, and works around the faults of a plain LuaJ table. */
    static void store(LuaTable table, LuaValue key, LuaValue value) {
        if (!(table instanceof Table)) {
            checkKey(key);
            if (mayPassForNumber(value)) {
                table.rawset(key, TRUE);
            }
        }
        table.rawset(key, value);
    }

    /** Stores values after index {@code before}, all in the array part. */
    void setList(int before, Varargs values) {
        int count = values.narg();
        if (before + count > array.length) {
            growArray(before + count);
        }
        for (int i = 1; i <= count; i++) {
            rawset(before + i, values.arg(i));
        }
    }

    @Override
    public LuaValue rawget(LuaValue key) {
        if (key instanceof LuaString name) {
            return field(name);
        }
        return key instanceof LuaInteger index ? rawget(index.v) : hashget(key);
    }

    /** Does what {@code rawget} does, but faster, for a string key. */
    LuaValue field(LuaString name) {
        return HAS_DIRECT_ACCESS && weak == null ? Fields.get(this, name) : hashget(name);
    }

    @Override
    public LuaValue rawget(int index) {
        if (index > 0 && index <= array.length) {
            LuaValue value = array[index - 1];
            return value == null ? NIL : value;
        }
        return hashEntries == 0 && weak == null ? NIL : hashget(LuaInteger.valueOf(index));
    }

    @Override
    protected LuaValue hashget(LuaValue key) {
        return weak == null ? super.hashget(key) : weak.get(key);
    }

    @Override
    public void rawset(LuaValue key, LuaValue value) {
        if (key instanceof LuaInteger index) {
            rawset(index.v, value);
        } else if (!(HAS_DIRECT_ACCESS
                && key instanceof LuaString name
                && weak == null
                && Fields.set(this, name, value))) {
            checkKey(key);
            hashset(key, value);
        }
    }

    @Override
    public void rawset(int index, LuaValue value) {
        if (index > 0 && index <= array.length) {
            array[index - 1] = value instanceof LuaNil ? null : value;
        } else {
            hashset(LuaInteger.valueOf(index), value);
        }
    }

    @Override
    public void hashset(LuaValue key, LuaValue value) {
        if (weak != null) {
            weak.set(key, value);
        } else if (value instanceof LuaNil) {
            removeFromHash(key);
        } else if (hashEntries >= getHashLength() && makeRoom(key)) {
            rawset(key, value);
        } else {
            if (mayPassForNumber(value) && super.hashget(key).type() == TNUMBER) {
                // LuaJ would convert the string to a number if it overwrote a numeric entry, so replace that entry
                // first.
                super.hashset(key, TRUE);
            }
            int before = array.length;
            super.hashset(key, value);
            if (array.length != before) {
                measureList();
            }
        }
    }

    /**
     * LuaJ leaves a marker where it removes an entry, and the marker holds the key weakly. If a later removal meets a
     * marker whose key has been collected, LuaJ drops the marker in place of the entry, yet counts the entry as gone.
     * With a wrong count a key can be stored twice, and then {@code pairs} never ends. So this repeats the removal until
     * the entry is gone, and keeps the count itself.
     */
    private void removeFromHash(LuaValue key) {
        if (super.hashget(key).isnil()) {
            return;
        }
        int entries = hashEntries;
        do {
            super.hashset(key, NIL);
            hashEntries = entries;
        } while (!super.hashget(key).isnil());
        hashEntries = entries - 1;
    }

    /**
     * Recomputes the size that the game's array part would have. LuaJ keeps an array part that is half full, but the
     * game needs more than half.
     */
    private void measureList() {
        listSize = 0;
        int used = 0;
        for (int size = 1; size <= array.length; size++) {
            used += array[size - 1] == null ? 0 : 1;
            if (Integer.bitCount(size) == 1 && used > size / 2) {
                listSize = size;
            }
        }
    }

    /**
     * Tries to grow the array part before LuaJ rehashes a full table, and returns whether it did. It extends a dense
     * list, which is faster than rehashing, or else rounds the size up to the power of two that LuaJ assumes.
     */
    private boolean makeRoom(LuaValue key) {
        int size = array.length;
        boolean appending = key instanceof LuaInteger index
                && index.v == size + 1
                && hashEntries == 0
                && (size == 0 || (array[0] != null && array[size / 2] != null && array[size - 1] != null));
        if ((appending || Integer.bitCount(size) > 1) && super.hashget(key).isnil()) {
            growArray(Math.max(1, Integer.highestOneBit(size) * 2));
            return true;
        }
        return false;
    }

    private void growArray(int size) {
        int before = array.length;
        array = Arrays.copyOf(array, size);
        listSize = size;
        for (int index = before + 1; index <= size && hashEntries > 0; index++) {
            LuaValue key = LuaInteger.valueOf(index);
            LuaValue moved = super.hashget(key);
            if (!moved.isnil()) {
                removeFromHash(key);
                array[index - 1] = moved;
            }
        }
    }

    private static boolean mayPassForNumber(LuaValue value) {
        return value instanceof LuaString text && (text.m_length == 0 || RawValues.byteAt(text, 0) <= '9');
    }

    private static void checkKey(LuaValue key) {
        if (key instanceof LuaNil) {
            throw new LuaFailure("table index is nil");
        } else if (key instanceof LuaDouble number && Double.isNaN(number.todouble())) {
            throw new LuaFailure("table index is NaN");
        }
    }

    /**
     * Returns the length: an index with a value that is followed by nil. If the array part ends in nil, the search
     * stays inside it; otherwise it continues beyond.
     */
    @Override
    public int rawlen() {
        int present = 0;
        int absent = Math.min(listSize, array.length);
        if (absent == 0 || array[absent - 1] != null) {
            present = absent++;
            while (!(rawget(absent) instanceof LuaNil)) {
                present = absent;
                if (present == Integer.MAX_VALUE) {
                    return present;
                }
                absent = (int) Math.min(2L * absent, Integer.MAX_VALUE);
            }
        }
        while (absent - present > 1) {
            int middle = (present + absent) >>> 1;
            if (rawget(middle) instanceof LuaNil) {
                absent = middle;
            } else {
                present = middle;
            }
        }
        return present;
    }

    @Override
    public Varargs next(LuaValue key) {
        return weak == null ? super.next(key) : weak.next(key);
    }

    @Override
    public @Nullable LuaValue getmetatable() {
        return metatable;
    }

    @Override
    public LuaValue setmetatable(@Nullable LuaValue value) {
        LuaTable table = value instanceof LuaTable given ? given : null;
        metatable = table;
        // Set directly: LuaJ's own method would switch to its weak slots.
        m_metatable = table;
        String mode = table != null && table.rawget(MODE) instanceof LuaString text ? Latin1.java(text) : "";
        if (weak != null || !mode.isEmpty()) {
            rebuild(mode.contains("k"), mode.contains("v"));
        }
        return this;
    }

    private void rebuild(boolean weakKeys, boolean weakValues) {
        Table entries = new Table();
        copy(this, entries);
        presize(0, 0);
        weak = weakKeys || weakValues ? new WeakEntries(weakKeys, weakValues) : null;
        copy(entries, this);
    }

    private static void copy(Table from, Table to) {
        for (Varargs entry = from.next(NIL); !entry.arg1().isnil(); entry = from.next(entry.arg1())) {
            to.rawset(entry.arg1(), entry.arg(2));
        }
    }

    @Override
    public String tojstring() {
        return RawValues.address("table", this);
    }

    @Override
    public int hashCode() {
        if (identity == 0) {
            identity = LuaThread.newIdentity(this);
        }
        return identity;
    }
}
