package grin.vm;

import java.util.Locale;
import org.luaj.vm2.LuaNumber;
import org.luaj.vm2.LuaString;
import org.luaj.vm2.LuaValue;

/**
 * Implements {@code string.format}, with the game's rounding and error messages. An instance holds the parsing state of
 * one call, and is not reused.
 */
final class StringFormatter {
    private static final String FLAGS = "-+ #0";

    private final LuaState state;
    private final BuiltinParameters args;
    private final LuaString template;
    private final ByteBuilder out = new ByteBuilder();
    private int at;
    private int argument = 1;

    // These describe the directive being read. The flags have one bit for each of FLAGS, and a precision of -1 means
    // that none was given.
    private int flags;
    private int width;
    private int precision;

    StringFormatter(LuaState state, BuiltinParameters args) {
        this.state = state;
        this.args = args;
        this.template = args.string(1);
    }

    LuaString format() {
        while (at < template.m_length) {
            int character = RawValues.byteAt(template, at++);
            if (character != '%') {
                out.add(character);
            } else if (peek() == '%') {
                out.add('%');
                at++;
            } else {
                state.watchdog.poll();
                directive();
            }
        }
        return out.build();
    }

    private void directive() {
        int start = at;
        for (flags = 0; FLAGS.indexOf(peek()) >= 0; at++) {
            flags |= 1 << FLAGS.indexOf(peek());
        }
        if (at - start > FLAGS.length()) {
            throw new LuaFailure("invalid format (repeated flags)");
        }
        width = twoDigits();
        precision = -1;
        if (peek() == '.') {
            at++;
            precision = twoDigits();
        }
        argument++;
        int conversion = peek();
        at = Math.min(at + 1, template.m_length);
        if (conversion == 'q' && at - start > 1) {
            throw new LuaFailure("specifier '%q' cannot have modifiers");
        } else if (at - start > 1 && !fits(conversion)) {
            throw new LuaFailure(
                    "invalid conversion specification: '%" + Latin1.java(template.substring(start, at)) + "'");
        }
        switch (conversion) {
            case 'c' -> padded(LuaString.valueUsing(new byte[] {(byte) args.integer(argument)}));
            case 'd', 'i' -> signed();
            case 'o', 'u', 'x', 'X' -> unsigned(conversion);
            case 'a', 'A', 'e', 'E', 'f', 'g', 'G' -> floating(conversion);
            case 'q' -> literal(args.get(argument));
            case 's' -> string(state.operators.toDisplayString(args.get(argument)));
            default ->
                throw new LuaFailure(
                        "invalid conversion '%" + Latin1.java(template.substring(start, at)) + "' to 'format'");
        }
    }

    /** Whether this conversion allows the flags and precision that were given. */
    private boolean fits(int conversion) {
        boolean signed = has('+') || has(' ');
        return switch (conversion) {
            case 'c' -> !signed && !has('#') && !has('0') && precision < 0;
            case 's' -> !signed && !has('#') && !has('0');
            case 'd', 'i' -> !has('#');
            case 'u' -> !signed && !has('#');
            case 'o', 'x', 'X' -> !signed;
            default -> true;
        };
    }

    private int twoDigits() {
        int value = 0;
        for (int digits = 0; CharacterClass.isDigit(peek()); digits++, at++) {
            if (digits == 2) {
                throw new LuaFailure("invalid format (width or precision too long)");
            }
            value = 10 * value + peek() - '0';
        }
        return value;
    }

    private int peek() {
        return at < template.m_length ? RawValues.byteAt(template, at) : -1;
    }

    private boolean has(char flag) {
        return flags != 0 && (flags & (1 << FLAGS.indexOf(flag))) != 0;
    }

    private long whole() {
        double number = args.number(argument);
        if (!(Math.abs(number) <= 0x1p63)) {
            throw Args.bad(argument, "not a number in proper range");
        }
        return (long) number;
    }

    private void signed() {
        long value = whole();
        number(sign(value < 0), withPrecision(Long.toString(value).substring(value < 0 ? 1 : 0)), precision < 0);
    }

    private void unsigned(int conversion) {
        long value = whole();
        String digits =
                withPrecision(Long.toUnsignedString(value, conversion == 'o' ? 8 : conversion == 'u' ? 10 : 16));
        String prefix = "";
        if (has('#') && conversion == 'o') {
            prefix = digits.startsWith("0") ? "" : "0";
        } else if (has('#') && conversion != 'u' && value != 0) {
            prefix = "0" + (char) conversion;
        }
        number(prefix, conversion == 'X' ? digits.toUpperCase(Locale.ROOT) : digits, precision < 0);
    }

    private String withPrecision(String digits) {
        if (precision == 0 && digits.equals("0")) {
            return "";
        }
        return precision > digits.length() ? "0".repeat(precision - digits.length()) + digits : digits;
    }

    private void floating(int conversion) {
        double value = args.number(argument);
        double size = Math.abs(value);
        int digits = precision < 0 ? 6 : precision;
        int style = Character.toLowerCase(conversion);
        String text = !Double.isFinite(value)
                ? NumberConversion.format(size)
                : switch (style) {
                    case 'a' -> FloatFormat.hexadecimal(size, precision, has('#'));
                    case 'e' -> FloatFormat.scientific(size, digits, has('#'));
                    case 'f' -> FloatFormat.fixed(size, digits, has('#'));
                    default -> FloatFormat.general(size, digits, has('#'));
                };
        String prefix = sign(value < 0) + (style == 'a' && Double.isFinite(value) ? "0x" : "");
        if (style != conversion) {
            prefix = prefix.toUpperCase(Locale.ROOT);
            text = text.toUpperCase(Locale.ROOT);
        }
        number(prefix, text, Double.isFinite(value));
    }

    private String sign(boolean negative) {
        return negative ? "-" : has('+') ? "+" : has(' ') ? " " : "";
    }

    private void number(String prefix, String digits, boolean mayPadWithZeros) {
        int padding = width - prefix.length() - digits.length();
        boolean zeros = mayPadWithZeros && has('0') && !has('-');
        out.repeat(' ', zeros || has('-') ? 0 : padding);
        out.add(prefix);
        out.repeat('0', zeros ? padding : 0);
        out.add(digits);
        out.repeat(' ', has('-') ? padding : 0);
    }

    private void string(LuaValue shown) {
        if (!RawValues.isText(shown)) {
            throw new LuaFailure("'__tostring' must return a string");
        }
        LuaString text = RawValues.text(shown);
        padded(precision >= 0 && precision < text.m_length ? text.substring(0, precision) : text);
    }

    private void padded(LuaString text) {
        out.repeat(' ', has('-') ? 0 : width - text.m_length);
        out.add(text);
        out.repeat(' ', has('-') ? width - text.m_length : 0);
    }

    /** Appends a value as a Lua literal, for {@code %q}. */
    private void literal(LuaValue value) {
        if (value instanceof LuaString text) {
            quoted(text);
        } else if (value instanceof LuaNumber) {
            out.add(numeral(value.todouble()));
        } else if (value.isnil() || value.isboolean()) {
            out.add(value.tojstring());
        } else {
            throw Args.bad(argument, "value has no literal form");
        }
    }

    private static String numeral(double value) {
        if (Double.isNaN(value)) {
            return "(0/0)";
        } else if (Double.isInfinite(value)) {
            return value < 0 ? "-1e9999" : "1e9999";
        } else if ((double) (long) value == value) {
            return NumberConversion.format(value);
        }
        return (value < 0 ? "-0x" : "0x") + FloatFormat.hexadecimal(Math.abs(value), -1, false);
    }

    private void quoted(LuaString text) {
        out.add('"');
        for (int i = 0; i < text.m_length; i++) {
            int character = RawValues.byteAt(text, i);
            switch (character) {
                case '"', '\\', '\n' -> {
                    out.add('\\');
                    out.add(character);
                }
                case '\r' -> out.add("\\r");
                case 0 -> out.add("\\000");
                default -> out.add(character);
            }
        }
        out.add('"');
    }
}
