package grin.net;

import java.time.Duration;
import java.time.Instant;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeParseException;
import org.jspecify.annotations.Nullable;

/** Decides, for one request, whether a failure is worth another try and after how long. Null means give up. */
final class Retries {
    private static final int TRIES = 4;
    /** Time-outs and refused connections seldom mend, and the first cost the user a long wait. */
    private static final int TRIES_WITHOUT_ANSWER = 2;

    private static final Duration LONGEST_WAIT = Duration.ofSeconds(60);

    private final Duration firstPause;
    private final boolean repeatable;
    private int failures;

    Retries(Request request, Duration firstPause) {
        this.firstPause = firstPause;
        this.repeatable = !request.method().equals("POST");
    }

    @Nullable
    Duration after(NetException failure) {
        failures++;
        return switch (failure.reason()) {
            case CUT_SHORT -> backOff(TRIES);
            case TIMED_OUT, NO_CONNECTION -> backOff(TRIES_WITHOUT_ANSWER);
            default -> null;
        };
    }

    @Nullable
    Duration after(Response response) {
        failures++;
        int status = response.status();
        Duration asked = status == 403 || status == 429 || status == 503 ? askedWait(response) : null;
        if (asked != null) {
            return failures < TRIES && asked.compareTo(LONGEST_WAIT) <= 0 ? asked : null;
        }
        // GitHub, known by its limit headers, wants at least a minute where it names no time.
        boolean busy = status == 429 && response.header("x-ratelimit-remaining") == null;
        return busy || status == 408 || (status >= 500 && status != 501) ? backOff(TRIES) : null;
    }

    private @Nullable Duration backOff(int tries) {
        return repeatable && failures < tries ? firstPause.multipliedBy(1L << (failures - 1)) : null;
    }

    private static @Nullable Duration askedWait(Response response) {
        String value = response.header("retry-after");
        if (value == null) {
            return null;
        }
        if (response.number("retry-after") >= 0) {
            return Duration.ofSeconds(response.number("retry-after"));
        }
        try {
            Instant when = ZonedDateTime.parse(value, DateTimeFormatter.RFC_1123_DATE_TIME)
                    .toInstant();
            Duration wait = Duration.between(Instant.now(), when);
            return wait.isNegative() ? Duration.ZERO : wait;
        } catch (DateTimeParseException e) {
            return null;
        }
    }
}
