package grin.vm;

import org.luaj.vm2.LuaString;
import org.luaj.vm2.LuaValue;

/**
 * Concatenates strings so that {@code s = s .. x} in a loop takes linear time, as it does in the game. A long result is
 * stored in a buffer with spare capacity. If it is the next left operand, the other operands are appended in that
 * buffer. Existing strings never change, because none of them covers the spare bytes.
 */
final class Concatenator {
    private static final int MIN_BUFFERED_LENGTH = 256;

    private byte[] buffer = new byte[0];
    private int used;

    /** Joins the strings and numbers from {@code first} to {@code last}. */
    LuaString join(LuaValue[] parts, int first, int last) {
        long total = 0;
        for (int i = first; i <= last; i++) {
            LuaString part = RawValues.text(parts[i]);
            parts[i] = part;
            total += part.m_length;
        }
        int length = ByteBuilder.checkLength(total);
        LuaString head = (LuaString) parts[first];
        boolean continues = head.m_bytes == buffer && head.m_offset == 0 && head.m_length == used;
        boolean inPlace = continues && length <= buffer.length;
        byte[] bytes = inPlace ? buffer : new byte[continues ? length + length / 2 : length];
        int at = inPlace ? used : 0;
        for (int i = inPlace ? first + 1 : first; i <= last; i++) {
            LuaString part = (LuaString) parts[i];
            System.arraycopy(part.m_bytes, part.m_offset, bytes, at, part.m_length);
            at += part.m_length;
        }
        if (length >= MIN_BUFFERED_LENGTH) {
            buffer = bytes;
            used = length;
        }
        return LuaString.valueUsing(bytes, 0, length);
    }
}
