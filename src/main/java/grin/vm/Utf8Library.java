package grin.vm;

import static org.luaj.vm2.LuaValue.NIL;

import java.util.Arrays;
import org.luaj.vm2.LuaString;
import org.luaj.vm2.LuaValue;
import org.luaj.vm2.Varargs;
import org.luaj.vm2.compiler.Numerals;

/**
 * Implements Lua 5.3's {@code utf8} library. Each constant is the function of the same name. Overlong sequences, and
 * code points past U+10FFFF, are invalid.
 */
enum Utf8Library implements Builtin.Function {
    CHAR,
    CODEPOINT,
    CODES,
    LEN,
    OFFSET;

    private static final int INVALID = -1;

    static Table constants() {
        return new Table().with("charpattern", Latin1.lua("[\0-\177\302-\364][\200-\277]*"));
    }

    @Override
    public Varargs call(LuaState state, BuiltinParameters args) {
        return switch (this) {
            case CHAR -> encode(args);
            case CODEPOINT -> codePoints(args.string(1), args);
            case CODES -> LuaValue.varargsOf(new Builtin(state, new NextCode()), args.string(1), LuaValue.ZERO);
            case LEN -> length(args.string(1), args);
            case OFFSET -> offset(args.string(1), args);
        };
    }

    private static LuaValue encode(BuiltinParameters args) {
        ByteBuilder out = new ByteBuilder();
        for (int i = 1; i <= args.count(); i++) {
            long codePoint = args.whole(i);
            if (codePoint < 0 || codePoint > Character.MAX_CODE_POINT) {
                throw Args.bad(i, "value out of range");
            }
            for (byte part : Numerals.utf8((int) codePoint)) {
                out.add(part);
            }
        }
        return out.build();
    }

    private static Varargs codePoints(LuaString text, BuiltinParameters args) {
        int first = RawValues.position(args.integer(2, 1), text);
        int last = RawValues.position(args.integer(3, first), text);
        if (first < 1 || last > text.m_length) {
            throw Args.bad(first < 1 ? 2 : 3, "out of bounds");
        } else if (last - first >= Tuple.MAX_SIZE) {
            throw new LuaFailure("string slice too long");
        }
        LuaValue[] values = new LuaValue[Math.max(0, last - first + 1)];
        int count = 0;
        for (int at = first - 1; at < last; at += sizeAt(text, at)) {
            values[count++] = decodeOrFail(text, at);
        }
        return new Tuple(Arrays.copyOf(values, count), 0);
    }

    private static Varargs length(LuaString text, BuiltinParameters args) {
        int first = RawValues.position(args.integer(2, 1), text);
        int last = RawValues.position(args.integer(3, -1), text);
        if (first < 1 || first > text.m_length + 1) {
            throw Args.bad(2, "initial position out of string");
        } else if (last > text.m_length) {
            throw Args.bad(3, "final position out of string");
        }
        int count = 0;
        for (int at = first - 1; at < last; at += sizeAt(text, at), count++) {
            if (decode(text, at) == INVALID) {
                return LuaValue.varargsOf(NIL, LuaValue.valueOf(at + 1));
            }
        }
        return LuaValue.valueOf(count);
    }

    private static LuaValue offset(LuaString text, BuiltinParameters args) {
        int wanted = args.integer(2);
        int at = RawValues.position(args.integer(3, wanted >= 0 ? 1 : text.m_length + 1), text) - 1;
        if (at < 0 || at > text.m_length) {
            throw Args.bad(3, "position out of bounds");
        } else if (wanted == 0) {
            return LuaValue.valueOf(boundary(text, at, -1) + 1);
        } else if (isContinuation(text, at)) {
            throw new LuaFailure("initial position is a continuation byte");
        }
        int direction = Integer.signum(wanted);
        for (int steps = wanted > 0 ? wanted - 1 : wanted; steps != 0; steps -= direction) {
            if (at == (direction > 0 ? text.m_length : 0)) {
                return NIL;
            }
            at = boundary(text, at + direction, direction);
        }
        return LuaValue.valueOf(at + 1);
    }

    /** Returns the nearest index at which a character starts, searching from {@code from} in a direction. */
    private static int boundary(LuaString text, int from, int direction) {
        int at = from;
        while (at > 0 && isContinuation(text, at)) {
            at += direction;
        }
        return at;
    }

    private static boolean isContinuation(LuaString text, int at) {
        return at < text.m_length && (RawValues.byteAt(text, at) & 0xc0) == 0x80;
    }

    /** Returns the length of the sequence that starts here: the count of the byte's leading ones, or 1 for ASCII. */
    private static int sizeAt(LuaString text, int at) {
        return Math.max(1, Integer.numberOfLeadingZeros(~(RawValues.byteAt(text, at) << 24)));
    }

    private static int decode(LuaString text, int at) {
        int lead = RawValues.byteAt(text, at);
        int size = sizeAt(text, at);
        if (size == 1 || size > 4) {
            return lead < 0x80 ? lead : INVALID;
        }
        int codePoint = lead & (0x7f >> size);
        for (int i = 1; i < size; i++) {
            if (!isContinuation(text, at + i)) {
                return INVALID;
            }
            codePoint = (codePoint << 6) | (RawValues.byteAt(text, at + i) & 0x3f);
        }
        int least = size == 2 ? 0x80 : size == 3 ? 0x800 : 0x10000;
        return codePoint >= least && codePoint <= Character.MAX_CODE_POINT ? codePoint : INVALID;
    }

    private static LuaValue decodeOrFail(LuaString text, int at) {
        int codePoint = decode(text, at);
        if (codePoint == INVALID) {
            throw new LuaFailure("invalid UTF-8 code");
        }
        return LuaValue.valueOf(codePoint);
    }

    private record NextCode() implements Builtin.Function {
        @Override
        public Varargs call(LuaState state, BuiltinParameters args) {
            LuaString text = args.string(1);
            int previous = args.integer(2);
            if (previous > text.m_length) {
                return LuaValue.NONE;
            }
            int at = previous < 1 ? 0 : previous - 1 + sizeAt(text, previous - 1);
            return at >= text.m_length
                    ? LuaValue.NONE
                    : LuaValue.varargsOf(LuaValue.valueOf(at + 1), decodeOrFail(text, at));
        }
    }
}
