package grin.vm;

import java.util.Arrays;
import org.luaj.vm2.LuaBoolean;
import org.luaj.vm2.LuaNil;
import org.luaj.vm2.LuaNumber;
import org.luaj.vm2.LuaString;
import org.luaj.vm2.LuaValue;

/** Questions about a value that no metamethod can change, where LuaJ's own answer is wrong or slow. */
final class Values {
    private Values() {}

    static boolean isTrue(LuaValue value) {
        return value instanceof LuaBoolean flag ? flag.v : !(value instanceof LuaNil);
    }

    /** Whether it may stand where a string is wanted. */
    static boolean isText(LuaValue value) {
        return value instanceof LuaString || value instanceof LuaNumber;
    }

    static LuaString text(LuaValue value) {
        if (value instanceof LuaString text) {
            return text;
        } else if (value instanceof LuaNumber) {
            return Latin1.lua(Numbers.format(Numbers.value(value)));
        }
        return Latin1.lua(
                value.isnil() || value.isboolean() ? value.tojstring() : address(Args.typeName(value), value));
    }

    static String address(String type, LuaValue value) {
        String digits = Integer.toHexString(System.identityHashCode(value));
        return type + ": " + "0".repeat(8 - digits.length()) + digits;
    }

    /** The byte at an index counted from 0, as 0 to 255. */
    static int byteAt(LuaString text, int index) {
        return text.m_bytes[text.m_offset + index] & 0xff;
    }

    static int compare(LuaString x, LuaString y) {
        return Arrays.compareUnsigned(
                x.m_bytes, x.m_offset, x.m_offset + x.m_length, y.m_bytes, y.m_offset, y.m_offset + y.m_length);
    }

    /** A position in a string, where -1 is the last byte, as one counted from 1; 0 if it lies before the start. */
    static int position(int index, LuaString text) {
        return index >= 0 ? index : Math.max(0, text.m_length + index + 1);
    }
}
