package grin.model;

import java.io.IOException;
import java.io.InputStream;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.Locale;
import org.apiguardian.api.API;

/** Computes and validates SHA-256 hashes, which Grin always writes as 64 lower-case hex digits. */
@API(status = API.Status.INTERNAL)
public final class Sha256 {
    private Sha256() {}

    public static MessageDigest start() {
        try {
            return MessageDigest.getInstance("SHA-256");
        } catch (NoSuchAlgorithmException e) {
            throw new AssertionError("every JVM has SHA-256", e);
        }
    }

    public static String finish(MessageDigest digest) {
        return HexFormat.of().formatHex(digest.digest());
    }

    public static String of(byte[] bytes) {
        return HexFormat.of().formatHex(start().digest(bytes));
    }

    /** Reads a stream to its end, and closes it. */
    public static String of(InputStream stream) throws IOException {
        try (stream) {
            MessageDigest digest = start();
            byte[] buffer = new byte[16 << 10];
            for (int count; (count = stream.read(buffer)) >= 0; ) {
                digest.update(buffer, 0, count);
            }
            return finish(digest);
        }
    }

    /** Checks a hash that someone wrote, with or without {@code sha256:} in front, and gives its usual form. */
    public static String parse(String text) {
        String hex = text.strip().toLowerCase(Locale.ROOT);
        hex = hex.startsWith("sha256:") ? hex.substring("sha256:".length()) : hex;
        boolean valid = hex.length() == 64;
        for (int i = 0; valid && i < hex.length(); i++) {
            valid = HexFormat.isHexDigit(hex.charAt(i));
        }
        if (!valid) {
            throw GrinException.invalid("\"" + text + "\" is not a SHA-256 hash, which is 64 hex digits.");
        }
        return hex;
    }
}
