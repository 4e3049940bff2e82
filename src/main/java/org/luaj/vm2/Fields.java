package org.luaj.vm2;

import org.apiguardian.api.API;
import org.jspecify.annotations.NullMarked;
import org.jspecify.annotations.Nullable;
import org.luaj.vm2.LuaTable.NormalEntry;
import org.luaj.vm2.LuaTable.Slot;
import org.luaj.vm2.LuaTable.StrongSlot;

/**
 * Reads and writes the string-keyed entries of a LuaJ table directly in its hash part. The table must not be weak. This
 * is faster than LuaJ's general path, which makes six virtual calls for each access and allocates whenever a number is
 * read.
 */
@NullMarked
@API(status = API.Status.INTERNAL)
public final class Fields {
    private Fields() {}

    public static LuaValue get(LuaTable table, LuaString name) {
        LuaTable.Entry entry = find(table, name);
        if (entry instanceof NormalEntry normal) {
            return normal.value();
        }
        return entry == null ? LuaValue.NIL : entry.value();
    }

    /**
     * Stores a value and returns true. If the store would remove an entry, grow the table or change an entry's kind, it
     * changes nothing and returns false, and the caller must use LuaJ's general path.
     */
    public static boolean set(LuaTable table, LuaString name, LuaValue value) {
        if (value instanceof LuaNil) {
            return false;
        }
        LuaTable.Entry entry = find(table, name);
        if (entry instanceof NormalEntry normal) {
            normal.set(value);
            return true;
        } else if (entry != null || table.hashEntries >= table.hash.length) {
            return false;
        }
        int bucket = name.hashCode() & (table.hash.length - 1);
        Slot fresh = new NormalEntry(name, value);
        table.hash[bucket] = table.hash[bucket] == null ? fresh : table.hash[bucket].add(fresh);
        table.hashEntries++;
        return true;
    }

    private static LuaTable.@Nullable Entry find(LuaTable table, LuaString name) {
        if (table.hashEntries == 0) {
            return null;
        }
        for (Slot slot = table.hash[name.hashCode() & (table.hash.length - 1)]; slot != null; slot = slot.rest()) {
            if (slot instanceof NormalEntry last) {
                return isNamed(last.key(), name) ? last : null;
            }
            StrongSlot first = slot.first();
            if (first instanceof NormalEntry entry ? isNamed(entry.key(), name) : first != null && first.keyeq(name)) {
                return (LuaTable.Entry) first;
            }
        }
        return null;
    }

    @SuppressWarnings("ReferenceEquality")
    private static boolean isNamed(LuaValue key, LuaString name) {
        return key == name || (key instanceof LuaString other && other.raweq(name));
    }
}
