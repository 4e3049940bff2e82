package grin.vm;

import org.luaj.vm2.LuaString;

/**
 * Parses the format string of {@code string.pack} and {@code string.unpack}, one option at a time. It keeps track of
 * the byte order and alignment that the format has set so far.
 */
final class PackFormat {
    enum Kind {
        SIGNED,
        UNSIGNED,
        FLOAT,
        /** A string of a fixed size. */
        FIXED,
        /** A string that follows its length. The option's size is the size of that length. */
        COUNTED,
        /** A string that ends with a zero byte. */
        TERMINATED,
        /** Padding bytes, which correspond to no value. */
        FILLER
    }

    /** @param padding the bytes that come first, to align it */
    record Option(Kind kind, int size, int padding) {}

    private static final int MAX_INTEGER_BYTES = 16;
    private static final int NATIVE_ALIGNMENT = 8;

    private final LuaString format;
    private int at;
    private int maxAlignment = 1;
    private boolean bigEndian;

    PackFormat(LuaString format) {
        this.format = format;
    }

    boolean hasNext() {
        return at < format.m_length;
    }

    boolean isBigEndian() {
        return bigEndian;
    }

    /** Reads the next option, with the padding that aligns it when {@code offset} bytes come before it. */
    Option next(long offset) {
        boolean alignOnly = RawValues.byteAt(format, at) == 'X';
        Option option = read();
        Option model = option;
        if (alignOnly) {
            model = hasNext() ? read() : option;
            if (model.kind() == Kind.FIXED || model.size() == 0) {
                throw new LuaFailure("invalid next option for option 'X'");
            }
        }
        int alignment = model.kind() == Kind.FIXED ? 1 : Math.max(1, Math.min(model.size(), maxAlignment));
        if (Integer.bitCount(alignment) != 1) {
            throw new LuaFailure("bad argument #1 to 'pack' (format asks for alignment not power of 2)");
        }
        return new Option(option.kind(), option.size(), Math.floorMod(-offset, alignment));
    }

    private Option read() {
        int letter = RawValues.byteAt(format, at++);
        Kind integer = Character.isUpperCase(letter) ? Kind.UNSIGNED : Kind.SIGNED;
        return switch (letter) {
            case 'b', 'B' -> new Option(integer, 1, 0);
            case 'h', 'H' -> new Option(integer, 2, 0);
            case 'i', 'I' -> new Option(integer, integerSize(4), 0);
            case 'l', 'L', 'j', 'J' -> new Option(integer, 8, 0);
            case 'T' -> new Option(integer, 4, 0);
            case 'f' -> new Option(Kind.FLOAT, 4, 0);
            case 'd', 'n' -> new Option(Kind.FLOAT, 8, 0);
            case 's' -> new Option(Kind.COUNTED, integerSize(4), 0);
            case 'z' -> new Option(Kind.TERMINATED, 0, 0);
            case 'x' -> new Option(Kind.FILLER, 1, 0);
            case 'c' -> {
                int size = number(-1);
                if (size < 0) {
                    throw new LuaFailure("missing size for format option 'c'");
                }
                yield new Option(Kind.FIXED, size, 0);
            }
            default -> {
                setting(letter);
                yield new Option(Kind.FILLER, 0, 0);
            }
        };
    }

    private void setting(int letter) {
        switch (letter) {
            case '<', '=', '>' -> bigEndian = letter == '>';
            case '!' -> maxAlignment = integerSize(NATIVE_ALIGNMENT);
            case ' ', 'X' -> {}
            default -> throw new LuaFailure("invalid format option '" + (char) letter + "'");
        }
    }

    private int integerSize(int fallback) {
        int size = number(fallback);
        if (size < 1 || size > MAX_INTEGER_BYTES) {
            throw new LuaFailure("integral size (" + size + ") out of limits [1," + MAX_INTEGER_BYTES + "]");
        }
        return size;
    }

    private int number(int fallback) {
        int start = at;
        int value = 0;
        while (hasNext()
                && CharacterClass.isDigit(RawValues.byteAt(format, at))
                && value <= (Integer.MAX_VALUE - 9) / 10) {
            value = 10 * value + RawValues.byteAt(format, at++) - '0';
        }
        return at == start ? fallback : value;
    }
}
