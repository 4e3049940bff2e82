package grin.model;

import org.apiguardian.api.API;

/** How much of anything Grin accepts from outside. Each limit is a setting under {@code limits.}. */
@API(status = API.Status.STABLE)
public record Limits(
        long downloadBytes, long unpackedBytes, int entries, int manifestBytes, int jsonDepth, int packages) {
    public static final Limits DEFAULT = new Limits(256L << 20, 512L << 20, 100_000, 1 << 20, 64, 5_000);

    /**
     * The refusal for a passed limit.
     *
     * @param what what was too large, such as "the download is larger than 268,435,456 bytes"
     * @param setting the name of the record component that holds the limit
     */
    public static GrinException exceeded(String what, String setting) {
        return new GrinException(
                GrinException.Kind.LIMIT, what + ". If that is expected, raise the setting limits." + setting + ".");
    }
}
