package grin.cli.screen;

import grin.computer.Frame;
import grin.computer.GameCharset;
import grin.computer.Row;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Turns frames of a computer's screen into ANSI escape sequences. It remembers the last frame, and redraws only the
 * rows that changed.
 */
final class FrameRenderer {
    private static final String CSI = "\033[";
    private static final String SAVE_CURSOR = "\033" + "7";
    private static final String RESTORE_CURSOR = "\033" + "8";
    private static final int WHITE = 0;
    private static final int BLACK = 15;

    private final ColourDepth colours;
    private final String[] foregrounds = new String[16];
    private final String[] backgrounds = new String[16];
    private List<Integer> palette = List.of();
    private @Nullable Frame shown;
    private int shownColumns;
    private int shownLines;

    FrameRenderer(ColourDepth colours) {
        this.colours = colours;
    }

    /** Returns the sequences that update a terminal of this size to the frame, or nothing if it would look the same. */
    String paint(Frame frame, int columns, int lines) {
        StringBuilder out = new StringBuilder();
        Frame before = shown;
        if (before != null && (columns != shownColumns || lines != shownLines || !sameShape(before, frame))) {
            out.append(CSI + "0m" + CSI + "2J");
            before = null;
        }
        boolean recoloured = usePalette(frame.palette());
        int height = Math.min(lines, frame.rows().size());
        int width = Math.min(columns, frame.rows().get(0).width());
        for (int y = 0; y < height; y++) {
            Row row = frame.rows().get(y);
            if (before == null || recoloured || !row.looksLike(before.rows().get(y))) {
                out.append(CSI).append(y + 1).append(";1H");
                appendCells(row, width, false, out);
            }
        }
        String cursor = cursor(frame, width, height);
        boolean unchanged = out.isEmpty() && before != null && cursor.equals(cursor(before, width, height));
        shown = frame;
        shownColumns = columns;
        shownLines = lines;
        return unchanged ? "" : CSI + "?25l" + out + cursor;
    }

    /** Returns the sequences that fill a line with text in reverse video, and leave the cursor where it was. */
    static String statusLine(String text, int line, int columns) {
        String fitted = (text + " ".repeat(columns)).substring(0, columns);
        return SAVE_CURSOR + CSI + line + ";1H" + CSI + "0;7m" + fitted + CSI + "0m" + RESTORE_CURSOR;
    }

    /**
     * Renders rows as ordinary output. White on black becomes the terminal's default colours, and trailing blanks are
     * left off.
     */
    String transcribe(List<Row> rows, List<Integer> rowPalette) {
        usePalette(rowPalette);
        int end = rows.size();
        while (end > 0 && usedWidth(rows.get(end - 1)) == 0) {
            end--;
        }
        StringBuilder out = new StringBuilder();
        for (Row row : rows.subList(0, end)) {
            appendCells(row, usedWidth(row), true, out);
            out.append(System.lineSeparator());
        }
        return out.toString();
    }

    private static int usedWidth(Row row) {
        int width = row.width();
        while (width > 0 && row.character(width - 1) == ' ' && row.background(width - 1) == BLACK) {
            width--;
        }
        return width;
    }

    private static boolean sameShape(Frame one, Frame other) {
        return one.rows().size() == other.rows().size()
                && one.rows().get(0).width() == other.rows().get(0).width();
    }

    private static String cursor(Frame frame, int width, int height) {
        int x = frame.cursorX();
        int y = frame.cursorY();
        boolean visible = frame.cursorBlinks() && x >= 0 && x < width && y >= 0 && y < height;
        return visible ? CSI + (y + 1) + ";" + (x + 1) + "H" + CSI + "?25h" : "";
    }

    private boolean usePalette(List<Integer> next) {
        if (next.equals(palette)) {
            return false;
        }
        palette = next;
        for (int index = 0; index < next.size(); index++) {
            foregrounds[index] = colours.select(next.get(index), false);
            backgrounds[index] = colours.select(next.get(index), true);
        }
        return true;
    }

    private void appendCells(Row row, int width, boolean useDefaultColours, StringBuilder out) {
        String style = "";
        for (int x = 0; x < width; x++) {
            if (x == 0 || row.foreground(x) != row.foreground(x - 1) || row.background(x) != row.background(x - 1)) {
                String next = style(row.foreground(x), row.background(x), useDefaultColours);
                out.append(next.equals(style) ? "" : CSI + "0" + next + "m");
                style = next;
            }
            out.appendCodePoint(GameCharset.toUnicode(row.character(x)));
        }
        out.append(style.isEmpty() ? "" : CSI + "0m");
    }

    private String style(int foreground, int background, boolean useDefaultColours) {
        if (colours == ColourDepth.NONE) {
            // Without colours, a highlighted choice in a menu still has to show.
            return background == BLACK ? "" : ";7";
        }
        if (useDefaultColours && background == BLACK) {
            return foreground == WHITE ? "" : foregrounds[foreground];
        }
        return foregrounds[foreground] + backgrounds[background];
    }
}
