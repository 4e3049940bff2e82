package org.luaj.vm2.compiler;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import org.apiguardian.api.API;
import org.jspecify.annotations.NullMarked;
import org.luaj.vm2.LuaString;

/**
 * Parses numbers and encodes code points as the game's Lua does. The lexer and the standard library both use it, so a
 * literal in source and the same text given to {@code tonumber} always agree.
 */
@NullMarked
@API(status = API.Status.INTERNAL)
public final class Numerals {
    /** The digit value of any other character. It is too large to be valid in any base. */
    private static final int NOT_A_DIGIT = 36;

    private Numerals() {}

    /**
     * Parses a number, which may have spaces around it, or returns NaN if the text is not one. Base 10 accepts every
     * numeral of Lua source. Bases other than 10 and 16 accept only whole numbers.
     */
    public static double parse(LuaString text, int base) {
        int from = 0;
        int to = text.m_length;
        while (from < to && isSpace(text.luaByte(from))) {
            from++;
        }
        while (from < to && isSpace(text.luaByte(to - 1))) {
            to--;
        }
        int sign = from < to && text.luaByte(from) == '-' ? -1 : 1;
        from = afterSign(text, from, to);
        boolean hexadecimal = (base == 10 || base == 16)
                && to - from > 2
                && text.luaByte(from) == '0'
                && (text.luaByte(from + 1) | 0x20) == 'x';
        int radix = hexadecimal ? 16 : base;
        from += hexadecimal ? 2 : 0;
        if (from < to && afterDigits(text, from, to, radix) == to) {
            // Past 64 bits this wraps round, as it does in the game.
            long whole = 0;
            for (int i = from; i < to; i++) {
                whole = whole * radix + digit(text.luaByte(i));
            }
            return sign * (double) whole;
        }
        return radix == 10 || radix == 16 ? sign * fraction(text, from, to, radix) : Double.NaN;
    }

    private static double fraction(LuaString text, int from, int to, int radix) {
        int at = afterDigits(text, from, to, radix);
        int digits = at - from;
        if (at < to && text.luaByte(at) == '.') {
            at = afterDigits(text, at + 1, to, radix);
            digits = at - from - 1;
        }
        boolean scaled = at < to && (text.luaByte(at) | 0x20) == (radix == 16 ? 'p' : 'e');
        if (scaled) {
            int exponent = afterSign(text, at + 1, to);
            at = exponent < to ? afterDigits(text, exponent, to, 10) : -1;
        }
        if (digits == 0 || at != to) {
            return Double.NaN;
        }
        String numeral = new String(text.m_bytes, text.m_offset + from, to - from, ISO_8859_1);
        return Double.parseDouble(radix == 16 ? "0x" + numeral + (scaled ? "" : "p0") : numeral);
    }

    private static int afterSign(LuaString text, int at, int to) {
        return at < to && (text.luaByte(at) == '-' || text.luaByte(at) == '+') ? at + 1 : at;
    }

    private static int afterDigits(LuaString text, int from, int to, int radix) {
        int at = from;
        while (at < to && digit(text.luaByte(at)) < radix) {
            at++;
        }
        return at;
    }

    static int digit(int character) {
        if (character >= '0' && character <= '9') {
            return character - '0';
        }
        int lower = character | 0x20;
        return lower >= 'a' && lower <= 'z' ? lower - 'a' + 10 : NOT_A_DIGIT;
    }

    public static boolean isSpace(int character) {
        return character == ' ' || (character >= '\t' && character <= '\r');
    }

    /** Encodes any code point. Java's encoder would refuse the surrogates. */
    public static byte[] utf8(int codePoint) {
        if (codePoint < 0x80) {
            return new byte[] {(byte) codePoint};
        }
        byte[] bytes = new byte[codePoint < 0x800 ? 2 : codePoint < 0x10000 ? 3 : 4];
        int rest = codePoint;
        for (int i = bytes.length - 1; i > 0; i--, rest >>= 6) {
            bytes[i] = (byte) (0x80 | (rest & 0x3f));
        }
        bytes[0] = (byte) ((0xff00 >> bytes.length) | rest);
        return bytes;
    }
}
