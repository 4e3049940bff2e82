package grin.vm;

import grin.vm.PackFormat.Kind;
import grin.vm.PackFormat.Option;
import java.util.ArrayList;
import java.util.List;
import org.luaj.vm2.LuaInteger;
import org.luaj.vm2.LuaString;
import org.luaj.vm2.LuaValue;
import org.luaj.vm2.Varargs;

/**
 * Implements Lua 5.3's {@code string.pack}, {@code string.unpack} and {@code string.packsize}, which convert between
 * values and binary data. A value that does not fit its format raises an error.
 */
final class PackFunctions {
    private PackFunctions() {}

    static LuaValue size(BuiltinParameters args) {
        PackFormat format = new PackFormat(args.string(1));
        long total = 0;
        while (format.hasNext()) {
            Option option = format.next(total);
            total += (long) option.padding() + option.size();
            if (option.kind() == Kind.COUNTED || option.kind() == Kind.TERMINATED) {
                throw Args.bad(1, "variable-length format");
            } else if (total > Integer.MAX_VALUE) {
                throw Args.bad(1, "format result too large");
            }
        }
        return LuaInteger.valueOf(total);
    }

    static LuaValue pack(BuiltinParameters args) {
        PackFormat format = new PackFormat(args.string(1));
        ByteBuilder out = new ByteBuilder();
        int index = 1;
        while (format.hasNext()) {
            Option option = format.next(out.length());
            out.repeat(0, option.padding());
            switch (option.kind()) {
                case FILLER -> out.repeat(0, option.size());
                case SIGNED, UNSIGNED -> {
                    long value = args.whole(++index);
                    if (!fits(value, option)) {
                        throw Args.bad(index, "integer overflow");
                    }
                    write(out, value, option, format);
                }
                case FLOAT -> {
                    double value = args.number(++index);
                    long bits =
                            option.size() == 4 ? Float.floatToIntBits((float) value) : Double.doubleToLongBits(value);
                    write(out, bits, option, format);
                }
                case FIXED, COUNTED, TERMINATED -> packString(out, args.string(++index), index, option, format);
            }
        }
        return out.build();
    }

    private static void packString(ByteBuilder out, LuaString text, int index, Option option, PackFormat format) {
        if (option.kind() == Kind.COUNTED) {
            if (!fits(text.m_length, option)) {
                throw Args.bad(index, "string length does not fit in given size");
            }
            write(out, text.m_length, option, format);
            out.add(text);
        } else if (option.kind() == Kind.FIXED) {
            if (text.m_length > option.size()) {
                throw Args.bad(index, "string longer than given size");
            }
            out.add(text);
            out.repeat(0, option.size() - text.m_length);
        } else {
            if (text.indexOf((byte) 0, 0) >= 0) {
                throw Args.bad(index, "string contains zeros");
            }
            out.add(text);
            out.add(0);
        }
    }

    private static boolean fits(long value, Option option) {
        return option.size() >= Long.BYTES || narrow(value, option) == value;
    }

    /** Truncates a value to the option's size, and extends its sign if the option is signed. */
    private static long narrow(long value, Option option) {
        int spare = Long.SIZE - Byte.SIZE * Math.min(option.size(), Long.BYTES);
        return option.kind() == Kind.SIGNED ? (value << spare) >> spare : (value << spare) >>> spare;
    }

    private static void write(ByteBuilder out, long value, Option option, PackFormat format) {
        for (int i = 0; i < option.size(); i++) {
            int place = format.isBigEndian() ? option.size() - 1 - i : i;
            out.add(place < Long.BYTES ? (int) (value >> (Byte.SIZE * place)) : extension(value, option));
        }
    }

    /** Returns the sign-extension byte for an integer that is wider than eight bytes. */
    private static int extension(long value, Option option) {
        return option.kind() == Kind.SIGNED && value < 0 ? 0xff : 0;
    }

    static Varargs unpack(BuiltinParameters args) {
        PackFormat format = new PackFormat(args.string(1));
        LuaString data = args.string(2);
        int at = RawValues.position(args.integer(3, 1), data) - 1;
        if (at < 0 || at > data.m_length) {
            throw Args.bad(3, "initial position out of string");
        }
        List<LuaValue> values = new ArrayList<>();
        while (format.hasNext()) {
            Option option = format.next(at);
            int start = at + option.padding();
            at = advance(data, start, option.size());
            switch (option.kind()) {
                case FILLER -> {}
                case SIGNED, UNSIGNED -> values.add(LuaInteger.valueOf(read(data, start, option, format)));
                case FLOAT -> {
                    long bits = read(data, start, option, format);
                    values.add(LuaValue.valueOf(
                            option.size() == 4 ? Float.intBitsToFloat((int) bits) : Double.longBitsToDouble(bits)));
                }
                case FIXED -> values.add(data.substring(start, at));
                case COUNTED -> {
                    int text = at;
                    at = advance(data, text, read(data, start, option, format));
                    values.add(data.substring(text, at));
                }
                case TERMINATED -> {
                    int zero = data.indexOf((byte) 0, start);
                    int end = zero < 0 ? data.m_length : zero;
                    values.add(data.substring(start, end));
                    at = end + 1;
                }
            }
            if (values.size() >= Tuple.MAX_SIZE) {
                throw new LuaFailure("too many results to unpack");
            }
        }
        values.add(LuaValue.valueOf(at + 1));
        return new Tuple(values.toArray(new LuaValue[0]), 0);
    }

    private static int advance(LuaString data, int from, long count) {
        if (count < 0 || count > data.m_length - from) {
            throw Args.bad(2, "data string too short");
        }
        return from + (int) count;
    }

    private static long read(LuaString data, int start, Option option, PackFormat format) {
        long value = 0;
        for (int place = 0; place < option.size(); place++) {
            long next = RawValues.byteAt(data, start + (format.isBigEndian() ? option.size() - 1 - place : place));
            if (place < Long.BYTES) {
                value |= next << (Byte.SIZE * place);
            } else if (next != extension(value, option)) {
                throw new LuaFailure(option.size() + "-byte integer does not fit into Lua Integer");
            }
        }
        return narrow(value, option);
    }
}
