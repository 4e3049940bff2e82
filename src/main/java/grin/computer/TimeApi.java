package grin.computer;

import static org.luaj.vm2.LuaValue.NONE;

import grin.vm.Args;
import grin.vm.Latin1;
import grin.vm.LuaFailure;
import grin.vm.Table;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import org.luaj.vm2.LuaValue;
import org.luaj.vm2.Varargs;

/**
 * Implements the clocks, timers, alarms and dates of Lua's {@code os} API. In-game time starts at six in the morning of
 * day 1, and passes at the game's rate. Every time and date comes from the {@link GameClock}.
 */
final class TimeApi {
    private static final int TICKS_PER_HOUR = 1000;
    private static final int TICKS_PER_DAY = 24 * TICKS_PER_HOUR;
    private static final int GAME_MILLIS_PER_TICK = 3600;
    private static final int FIRST_MORNING = TICKS_PER_DAY + 6 * TICKS_PER_HOUR;

    private final EventQueue events;
    private final GameClock clock;
    private final long bootTick;
    private int nextTimer;
    private int nextAlarm;

    TimeApi(EventQueue events, GameClock clock) {
        this.clock = clock;
        this.events = events;
        this.bootTick = events.ticks();
    }

    void addTo(Table os) {
        os.define("clock", args -> JavaToLua.of((readTicks() - bootTick) * 0.05))
                .define("time", this::time)
                .define("day", this::day)
                .define("epoch", this::epoch)
                .define("date", this::date)
                .define("startTimer", args -> JavaToLua.of(startTimer(args.finite(1))))
                .define("setAlarm", args -> JavaToLua.of(setAlarm(args.finite(1))))
                .define("cancelTimer", args -> cancel("timer", args))
                .define("cancelAlarm", args -> cancel("alarm", args));
    }

    int startTimer(double seconds) {
        events.schedule("timer", nextTimer, Math.round(seconds * GameClock.TICKS_PER_SECOND));
        return nextTimer++;
    }

    private int setAlarm(double hour) {
        if (hour < 0 || hour >= 24) {
            throw new LuaFailure("Number out of range");
        }
        long ticks = (long) Math.ceil(hour * TICKS_PER_HOUR) - worldTicks() % TICKS_PER_DAY;
        events.schedule("alarm", nextAlarm, ticks > 0 ? ticks : ticks + TICKS_PER_DAY);
        return nextAlarm++;
    }

    private Varargs cancel(String kind, Args args) {
        events.cancel(kind, args.integer(1));
        return NONE;
    }

    private long worldTicks() {
        return FIRST_MORNING + readTicks();
    }

    private long readTicks() {
        clock.countReading();
        return clock.ticks();
    }

    private Instant readInstant() {
        clock.countReading();
        return clock.now();
    }

    private Varargs time(Args args) {
        if (args.get(1).istable()) {
            return JavaToLua.of(secondsOf(args.get(1)));
        }
        ZoneId zone = zone(args);
        return JavaToLua.of(
                zone == null
                        ? (double) (worldTicks() % TICKS_PER_DAY) / TICKS_PER_HOUR
                        : readInstant().atZone(zone).toLocalTime().toSecondOfDay() / 3600.0);
    }

    private Varargs day(Args args) {
        ZoneId zone = zone(args);
        return JavaToLua.of(
                zone == null
                        ? worldTicks() / TICKS_PER_DAY
                        : readInstant().atZone(zone).toLocalDate().toEpochDay() + 1);
    }

    private Varargs epoch(Args args) {
        return JavaToLua.of(
                zone(args) == null
                        ? worldTicks() * GAME_MILLIS_PER_TICK
                        : readInstant().toEpochMilli());
    }

    /** Returns the time zone that the first argument names, or null if it asks for in-game time. */
    private static @Nullable ZoneId zone(Args args) {
        return switch (args.string(1, "ingame").toLowerCase(Locale.ROOT)) {
            case "ingame" -> null;
            case "utc" -> ZoneOffset.UTC;
            case "local" -> ZoneId.systemDefault();
            default -> throw new LuaFailure("Unsupported operation");
        };
    }

    private static long secondsOf(LuaValue date) {
        try {
            LocalDateTime time = LocalDateTime.of(
                    field(date, "year", -1),
                    field(date, "month", -1),
                    field(date, "day", -1),
                    field(date, "hour", 12),
                    field(date, "min", 12),
                    field(date, "sec", 12));
            return time.atZone(ZoneId.systemDefault()).toEpochSecond();
        } catch (DateTimeException e) {
            throw new LuaFailure(String.valueOf(e.getMessage()));
        }
    }

    /** @param fallback negative if the field is required */
    private static int field(LuaValue date, String name, int fallback) {
        LuaValue value = date.rawget(Latin1.lua(name));
        if (value.type() == LuaValue.TNUMBER) {
            return value.toint();
        }
        if (fallback < 0) {
            throw new LuaFailure("field \"" + name + "\" missing in date table");
        }
        return fallback;
    }

    private Varargs date(Args args) {
        String format = args.string(1, "%c");
        long seconds = args.whole(2, readInstant().getEpochSecond());
        boolean utc = format.startsWith("!");
        String pattern = utc ? format.substring(1) : format;
        try {
            ZonedDateTime time = Instant.ofEpochSecond(seconds).atZone(utc ? ZoneOffset.UTC : ZoneId.systemDefault());
            return pattern.equals("*t") ? tableOf(time) : JavaToLua.of(Strftime.format(pattern, time));
        } catch (DateTimeException e) {
            throw Args.bad(2, "time out of range");
        } catch (IllegalArgumentException e) {
            throw new LuaFailure("bad argument #1: " + e.getMessage());
        }
    }

    private static Table tableOf(ZonedDateTime time) {
        return new Table()
                .with("year", JavaToLua.of(time.getYear()))
                .with("month", JavaToLua.of(time.getMonthValue()))
                .with("day", JavaToLua.of(time.getDayOfMonth()))
                .with("hour", JavaToLua.of(time.getHour()))
                .with("min", JavaToLua.of(time.getMinute()))
                .with("sec", JavaToLua.of(time.getSecond()))
                .with("wday", JavaToLua.of(Strftime.weekday(time) + 1))
                .with("yday", JavaToLua.of(time.getDayOfYear()))
                .with("isdst", JavaToLua.of(time.getZone().getRules().isDaylightSavings(time.toInstant())));
    }
}
