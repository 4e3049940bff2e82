package grin.computer;

import java.util.function.BiConsumer;
import org.apiguardian.api.API;

/**
 * Names the key codes that {@code key} events carry. A letter's code is that of its capital, and a digit or punctuation
 * mark has the code of the unshifted character on its key.
 */
@API(status = API.Status.STABLE)
public final class Keys {
    public static final int ESCAPE = 256;
    public static final int ENTER = 257;
    public static final int TAB = 258;
    public static final int BACKSPACE = 259;
    public static final int INSERT = 260;
    public static final int DELETE = 261;
    public static final int RIGHT = 262;
    public static final int LEFT = 263;
    public static final int DOWN = 264;
    public static final int UP = 265;
    public static final int PAGE_UP = 266;
    public static final int PAGE_DOWN = 267;
    public static final int HOME = 268;
    public static final int END = 269;
    public static final int F1 = 290;
    public static final int SHIFT = 340;
    public static final int CONTROL = 341;
    public static final int ALT = 342;

    /** The result of {@link #of} for a character that no key of a US keyboard types. */
    public static final int NONE = 0;

    private static final String SHIFTED = "~!@#$%^&*()_+{}|:\"<>?";
    private static final String UNSHIFTED = "`1234567890-=[]\\;',./";

    private Keys() {}

    /** Passes on the name and the arguments of each event that typing a character causes. A line feed is Enter. */
    @API(status = API.Status.INTERNAL)
    public static void type(char character, BiConsumer<String, Object[]> events) {
        int key = character == '\n' ? ENTER : character == '\t' ? TAB : of(character);
        if (key != NONE) {
            events.accept("key", new Object[] {key, false});
        }
        if (character >= ' ') {
            events.accept("char", new Object[] {String.valueOf(character)});
        }
        if (key != NONE) {
            events.accept("key_up", new Object[] {key});
        }
    }

    /** Returns the code of the key that types a character on a US keyboard. */
    public static int of(char character) {
        if (character < ' ' || character > '~') {
            return NONE;
        }
        int shifted = SHIFTED.indexOf(character);
        return shifted >= 0 ? UNSHIFTED.charAt(shifted) : Character.toUpperCase(character);
    }
}
