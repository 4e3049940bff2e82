package grin.vm;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;

/**
 * Formats a finite, non-negative number as C's {@code %f}, {@code %e}, {@code %g} and {@code %a} do. Exact decimal ties
 * round up, as in the game. The parameter {@code point} is C's {@code #} flag: it keeps the decimal point, and for
 * {@code %g} the trailing zeros too.
 */
final class FloatFormat {
    private static final int HEX_DIGITS = 13;

    private FloatFormat() {}

    static String fixed(double number, int precision, boolean point) {
        String text =
                new BigDecimal(number).setScale(precision, RoundingMode.HALF_UP).toPlainString();
        return point && precision == 0 ? text + "." : text;
    }

    static String scientific(double number, int precision, boolean point) {
        BigDecimal rounded = round(number, precision + 1);
        return mantissa(rounded, precision, point) + suffix(exponent(rounded));
    }

    static String general(double number, int precision, boolean point) {
        int digits = Math.max(precision, 1);
        BigDecimal rounded = round(number, digits);
        int exponent = exponent(rounded);
        if (exponent < -4 || exponent >= digits) {
            String mantissa = mantissa(rounded, digits - 1, point);
            return (point ? mantissa : withoutZeros(mantissa)) + suffix(exponent);
        }
        String text =
                rounded.setScale(digits - 1 - exponent, RoundingMode.HALF_UP).toPlainString();
        if (point) {
            return text.contains(".") ? text : text + ".";
        }
        return withoutZeros(text);
    }

    /** Formats as {@code %a} without the leading {@code 0x}. A negative precision gives every significant digit. */
    static String hexadecimal(double number, int precision, boolean point) {
        int exponent = number == 0 ? 0 : Math.max(Math.getExponent(number), Double.MIN_EXPONENT);
        int digits = precision < 0 ? HEX_DIGITS : Math.min(precision, HEX_DIGITS);
        String hex = Long.toHexString((long) Math.rint(Math.scalb(number, 4 * digits - exponent)));
        String padded = "0".repeat(Math.max(0, digits + 1 - hex.length())) + hex;
        String text = padded.charAt(0) + "." + padded.substring(1) + "0".repeat(Math.max(0, precision - digits));
        String trimmed = precision <= 0 ? withoutZeros(text) : text;
        return trimmed + (point && !trimmed.contains(".") ? "." : "") + (exponent < 0 ? "p" : "p+") + exponent;
    }

    private static BigDecimal round(double number, int digits) {
        return new BigDecimal(number, new MathContext(digits, RoundingMode.HALF_UP));
    }

    private static int exponent(BigDecimal number) {
        return number.precision() - number.scale() - 1;
    }

    private static String mantissa(BigDecimal number, int decimals, boolean point) {
        String digits = number.unscaledValue().toString();
        String fraction = digits.substring(1) + "0".repeat(decimals + 1 - digits.length());
        return digits.charAt(0) + (decimals > 0 || point ? "." : "") + fraction;
    }

    private static String suffix(int exponent) {
        return (exponent < 0 ? "e-" : "e+") + (Math.abs(exponent) < 10 ? "0" : "") + Math.abs(exponent);
    }

    private static String withoutZeros(String text) {
        if (!text.contains(".")) {
            return text;
        }
        int end = text.length();
        while (text.charAt(end - 1) == '0') {
            end--;
        }
        return text.substring(0, text.charAt(end - 1) == '.' ? end - 1 : end);
    }
}
