package grin.computer;

import org.apiguardian.api.API;

/**
 * Converts between the computer's 256 characters and Unicode. Every character maps to a printable one, so text from a
 * computer can never carry an escape sequence to the user's terminal.
 */
@API(status = API.Status.INTERNAL)
public final class GameCharset {
    private static final String SYMBOLS = " ☺☻♥♦♣♠•◘  ♂♀ ♪♫►◄↕‼¶§▬↨↑↓→←∟↔▲▼";
    private static final int FIRST_BLOCK = 128;
    private static final int BLOCKS = 32;
    private static final int LEFT_HALF = 0b010101;
    private static final int FIRST_SEXTANT = 0x1FB00;

    private GameCharset() {}

    /** Returns the code point that looks like one of the computer's characters. */
    public static int toUnicode(int character) {
        if (character < SYMBOLS.length()) {
            return SYMBOLS.charAt(character);
        }
        int cells = character - FIRST_BLOCK;
        if (cells >= 0 && cells < BLOCKS) {
            return block(cells);
        }
        return switch (character) {
            case 127 -> '▒';
            case 160 -> ' ';
            case 173 -> '-';
            default -> character;
        };
    }

    /** Converts the computer's text, one character per byte, to Unicode. Tabs and line feeds are kept. */
    public static String toUnicode(CharSequence text) {
        StringBuilder shown = new StringBuilder(text.length());
        for (int i = 0; i < text.length(); i++) {
            char c = text.charAt(i);
            shown.appendCodePoint(c == '\t' || c == '\n' ? c : toUnicode(c > 255 ? '?' : c));
        }
        return shown.toString();
    }

    /** Returns the computer's character for a code point, or a question mark if it has none. */
    public static char fromUnicode(int codePoint) {
        if (codePoint < 256) {
            return (char) codePoint;
        }
        for (char c = 1; c < FIRST_BLOCK + BLOCKS; c++) {
            if (toUnicode(c) == codePoint) {
                return c;
            }
        }
        return '?';
    }

    public static String fromUnicode(String text) {
        StringBuilder typed = new StringBuilder(text.length());
        for (int i = 0; i < text.length(); i = text.offsetByCodePoints(i, 1)) {
            typed.append(fromUnicode(text.codePointAt(i)));
        }
        return typed.toString();
    }

    /**
     * Maps a two-by-three block character. Unicode's sextants are in the game's order, but omit the empty block and the
     * half blocks, which have code points elsewhere.
     */
    private static int block(int cells) {
        if (cells == 0) {
            return ' ';
        }
        return cells == LEFT_HALF ? '▌' : FIRST_SEXTANT + cells - (cells < LEFT_HALF ? 1 : 2);
    }
}
