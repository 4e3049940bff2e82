package grin.vm;

import org.luaj.vm2.LuaString;
import org.luaj.vm2.LuaValue;
import org.luaj.vm2.Varargs;

/**
 * Implements Lua's {@code string} library, on strings of bytes. Each constant is the function of the same name.
 * {@code string.dump} always fails, because the VM does not load binary chunks.
 */
enum StringLibrary implements Builtin.Function {
    BYTE,
    CHAR,
    DUMP,
    FIND,
    FORMAT,
    GMATCH,
    GSUB,
    LEN,
    LOWER,
    MATCH,
    PACK,
    PACKSIZE,
    REP,
    REVERSE,
    SUB,
    UNPACK,
    UPPER;

    @Override
    public Varargs call(LuaState state, BuiltinParameters args) {
        return switch (this) {
            case BYTE -> bytes(args);
            case CHAR -> characters(args);
            case DUMP -> throw new LuaFailure("unable to dump given function");
            case FIND -> PatternFunctions.find(state, args);
            case FORMAT -> new StringFormatter(state, args).format();
            case GMATCH -> PatternFunctions.iterate(state, args);
            case GSUB -> PatternFunctions.substitute(state, args);
            case LEN -> LuaValue.valueOf(args.string(1).m_length);
            case LOWER -> changeCase(args.string(1), 'A', 'a');
            case MATCH -> PatternFunctions.match(state, args);
            case PACK -> PackFunctions.pack(args);
            case PACKSIZE -> PackFunctions.size(args);
            case REP -> repeat(args.string(1), args.integer(2), args.string(3, LuaValue.EMPTYSTRING));
            case REVERSE -> reverse(args.string(1));
            case SUB -> slice(args.string(1), args.integer(2), args.integer(3, -1));
            case UNPACK -> PackFunctions.unpack(args);
            case UPPER -> changeCase(args.string(1), 'a', 'A');
        };
    }

    private static Varargs bytes(BuiltinParameters args) {
        LuaString text = args.string(1);
        int start = args.integer(2, 1);
        int first = Math.max(1, RawValues.position(start, text));
        int count = Math.min(text.m_length, RawValues.position(args.integer(3, start), text)) - first + 1;
        if (count <= 1) {
            return count == 1 ? LuaValue.valueOf(RawValues.byteAt(text, first - 1)) : LuaValue.NONE;
        } else if (count > Tuple.MAX_SIZE) {
            throw new LuaFailure("string slice too long");
        }
        LuaValue[] values = new LuaValue[count];
        for (int i = 0; i < count; i++) {
            values[i] = LuaValue.valueOf(RawValues.byteAt(text, first - 1 + i));
        }
        return new Tuple(values, 0);
    }

    private static LuaValue characters(BuiltinParameters args) {
        byte[] bytes = new byte[args.count()];
        for (int i = 0; i < bytes.length; i++) {
            int value = args.integer(i + 1);
            if (value < 0 || value > 255) {
                throw Args.bad(i + 1, "invalid value");
            }
            bytes[i] = (byte) value;
        }
        return LuaString.valueUsing(bytes);
    }

    private static LuaValue changeCase(LuaString text, char from, char to) {
        byte[] bytes = Latin1.bytes(text);
        for (int i = 0; i < bytes.length; i++) {
            if (bytes[i] >= from && bytes[i] < from + 26) {
                bytes[i] = (byte) (bytes[i] - from + to);
            }
        }
        return LuaString.valueUsing(bytes);
    }

    private static LuaValue repeat(LuaString text, int count, LuaString separator) {
        long period = (long) text.m_length + separator.m_length;
        if (count <= 0 || period == 0) {
            return LuaValue.EMPTYSTRING;
        }
        byte[] bytes = new byte[ByteBuilder.checkLength(period * count - separator.m_length)];
        text.copyInto(0, bytes, 0, text.m_length);
        if (count > 1) {
            separator.copyInto(0, bytes, text.m_length, separator.m_length);
            for (int filled = (int) period; filled < bytes.length; filled *= 2) {
                System.arraycopy(bytes, 0, bytes, filled, Math.min(filled, bytes.length - filled));
            }
        }
        return LuaString.valueUsing(bytes);
    }

    private static LuaValue reverse(LuaString text) {
        byte[] bytes = new byte[text.m_length];
        for (int i = 0; i < bytes.length; i++) {
            bytes[i] = (byte) RawValues.byteAt(text, bytes.length - 1 - i);
        }
        return LuaString.valueUsing(bytes);
    }

    private static LuaValue slice(LuaString text, int start, int end) {
        int first = Math.max(1, RawValues.position(start, text));
        int last = Math.min(text.m_length, RawValues.position(end, text));
        return first > last ? LuaValue.EMPTYSTRING : text.substring(first - 1, last);
    }
}
