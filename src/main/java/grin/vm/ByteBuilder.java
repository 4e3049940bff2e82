package grin.vm;

import java.util.Arrays;
import org.luaj.vm2.LuaString;

/**
 * Builds a Lua string from bytes, as {@link StringBuilder} does from characters. A string that would pass 32 MiB raises
 * the Lua error "not enough memory".
 */
final class ByteBuilder {
    static final int MAX_LENGTH = 32 << 20;

    private byte[] bytes = new byte[40];
    private int length;

    static int checkLength(long length) {
        if (length > MAX_LENGTH) {
            throw new LuaFailure("not enough memory");
        }
        return (int) length;
    }

    int length() {
        return length;
    }

    void add(int value) {
        reserve(1);
        bytes[length++] = (byte) value;
    }

    void add(LuaString text) {
        add(text, 0, text.m_length);
    }

    void add(LuaString text, int from, int to) {
        reserve(to - from);
        System.arraycopy(text.m_bytes, text.m_offset + from, bytes, length, to - from);
        length += to - from;
    }

    /** Appends one byte for each character. */
    void add(String text) {
        for (int i = 0; i < text.length(); i++) {
            add(text.charAt(i));
        }
    }

    /** Appends a byte {@code count} times. A negative count appends nothing. */
    void repeat(int value, int count) {
        if (count > 0) {
            reserve(count);
            Arrays.fill(bytes, length, length + count, (byte) value);
            length += count;
        }
    }

    LuaString build() {
        return LuaString.valueUsing(Arrays.copyOf(bytes, length));
    }

    private void reserve(int more) {
        if (more > bytes.length - length) {
            int needed = checkLength((long) length + more);
            bytes = Arrays.copyOf(bytes, Math.max(needed, Math.min(2 * bytes.length, MAX_LENGTH)));
        }
    }
}
