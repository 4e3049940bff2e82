package grin.vm;

import java.util.Arrays;
import org.luaj.vm2.LuaBoolean;
import org.luaj.vm2.LuaNil;
import org.luaj.vm2.LuaNumber;
import org.luaj.vm2.LuaString;
import org.luaj.vm2.LuaValue;

/**
 * Tests, compares and prints Lua values without calling metamethods. These methods replace those of LuaJ that are slow,
 * or whose results differ from the game's.
 */
final class RawValues {
    private RawValues() {}

    static boolean isTrue(LuaValue value) {
        return value instanceof LuaBoolean flag ? flag.v : !(value instanceof LuaNil);
    }

    /** Whether a value is a string or a number, either of which Lua accepts where it expects a string. */
    static boolean isText(LuaValue value) {
        return value instanceof LuaString || value instanceof LuaNumber;
    }

    static LuaString text(LuaValue value) {
        if (value instanceof LuaString text) {
            return text;
        } else if (value instanceof LuaNumber) {
            return Latin1.lua(NumberConversion.format(NumberConversion.value(value)));
        }
        return Latin1.lua(
                value.isnil() || value.isboolean() ? value.tojstring() : address(Args.typeName(value), value));
    }

    static String address(String type, LuaValue value) {
        String digits = Integer.toHexString(value.hashCode());
        return type + ": " + "0".repeat(8 - digits.length()) + digits;
    }

    /** Returns the unsigned byte at an index, counted from 0. */
    static int byteAt(LuaString text, int index) {
        return text.m_bytes[text.m_offset + index] & 0xff;
    }

    static int compare(LuaString x, LuaString y) {
        return Arrays.compareUnsigned(
                x.m_bytes, x.m_offset, x.m_offset + x.m_length, y.m_bytes, y.m_offset, y.m_offset + y.m_length);
    }

    /**
     * Converts a Lua string index, which is negative to count from the end, to a position counted from 1. A negative
     * index before the start gives 0.
     */
    static int position(int index, LuaString text) {
        return index >= 0 ? index : Math.max(0, text.m_length + index + 1);
    }
}
