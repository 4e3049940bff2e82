package grin.server;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.util.HexFormat;

/** File names as a datapack may spell them. {@code grin/datapack/names.lua} does the same on the computer. */
final class RomNames {
    private static final String MARK = "__";

    private RomNames() {}

    /** The name itself if Minecraft allows it; else two underscores, and the name with each other byte as _HEX. */
    static String stored(String name) {
        if (name.matches("[a-z0-9._-]+") && !name.startsWith(MARK)) {
            return name;
        }
        StringBuilder stored = new StringBuilder(MARK);
        for (byte each : name.getBytes(ISO_8859_1)) {
            boolean plain = (each >= 'a' && each <= 'z') || (each >= '0' && each <= '9') || each == '.' || each == '-';
            stored.append(
                    plain ? Character.toString(each) : "_" + HexFormat.of().toHexDigits(each));
        }
        return stored.toString();
    }
}
