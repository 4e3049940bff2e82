package grin.computer;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/**
 * Turns what a computer draws on its screen into lines of plain text, for output to a pipe.
 *
 * <p>Text that goes through the ROM's {@code write} is <em>printed</em>: it is reported whole, between {@link #mute}
 * and {@link #printed}, so its word wrapping is ignored. All other text is <em>drawn</em>. A drawn row stays pending
 * until a printed line ends below it, it scrolls away, the screen is cleared, or the program waits for input. A row
 * that is redrawn in place, such as a progress bar, is therefore sent once.
 */
final class Transcript implements Terminal.Listener {
    private static final int MAX_PENDING_LENGTH = 1 << 16;

    /** Receives the transcript's text, in Unicode. */
    interface Output {
        void write(String text, boolean error);
    }

    private final Terminal terminal;
    private final Output output;
    private final List<TranscriptLine> rows = new ArrayList<>();

    /** While {@link #midLine} is set, this line has been sent without its ending, as far as {@link #openLineText}. */
    private TranscriptLine openLine = new TranscriptLine();

    private String openLineText = "";
    private boolean openLineIsError;
    private boolean midLine;
    private boolean muted;
    private boolean drewWhileMuted;
    private TranscriptLine mutedLine = new TranscriptLine();
    private int mutedColumn;

    /** Where the cursor was when {@code read} began. Keys that arrive one by one move it on from there. */
    private int readColumn;

    Transcript(Terminal terminal, Output output) {
        this.terminal = terminal;
        this.output = output;
    }

    /** Starts to ignore drawing, and records the cursor's position as the start of the text to be printed. */
    void mute() {
        muted = true;
        drewWhileMuted = false;
        mutedLine = row(terminal.y());
        mutedColumn = terminal.x();
    }

    /** Like {@link #mute}, at the start of a line of input. */
    void startRead() {
        mute();
        readColumn = mutedColumn;
    }

    void unmute() {
        muted = false;
    }

    /**
     * Ends {@link #mute} with the text that was drawn meanwhile. Text that reached no part of the screen went to a
     * redirect, and is not output.
     */
    void printed(String text, boolean toScreen, boolean error) {
        boolean moved = !mutedLine.equals(row(terminal.y())) || mutedColumn != terminal.x();
        muted = false;
        if (toScreen || drewWhileMuted || moved) {
            print(mutedLine.indexOf(mutedColumn), text, error);
        }
    }

    /** Ends {@link #mute} after a line of input was read. The line is echoed only if a prompt stands before it. */
    void entered(String shown) {
        muted = false;
        if (mutedLine.pending && !mutedLine.visible().isBlank()) {
            print(Math.max(mutedLine.visible().length(), mutedLine.indexOf(readColumn)), shown + "\n", mutedLine.error);
        }
    }

    private void print(int index, String text, boolean error) {
        TranscriptLine line = mutedLine;
        int at = index;
        if (error && line.printedEnd == 0 && text.equals("\n")) {
            // The error's text was drawn rather than printed, so mark the pending rows as error output.
            rows.forEach(row -> row.error = row.pending);
        }
        if (line.pending && line.error != error) {
            sendIfNew(line);
            line.clear();
            at = 0;
        } else if (!line.pending) {
            line.clear();
            at = mutedColumn < terminal.width() ? line.indexOf(mutedColumn) : 0;
        }
        int start = 0;
        for (int end = text.indexOf('\n'); end >= 0; end = text.indexOf('\n', start)) {
            line.print(at, text.substring(start, end), error);
            sendRowsAbove(line);
            send(line, true);
            line.clear();
            start = end + 1;
            at = 0;
            line = new TranscriptLine();
        }
        if (start < text.length()) {
            line.print(at, text.substring(start), error);
            moveToCursorRow(line, at + text.length() - start);
        }
        for (int y = 0; y < rows.size(); y++) {
            TranscriptLine row = rows.get(y);
            if (row.drawnWhileMuted && !row.pending) {
                row.clear();
                row.lastSent = terminal.text(y).stripTrailing();
            }
            row.drawnWhileMuted = false;
        }
    }

    /** Sends every pending line. The cursor's line is sent without a line feed, so that the input can follow it. */
    void showPrompt() {
        TranscriptLine prompt = row(terminal.y());
        for (TranscriptLine line : rows) {
            if (!line.equals(prompt)) {
                sendIfNew(line);
            }
        }
        if (prompt.pending && !prompt.visible().isBlank() && !prompt.visible().equals(prompt.lastSent)) {
            send(prompt, false);
        }
    }

    /** Discards the pending prompt, because no more input will come. */
    void dropPrompt() {
        row(terminal.y()).pending = false;
    }

    void finish() {
        rows.forEach(this::sendIfNew);
        endOpenLine();
    }

    @Override
    public void wrote(int x, int y, String text) {
        TranscriptLine line = row(y);
        if (muted) {
            drewWhileMuted = true;
            line.drawnWhileMuted = true;
            return;
        }
        // A window scrolls by drawing each row over the one above it.
        boolean movedUp = y + 1 < terminal.height()
                && text.endsWith(" ")
                && !text.isBlank()
                && terminal.text(y).equals(terminal.text(y + 1));
        if (movedUp) {
            rows.subList(0, y + 2).forEach(this::sendIfNew);
        }
        int hidden = (int) Math.min(text.length(), Math.max(0, -(long) x));
        line.draw(line.indexOf(x), text.substring(hidden));
        if (movedUp) {
            line.lastSent = line.visible();
        }
        flushIfTooLong(line);
    }

    @Override
    public void clearedLine(int y) {
        if (!muted) {
            row(y).clear();
        }
    }

    @Override
    public void cleared() {
        for (TranscriptLine line : rows) {
            sendIfNew(line);
            line.clear();
        }
    }

    @Override
    public void scrolled(int lines, List<Row> lost) {
        drewWhileMuted = true;
        ensureRows();
        Collections.rotate(rows, -lines);
        for (int i = 0; i < Math.abs(lines); i++) {
            TranscriptLine removed = rows.set(lines > 0 ? rows.size() - lines + i : i, new TranscriptLine());
            if (!(muted && removed.equals(mutedLine))) {
                sendIfNew(removed);
            }
        }
    }

    /** Puts an unfinished line on the row that it has wrapped to, so that the cursor is at the given index. */
    private void moveToCursorRow(TranscriptLine line, int index) {
        TranscriptLine last = row(terminal.y());
        if (!last.equals(line)) {
            Collections.replaceAll(rows, line, new TranscriptLine());
            sendIfNew(last);
            rows.set(rows.indexOf(last), line);
        }
        line.wrapOffset = index - Math.max(0, terminal.x());
        flushIfTooLong(line);
    }

    /** Keeps a line that never ends from filling the memory. */
    private void flushIfTooLong(TranscriptLine line) {
        if (line.text.length() > MAX_PENDING_LENGTH) {
            sendRowsAbove(line);
            send(line, false);
            line.wrapOffset -= line.text.length();
            line.text.setLength(0);
            line.printedEnd = 0;
            openLineText = "";
        }
    }

    private void sendRowsAbove(TranscriptLine line) {
        rows.subList(0, Math.max(0, rows.indexOf(line))).forEach(this::sendIfNew);
    }

    private void sendIfNew(TranscriptLine line) {
        if (line.pending && !line.visible().isBlank() && !line.visible().equals(line.lastSent)) {
            send(line, true);
        }
        line.pending = false;
    }

    private void send(TranscriptLine line, boolean ended) {
        String text = line.visible();
        boolean continues = midLine && line.equals(openLine) && text.startsWith(openLineText);
        if (!continues) {
            endOpenLine();
        }
        write(line.error, text.substring(continues ? openLineText.length() : 0), ended);
        line.lastSent = ended ? text : "";
        line.pending = !ended;
        openLine = line;
        openLineText = text;
    }

    private void endOpenLine() {
        if (midLine) {
            write(openLineIsError, "", true);
        }
    }

    private void write(boolean error, String text, boolean ended) {
        output.write(GameCharset.toUnicode(text) + (ended ? "\n" : ""), error);
        midLine = !ended;
        openLineIsError = error;
    }

    private TranscriptLine row(int y) {
        ensureRows();
        return rows.get(Math.max(0, Math.min(terminal.height() - 1, y)));
    }

    private void ensureRows() {
        while (rows.size() < terminal.height()) {
            rows.add(new TranscriptLine());
        }
    }
}
