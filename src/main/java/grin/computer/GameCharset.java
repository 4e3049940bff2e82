package grin.computer;

import org.apiguardian.api.API;

/**
 * The computer's 256 characters in Unicode. Every one maps to something printable, so no text from a computer can
 * carry an escape sequence.
 */
@API(status = API.Status.INTERNAL)
public final class GameCharset {
    private static final String SYMBOLS = " ☺☻♥♦♣♠•◘  ♂♀ ♪♫►◄↕‼¶§▬↨↑↓→←∟↔▲▼";
    private static final int FIRST_BLOCK = 128;
    private static final int BLOCKS = 32;
    private static final int LEFT_HALF = 0b010101;
    private static final int FIRST_SEXTANT = 0x1FB00;

    private GameCharset() {}

    /** The code point that shows a character. */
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

    /** Text of the computer, one character per byte, as Unicode. Tabs and line feeds stay what they are. */
    public static String toUnicode(CharSequence text) {
        StringBuilder shown = new StringBuilder(text.length());
        for (int i = 0; i < text.length(); i++) {
            char c = text.charAt(i);
            shown.appendCodePoint(c == '\t' || c == '\n' ? c : toUnicode(c > 255 ? '?' : c));
        }
        return shown.toString();
    }

    /** The character for a code point, or a question mark if the computer has none. */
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

    /** Unicode orders its two-by-three blocks as the game does, but leaves out those that it already had. */
    private static int block(int cells) {
        if (cells == 0) {
            return ' ';
        }
        return cells == LEFT_HALF ? '▌' : FIRST_SEXTANT + cells - (cells < LEFT_HALF ? 1 : 2);
    }
}
