package grin.cli.screen;

import grin.computer.GameCharset;
import grin.computer.Keys;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/**
 * Decodes what a terminal sends into the computer's key, character, paste and mouse events. A terminal reports neither
 * key releases nor a modifier on its own. So each key is pressed and released at once, and Escape stands for a tap on
 * Ctrl.
 */
final class InputDecoder {
    static final int END = -1;

    private static final int ESCAPE = 27;
    private static final long SEQUENCE_GAP_MILLIS = 50;
    private static final long PASTE_GAP_MILLIS = 1000;
    private static final int MAX_PASTE_LENGTH = 512;
    private static final String PASTE_END = "\033[201~";

    /** Supplies the characters that the terminal sends. */
    interface Source {
        /**
         * Returns the next character, {@link #END} at the end of the input, or another negative number on a timeout. A
         * timeout of 0 waits forever.
         */
        int read(long timeoutMillis) throws IOException;
    }

    /** Receives the decoded events on behalf of the computer. */
    interface Sink {
        void event(String name, Object... arguments);

        /** Called for Ctrl+T, or with {@code interrupt} set for Ctrl+C. */
        void terminate(boolean interrupt);

        /** Asks to see the next screen, or with -1 the one before. Returns false if there is no other. */
        default boolean switchScreen(int step) {
            return false;
        }
    }

    private final Source source;
    private final Sink sink;

    InputDecoder(Source source, Sink sink) {
        this.source = source;
        this.sink = sink;
    }

    /** Reads until the input ends. */
    void run() throws IOException {
        for (int c = source.read(0); c != END; c = source.read(0)) {
            if (c == ESCAPE) {
                readEscape();
            } else if (c >= 0) {
                character(c);
            }
        }
    }

    private void character(int c) throws IOException {
        switch (c) {
            case '\r', '\n' -> tap(Keys.ENTER);
            case '\t' -> tap(Keys.TAB);
            case '\b', 127 -> tap(Keys.BACKSPACE);
            case 0 -> tap(Keys.CONTROL);
            case 'C' - '@', 'T' - '@' -> sink.terminate(c == 'C' - '@');
            case ']' - '@', '\\' - '@' -> {
                if (!sink.switchScreen(c == ']' - '@' ? 1 : -1)) {
                    tap(Keys.CONTROL, Keys.of((char) (c + '@')));
                }
            }
            default -> {
                if (c < ' ') {
                    tap(Keys.CONTROL, Keys.of((char) (c + '@')));
                } else {
                    boolean isSurrogatePair = Character.isHighSurrogate((char) c);
                    type(
                            isSurrogatePair
                                    ? Character.toCodePoint((char) c, (char) source.read(SEQUENCE_GAP_MILLIS))
                                    : c);
                }
            }
        }
    }

    private void type(int codePoint) {
        char typed = GameCharset.fromUnicode(codePoint);
        int key = Keys.of(typed);
        if (key != Keys.NONE) {
            sink.event("key", key, false);
        }
        sink.event("char", String.valueOf(typed));
        if (key != Keys.NONE) {
            sink.event("key_up", key);
        }
    }

    /** Presses keys in order, and releases them in reverse. */
    private void tap(Integer... keys) {
        for (int key : keys) {
            sink.event("key", key, false);
        }
        for (int i = keys.length - 1; i >= 0; i--) {
            sink.event("key_up", keys[i]);
        }
    }

    private void readEscape() throws IOException {
        int c = source.read(SEQUENCE_GAP_MILLIS);
        for (; c == ESCAPE; c = source.read(SEQUENCE_GAP_MILLIS)) {
            tap(Keys.CONTROL);
        }
        if (c == '[' || c == 'O') {
            readControlSequence();
        } else if (c >= 0 && Keys.of((char) c) != Keys.NONE) {
            tap(Keys.ALT, Keys.of((char) c));
        } else {
            tap(Keys.CONTROL);
            if (c >= 0) {
                character(c);
            }
        }
    }

    private void readControlSequence() throws IOException {
        int[] numbers = new int[3];
        int count = 0;
        boolean mouse = false;
        int c = source.read(SEQUENCE_GAP_MILLIS);
        for (; c >= ' ' && c < '@'; c = source.read(SEQUENCE_GAP_MILLIS)) {
            mouse |= c == '<';
            if (c == ';') {
                count++;
            } else if (c >= '0' && c <= '9' && count < numbers.length) {
                numbers[count] = Math.min(numbers[count] * 10 + c - '0', 99_999);
            }
        }
        if (mouse) {
            mouse(numbers[0], numbers[1], numbers[2], c == 'm');
        } else if (c == '~' && numbers[0] == 200) {
            paste();
        } else if (c == 'Z') {
            tap(Keys.SHIFT, Keys.TAB);
        } else {
            tapWithModifiers(c == '~' ? keyForNumber(numbers[0]) : keyForLetter(c), Math.max(0, numbers[1] - 1));
        }
    }

    private void tapWithModifiers(int key, int modifiers) {
        List<Integer> keys = new ArrayList<>();
        int[] byBit = {Keys.SHIFT, Keys.ALT, Keys.CONTROL};
        for (int bit = 0; bit < byBit.length; bit++) {
            if ((modifiers >> bit & 1) != 0) {
                keys.add(byBit[bit]);
            }
        }
        keys.add(key);
        if (key != Keys.NONE) {
            tap(keys.toArray(new Integer[0]));
        }
    }

    private static int keyForLetter(int letter) {
        return switch (letter) {
            case 'A' -> Keys.UP;
            case 'B' -> Keys.DOWN;
            case 'C' -> Keys.RIGHT;
            case 'D' -> Keys.LEFT;
            case 'F' -> Keys.END;
            case 'H' -> Keys.HOME;
            case 'P', 'Q', 'R', 'S' -> Keys.F1 + letter - 'P';
            default -> Keys.NONE;
        };
    }

    private static int keyForNumber(int number) {
        int function = List.of(11, 12, 13, 14, 15, 17, 18, 19, 20, 21, 23, 24).indexOf(number);
        return switch (number) {
            case 1, 7 -> Keys.HOME;
            case 2 -> Keys.INSERT;
            case 3 -> Keys.DELETE;
            case 4, 8 -> Keys.END;
            case 5 -> Keys.PAGE_UP;
            case 6 -> Keys.PAGE_DOWN;
            default -> function < 0 ? Keys.NONE : Keys.F1 + function;
        };
    }

    private void mouse(int code, int x, int y, boolean released) {
        int button = code & 3;
        if ((code & 64) != 0) {
            if (button < 2) {
                sink.event("mouse_scroll", button == 0 ? -1 : 1, x, y);
            }
        } else if (button < 3) {
            String name = released ? "mouse_up" : (code & 32) != 0 ? "mouse_drag" : "mouse_click";
            // The terminal counts left, middle, right; the game counts left, right, middle.
            sink.event(name, button == 0 ? 1 : 4 - button, x, y);
        }
    }

    /**
     * Sends pasted text. The game would keep only the start of the first line; here the rest follows in further events.
     */
    private void paste() throws IOException {
        StringBuilder text = new StringBuilder();
        for (int c = source.read(PASTE_GAP_MILLIS); c >= 0; c = source.read(PASTE_GAP_MILLIS)) {
            text.append((char) c);
            int end = text.length() - PASTE_END.length();
            if (end >= 0 && text.indexOf(PASTE_END, end) == end) {
                text.setLength(end);
                break;
            }
        }
        String[] lines = text.toString().split("\r\n|\r|\n", -1);
        for (int i = 0; i < lines.length; i++) {
            if (i > 0) {
                tap(Keys.ENTER);
            }
            String line = GameCharset.fromUnicode(lines[i].replace("\t", "  "));
            for (int start = 0; start < line.length(); start += MAX_PASTE_LENGTH) {
                sink.event("paste", line.substring(start, Math.min(line.length(), start + MAX_PASTE_LENGTH)));
            }
        }
    }
}
