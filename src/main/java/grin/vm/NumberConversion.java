package grin.vm;

import org.jspecify.annotations.Nullable;
import org.luaj.vm2.LuaDouble;
import org.luaj.vm2.LuaInteger;
import org.luaj.vm2.LuaNumber;
import org.luaj.vm2.LuaString;
import org.luaj.vm2.LuaValue;
import org.luaj.vm2.compiler.Numerals;

/**
 * Converts strings to numbers and numbers to strings, with the same results as the game's {@code tonumber} and
 * {@code tostring}.
 */
final class NumberConversion {
    private static final int DIGITS = 14;

    private NumberConversion() {}

    /** Returns the value of a Lua value that is known to be a number, without a virtual call. */
    static double value(LuaValue number) {
        return number instanceof LuaInteger integer ? integer.v : ((LuaDouble) number).todouble();
    }

    /** Returns a number unchanged, converts a numeric string, and returns null for anything else. */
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

    /** Formats a whole number that fits a {@code long} with all its digits, and any other as {@code %.14g}. */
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
