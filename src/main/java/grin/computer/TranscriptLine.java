package grin.computer;

/**
 * Holds one line of plain-text output while it is being written, and records whether it has been sent. A line belongs
 * to one row of the screen, but keeps its whole text even where that is far wider than the row.
 */
final class TranscriptLine {
    private static final int MAX_PADDING = 1024;

    final StringBuilder text = new StringBuilder();

    /** The index in the text of the row's first column. It is above 0 once the line has wrapped. */
    int wrapOffset;

    /** Where the printed text ends. Trailing spaces before this index are kept; those that were only drawn are not. */
    int printedEnd;

    /** Whether the line has changed since it was last sent. */
    boolean pending;

    boolean error;
    boolean drawnWhileMuted;

    /** The text that was last sent for this row. If the row is redrawn with the same text, it is not sent again. */
    String lastSent = "";

    int indexOf(int column) {
        return (int) Math.max(0, Math.min((long) text.length() + MAX_PADDING, (long) wrapOffset + Math.max(0, column)));
    }

    void print(int at, String printed, boolean asError) {
        draw(at, printed);
        printedEnd = at + printed.length();
        error = asError;
    }

    void draw(int at, String drawn) {
        if (!drawn.isEmpty()) {
            text.append(" ".repeat(Math.max(0, at - text.length())));
            text.replace(at, Math.min(text.length(), at + drawn.length()), drawn);
            printedEnd = Math.min(printedEnd, at);
        }
        error &= pending;
        pending = true;
    }

    void clear() {
        text.setLength(0);
        wrapOffset = 0;
        printedEnd = 0;
        pending = false;
    }

    String visible() {
        int end = text.length();
        while (end > printedEnd && text.charAt(end - 1) == ' ') {
            end--;
        }
        return text.substring(0, end > 0 && text.charAt(end - 1) == '\r' ? end - 1 : end);
    }
}
