package grin.vm;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.util.Arrays;
import org.apiguardian.api.API;
import org.luaj.vm2.LuaString;

/**
 * Converts between Lua strings and Java strings, with one character for each byte. Use it instead of LuaJ's own
 * conversions, which assume UTF-8 and corrupt other bytes.
 */
@API(status = API.Status.INTERNAL)
public final class Latin1 {
    static {
        LuaJClasses.initialize();
    }

    private Latin1() {}

    /** Converts a Java string to Lua. A character above 255 becomes a question mark, as in the game. */
    public static LuaString lua(String text) {
        return LuaString.valueUsing(text.getBytes(ISO_8859_1));
    }

    /** Converts a Lua string to Java. */
    public static String java(LuaString text) {
        return new String(text.m_bytes, text.m_offset, text.m_length, ISO_8859_1);
    }

    /** Returns a copy of the string's bytes. */
    public static byte[] bytes(LuaString text) {
        return Arrays.copyOfRange(text.m_bytes, text.m_offset, text.m_offset + text.m_length);
    }
}
