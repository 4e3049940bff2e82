package grin.net;

import java.time.Duration;
import java.time.Instant;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeParseException;
import org.jspecify.annotations.Nullable;

/**
 * Decides whether one request should be retried after a failure, and counts its attempts. Each {@code after} method
 * returns the pause before the next attempt, or null to give up. Pauses double each time, unless the server asks for a
 * particular one.
 */
final class RetryPolicy {
    private static final int MAX_ATTEMPTS = 4;
    /** Time-outs and refused connections are seldom temporary, and each time-out makes the user wait. */
    private static final int MAX_ATTEMPTS_WITHOUT_RESPONSE = 2;

    private static final Duration MAX_WAIT = Duration.ofSeconds(60);

    private final Duration firstPause;
    private final boolean idempotent;
    private int failures;

    RetryPolicy(Request request, Duration firstPause) {
        this.firstPause = firstPause;
        this.idempotent = !request.method().equals("POST");
    }

    @Nullable
    Duration after(NetException failure) {
        failures++;
        return switch (failure.reason()) {
            case CUT_SHORT -> backOff(MAX_ATTEMPTS);
            case TIMED_OUT, NO_CONNECTION -> backOff(MAX_ATTEMPTS_WITHOUT_RESPONSE);
            default -> null;
        };
    }

    @Nullable
    Duration after(Response response) {
        failures++;
        int status = response.status();
        Duration requestedWait = status == 403 || status == 429 || status == 503 ? retryAfter(response) : null;
        if (requestedWait != null) {
            return failures < MAX_ATTEMPTS && requestedWait.compareTo(MAX_WAIT) <= 0 ? requestedWait : null;
        }
        // A 429 with GitHub's rate limit header is not retried, as GitHub then expects a wait of at least a minute.
        boolean busy = status == 429 && response.header("x-ratelimit-remaining") == null;
        return busy || status == 408 || (status >= 500 && status != 501) ? backOff(MAX_ATTEMPTS) : null;
    }

    private @Nullable Duration backOff(int maxAttempts) {
        return idempotent && failures < maxAttempts ? firstPause.multipliedBy(1L << (failures - 1)) : null;
    }

    private static @Nullable Duration retryAfter(Response response) {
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
