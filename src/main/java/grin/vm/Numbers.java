package grin.vm;

import org.jspecify.annotations.Nullable;
import org.luaj.vm2.LuaDouble;
import org.luaj.vm2.LuaInteger;
import org.luaj.vm2.LuaNumber;
import org.luaj.vm2.LuaString;
import org.luaj.vm2.LuaValue;
import org.luaj.vm2.compiler.Numerals;

/** Conversions between numbers and strings. */
final class Numbers {
    private static final int DIGITS = 14;

    private Numbers() {}

    /** The value of what is known to be a number, without a virtual call. */
    static double value(LuaValue number) {
        return number instanceof LuaInteger integer ? integer.v : ((LuaDouble) number).todouble();
    }

    /** A number as it is, a numeric string as its number, and anything else as null. */
    static @Nullable LuaValue coerce(LuaValue value) {
        if (value instanceof LuaNumber) {
            return value;
        }
        return value instanceof LuaString text ? parse(text, 10) : null;
    }

    static @Nullable LuaValue parse(LuaString text, int base) {
        double number = Numerals.parse(text, base);
        return Double.isNaN(number) ? null : LuaDouble.valueOf(number);
    }

    /** Whole numbers in full as far as a long reaches, and the rest as {@code %.14g}. */
    static String format(double number) {
        long whole = (long) number;
        if ((double) whole == number) {
            return Long.toString(whole);
        } else if (Double.isNaN(number)) {
            return "nan";
        } else if (Double.isInfinite(number)) {
            return number > 0 ? "inf" : "-inf";
        }
        String shortest = Double.toString(number);
        if (shortest.length() <= DIGITS + 1 && shortest.indexOf('E') < 0) {
            return shortest;
        }
        return (number < 0 ? "-" : "") + FloatFormat.general(Math.abs(number), DIGITS, false);
    }
}
