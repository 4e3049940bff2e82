package grin.source;

import grin.model.GrinException;
import grin.model.Text;
import grin.net.Cache;
import grin.net.Response;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeParseException;
import java.time.temporal.ChronoUnit;

/**
 * Remembers until when GitHub's API refuses requests, so that neither this command nor a later one asks before then.
 * The time is kept in the cache. Requests with a token have a limit of their own.
 */
final class RateLimit {
    /** Where GitHub names no time for a limit to end, it wants a minute. */
    private static final long USUAL_WAIT_SECONDS = 60;

    /** GitHub's limits are by the hour, so a time much further off comes from a clock that has since been set back. */
    private static final long LONGEST_WAIT_SECONDS = 2 * 3600;

    private final SourceContext context;
    private final String key;

    RateLimit(String api, SourceContext context) {
        this.context = context;
        key = "limit " + api + (context.http.hasToken() ? " with a token" : "");
    }

    boolean isReached() {
        return secondsLeft() > 0;
    }

    private long secondsLeft() {
        Cache.Page until = context.cache().page(key);
        long seconds =
                until == null ? 0 : Long.parseLong(until.text()) - Instant.now().getEpochSecond();
        return seconds > LONGEST_WAIT_SECONDS ? 0 : seconds;
    }

    /** Records the wait that a response asks for. It is a refusal, or the last answer that the limit allowed. */
    void record(Response response) {
        long seconds = response.number("retry-after");
        if (seconds < 0) {
            boolean hasReset =
                    response.number("x-ratelimit-remaining") == 0 && response.number("x-ratelimit-reset") > 0;
            seconds = hasReset ? response.number("x-ratelimit-reset") - serverTime(response) : USUAL_WAIT_SECONDS;
        }
        long until = Instant.now().getEpochSecond() + Math.max(1, Math.min(seconds, LONGEST_WAIT_SECONDS));
        context.cache().savePage(key, new Cache.Page("", Long.toString(until)));
    }

    /** The reset is given by the server's clock, and this machine's may be wrong. */
    private static long serverTime(Response response) {
        try {
            return ZonedDateTime.parse(
                            response.headers().getOrDefault("Date", ""), DateTimeFormatter.RFC_1123_DATE_TIME)
                    .toEpochSecond();
        } catch (DateTimeParseException noDate) {
            return Instant.now().getEpochSecond();
        }
    }

    /** The error that says when the limit ends, and how to raise it. */
    GrinException error() {
        long seconds = Math.max(1, secondsLeft());
        return new GrinException(
                GrinException.Kind.RATE_LIMITED,
                "GitHub's rate limit is used up. It resets at "
                        + Instant.now()
                                .plusSeconds(seconds)
                                .atZone(ZoneId.systemDefault())
                                .toLocalTime()
                                .truncatedTo(ChronoUnit.MINUTES)
                        + ", in " + Text.count((seconds + 59) / 60, "minute") + "."
                        + (context.http.hasToken()
                                ? ""
                                : " A token raises it: set GITHUB_TOKEN, or run grin config set github.token."));
    }
}
