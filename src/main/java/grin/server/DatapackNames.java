package grin.server;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.util.HexFormat;

/**
 * Escapes file names for a datapack, where Minecraft allows only a-z, 0-9, dot, underscore and hyphen. The datapack's
 * {@code names.lua} reverses this on the computer, so the two must agree.
 */
final class DatapackNames {
    private static final String ESCAPE_PREFIX = "__";

    private DatapackNames() {}

    /**
     * Returns the name unchanged if Minecraft allows it. Otherwise it gets two leading underscores, and each underscore
     * or forbidden byte becomes {@code _HEX}.
     */
    static String escape(String name) {
        if (name.matches("[a-z0-9._-]+") && !name.startsWith(ESCAPE_PREFIX)) {
            return name;
        }
        StringBuilder escaped = new StringBuilder(ESCAPE_PREFIX);
        for (byte each : name.getBytes(ISO_8859_1)) {
            boolean plain = (each >= 'a' && each <= 'z') || (each >= '0' && each <= '9') || each == '.' || each == '-';
            escaped.append(
                    plain ? Character.toString(each) : "_" + HexFormat.of().toHexDigits(each));
        }
        return escaped.toString();
    }
}
