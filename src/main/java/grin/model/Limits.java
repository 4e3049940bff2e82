package grin.model;

import java.util.Objects;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * The limits on input from outside, which keep a hostile or broken package from exhausting memory or disk. Each
 * component is also a setting, such as {@code limits.downloadBytes}.
 */
@API(status = API.Status.STABLE)
public record Limits(
        long downloadBytes, long unpackedBytes, int entries, int manifestBytes, int jsonDepth, int packages) {
    public static final Limits DEFAULT = new Limits(256L << 20, 512L << 20, 100_000, 1 << 20, 64, 5_000);

    // Written out, since the JVM would generate classes for these two at every start.
    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Limits that
                && downloadBytes == that.downloadBytes
                && unpackedBytes == that.unpackedBytes
                && entries == that.entries
                && manifestBytes == that.manifestBytes
                && jsonDepth == that.jsonDepth
                && packages == that.packages;
    }

    @Override
    public int hashCode() {
        return Objects.hash(downloadBytes, unpackedBytes, entries, manifestBytes, jsonDepth, packages);
    }

    /**
     * Creates the error for an exceeded limit, which tells the user what setting to raise.
     *
     * @param what what was too large, such as "the download is larger than 268,435,456 bytes"
     * @param setting the name of the record component that holds the limit
     */
    public static GrinException exceeded(String what, String setting) {
        return new GrinException(
                GrinException.Kind.LIMIT, what + ". If that is expected, raise the setting limits." + setting + ".");
    }
}
