package grin.computer;

import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Holds the computer's screen: a grid of coloured characters, the cursor and the palette. Positions count from 0, and
 * text outside the grid is clipped. Its methods are synchronized, so another thread may take a snapshot at any time.
 */
final class Terminal {
    static final int WHITE = 0;
    static final int BLACK = 15;

    /** Receives each drawing operation, including the text that is clipped and the rows that scroll away. */
    interface Listener {
        default void wrote(int x, int y, String text) {}

        default void clearedLine(int y) {}

        default void cleared() {}

        /** The screen moved up, or down if {@code lines} is negative. The lost rows are those that left the top. */
        default void scrolled(int lines, List<Row> lost) {}
    }

    final Palette palette = new Palette();

    /** If this is false, programs may still choose any colour, but snapshots show it as a grey. */
    final boolean inColour;

    private Listener listener = new Listener() {};
    private Row[] rows = new Row[0];
    private int x;
    private int y;
    private boolean blinks;
    private int foreground = WHITE;
    private int background = BLACK;

    Terminal(int width, int height, boolean inColour) {
        this.inColour = inColour;
        resize(width, height);
    }

    synchronized void listen(Listener next) {
        listener = next;
    }

    synchronized void reset() {
        x = 0;
        y = 0;
        blinks = false;
        foreground = WHITE;
        background = BLACK;
        palette.reset();
        clear();
    }

    /** Resizes the screen. If the cursor's row would be cut off, the screen first scrolls to keep it visible. */
    synchronized void resize(int width, int height) {
        if (y >= height && y < rows.length) {
            scroll(y - height + 1);
            y = height - 1;
        }
        Row[] resized = new Row[height];
        for (int row = 0; row < height; row++) {
            resized[row] = row < rows.length ? rows[row].copy(width) : new Row(width, WHITE, BLACK);
        }
        rows = resized;
    }

    synchronized Frame frame() {
        List<Row> copies = new ArrayList<>(rows.length);
        for (Row row : rows) {
            copies.add(row.copy(row.width()));
        }
        return new Frame(copies, palette.packed(inColour), x, y, blinks);
    }

    /** Writes at the cursor and moves it on. Colours are hexadecimal digits; without them, the current ones apply. */
    synchronized void write(String text, @Nullable String foregrounds, @Nullable String backgrounds) {
        if (y >= 0 && y < rows.length) {
            Row row = rows[y];
            long end = Math.min(text.length(), (long) row.width() - x);
            for (long at = Math.max(0, -(long) x); at < end; at++) {
                int i = (int) at;
                row.characters[x + i] = (byte) text.charAt(i);
                row.foregrounds[x + i] = colour(foregrounds, i, foreground, WHITE);
                row.backgrounds[x + i] = colour(backgrounds, i, background, BLACK);
            }
            listener.wrote(x, y, text);
        }
        x += text.length();
    }

    private static byte colour(@Nullable String digits, int at, int current, int ifInvalid) {
        int index = digits == null ? current : Character.digit(digits.charAt(at), 16);
        return (byte) (index < 0 ? ifInvalid : index);
    }

    synchronized void clear() {
        for (Row row : rows) {
            row.clear(foreground, background);
        }
        listener.cleared();
    }

    synchronized void clearLine() {
        if (y >= 0 && y < rows.length) {
            rows[y].clear(foreground, background);
            listener.clearedLine(y);
        }
    }

    synchronized void scroll(int requested) {
        int lines = Math.max(-rows.length, Math.min(rows.length, requested));
        Row[] before = rows;
        rows = new Row[before.length];
        for (int row = 0; row < rows.length; row++) {
            int from = row + lines;
            rows[row] =
                    from >= 0 && from < rows.length ? before[from] : new Row(before[0].width(), foreground, background);
        }
        listener.scrolled(lines, List.of(before).subList(0, Math.max(0, lines)));
    }

    synchronized Row row(int index) {
        return rows[index];
    }

    /** Returns a row's text, one character per byte. */
    synchronized String text(int row) {
        return new String(rows[row].characters, StandardCharsets.ISO_8859_1);
    }

    synchronized int width() {
        return rows[0].width();
    }

    synchronized int height() {
        return rows.length;
    }

    synchronized int x() {
        return x;
    }

    synchronized int y() {
        return y;
    }

    synchronized void moveTo(int column, int row) {
        x = column;
        y = row;
    }

    synchronized boolean blinks() {
        return blinks;
    }

    synchronized void blink(boolean on) {
        blinks = on;
    }

    synchronized int foreground() {
        return foreground;
    }

    synchronized void foreground(int index) {
        foreground = index;
    }

    synchronized int background() {
        return background;
    }

    synchronized void background(int index) {
        background = index;
    }
}
