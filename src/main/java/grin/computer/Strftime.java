package grin.computer;

import java.time.ZonedDateTime;
import java.time.temporal.IsoFields;
import java.util.Locale;

/**
 * Formats a date for {@code os.date} with the conversion specifiers of C's {@code strftime}. Names of days and months
 * are in English, whatever the host's locale.
 */
final class Strftime {
    private static final int MAX_LENGTH = 1 << 20;

    private Strftime() {}

    /** Throws {@link IllegalArgumentException} if a conversion is unknown, or the result passes about a megabyte. */
    static String format(String pattern, ZonedDateTime time) {
        StringBuilder text = new StringBuilder();
        for (int i = 0; i < pattern.length(); i++) {
            if (text.length() > MAX_LENGTH) {
                throw new IllegalArgumentException("the result is too long");
            }
            if (pattern.charAt(i) != '%') {
                text.append(pattern.charAt(i));
            } else if (++i < pattern.length()) {
                text.append(convert(pattern.charAt(i), time));
            }
        }
        return text.toString();
    }

    /** Returns the day of the week, where Sunday is 0. */
    static int weekday(ZonedDateTime time) {
        return time.getDayOfWeek().getValue() % 7;
    }

    private static String convert(char code, ZonedDateTime time) {
        return switch (code) {
            case '%' -> "%";
            case 'n' -> "\n";
            case 't' -> "\t";
            case 'A' -> name(time.getDayOfWeek());
            case 'a' -> name(time.getDayOfWeek()).substring(0, 3);
            case 'B' -> name(time.getMonth());
            case 'b', 'h' -> name(time.getMonth()).substring(0, 3);
            case 'c' -> format("%a %b %e %T %Y", time);
            case 'D', 'x' -> format("%m/%d/%y", time);
            case 'F' -> format("%Y-%m-%d", time);
            case 'R' -> format("%H:%M", time);
            case 'r' -> format("%I:%M:%S %p", time);
            case 'T', 'X' -> format("%H:%M:%S", time);
            case 'C' -> digits(time.getYear() / 100, 2);
            case 'Y' -> digits(time.getYear(), 1);
            case 'y' -> digits(Math.floorMod(time.getYear(), 100), 2);
            case 'G' -> digits(time.get(IsoFields.WEEK_BASED_YEAR), 1);
            case 'g' -> digits(Math.floorMod(time.get(IsoFields.WEEK_BASED_YEAR), 100), 2);
            case 'm' -> digits(time.getMonthValue(), 2);
            case 'd' -> digits(time.getDayOfMonth(), 2);
            case 'e' -> (time.getDayOfMonth() < 10 ? " " : "") + time.getDayOfMonth();
            case 'j' -> digits(time.getDayOfYear(), 3);
            case 'u' -> digits(time.getDayOfWeek().getValue(), 1);
            case 'w' -> digits(weekday(time), 1);
            // Unlike C, the game counts these weeks from the first of January.
            case 'U' -> digits((time.getDayOfYear() + 6) / 7, 2);
            case 'V' -> digits(time.get(IsoFields.WEEK_OF_WEEK_BASED_YEAR), 2);
            case 'W' -> digits((time.getDayOfYear() + 7 - time.getDayOfWeek().getValue()) / 7, 2);
            case 'H' -> digits(time.getHour(), 2);
            case 'I' -> digits((time.getHour() + 11) % 12 + 1, 2);
            case 'p' -> time.getHour() < 12 ? "AM" : "PM";
            case 'M' -> digits(time.getMinute(), 2);
            case 'S' -> digits(time.getSecond(), 2);
            case 'z' -> offset(time.getOffset().getTotalSeconds() / 60);
            // The game gives the name of the calendar in place of the zone's.
            case 'Z' -> time.getChronology().getId();
            default -> throw new IllegalArgumentException("invalid conversion specifier '%" + code + "'");
        };
    }

    private static String offset(int minutes) {
        return (minutes < 0 ? "-" : "+") + digits(Math.abs(minutes) / 60, 2) + digits(Math.abs(minutes) % 60, 2);
    }

    private static String name(Enum<?> constant) {
        return constant.name().charAt(0) + constant.name().substring(1).toLowerCase(Locale.ROOT);
    }

    private static String digits(int number, int width) {
        String text = Integer.toString(number);
        return "0".repeat(Math.max(0, width - text.length())) + text;
    }
}
