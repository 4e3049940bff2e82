package grin.computer;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/**
 * Turns what a computer shows into lines of plain text.
 *
 * <p>Text that goes through the ROM's {@code write} is reported whole, between {@link #mute} and {@link #printed}, so
 * its wrapping is ignored. Anything else is drawing. A drawn row is held back until a printed line ends below it, it
 * scrolls away, the screen is cleared, or input is awaited; so a row that is redrawn in place comes out once.
 */
final class Transcript implements Terminal.Listener {
    private static final int LONGEST_HELD = 1 << 16;

    /** Where the text goes, in Unicode. */
    interface Output {
        void write(String text, boolean error);
    }

    private final Terminal terminal;
    private final Output output;
    private final List<Line> rows = new ArrayList<>();

    /** The line that has been sent in part, while {@link #midLine}, and that part. */
    private Line begun = new Line();

    private String begunText = "";
    private boolean begunAsError;
    private boolean midLine;
    private boolean muted;
    private boolean drewWhileMuted;
    private Line mutedAt = new Line();
    private int mutedColumn;

    Transcript(Terminal terminal, Output output) {
        this.terminal = terminal;
        this.output = output;
    }

    /** Ignores drawing for a while, and notes where it starts. */
    void mute() {
        muted = true;
        drewWhileMuted = false;
        mutedAt = row(terminal.y());
        mutedColumn = terminal.x();
    }

    void unmute() {
        muted = false;
    }

    /**
     * Ends {@link #mute} with the text that was drawn meanwhile. Text that reached no part of the screen went to a
     * redirect, and is not output.
     */
    void printed(String text, boolean toScreen, boolean error) {
        boolean moved = !mutedAt.equals(row(terminal.y())) || mutedColumn != terminal.x();
        muted = false;
        if (toScreen || drewWhileMuted || moved) {
            print(mutedAt.indexOf(mutedColumn), text, error);
        }
    }

    /** Ends {@link #mute} after a line was entered. It is shown only after a prompt, as a pipe has no echo. */
    void entered(String shown) {
        muted = false;
        if (mutedAt.held && !mutedAt.visible().isBlank()) {
            print(Math.max(mutedAt.visible().length(), mutedAt.indexOf(mutedColumn)), shown + "\n", mutedAt.error);
        }
    }

    private void print(int index, String text, boolean error) {
        Line line = mutedAt;
        int at = index;
        if (error && line.exact == 0 && text.equals("\n")) {
            // The error itself was drawn, and this only ends it.
            rows.forEach(row -> row.error = row.held);
        }
        if (line.held && line.error != error) {
            sendIfNew(line);
            line.blank();
            at = 0;
        } else if (!line.held) {
            line.blank();
            at = mutedColumn < terminal.width() ? line.indexOf(mutedColumn) : 0;
        }
        int start = 0;
        for (int end = text.indexOf('\n'); end >= 0; end = text.indexOf('\n', start)) {
            line.print(at, text.substring(start, end), error);
            sendRowsAbove(line);
            send(line, true);
            line.blank();
            start = end + 1;
            at = 0;
            line = new Line();
        }
        if (start < text.length()) {
            line.print(at, text.substring(start), error);
            carryOnAtCursor(line, at + text.length() - start);
        }
        for (int y = 0; y < rows.size(); y++) {
            Line row = rows.get(y);
            if (row.printedOn && !row.held) {
                row.blank();
                row.seen = terminal.text(y).stripTrailing();
            }
            row.printedOn = false;
        }
    }

    /** Sends all that is held. The cursor's line stays open for the answer. */
    void showPrompt() {
        Line prompt = row(terminal.y());
        for (Line line : rows) {
            if (!line.equals(prompt)) {
                sendIfNew(line);
            }
        }
        if (prompt.held && !prompt.visible().isBlank() && !prompt.visible().equals(prompt.seen)) {
            send(prompt, false);
        }
    }

    /** Forgets a prompt that nothing will answer. */
    void dropPrompt() {
        row(terminal.y()).held = false;
    }

    void finish() {
        rows.forEach(this::sendIfNew);
        endOpenLine();
    }

    @Override
    public void wrote(int x, int y, String text) {
        Line line = row(y);
        if (muted) {
            drewWhileMuted = true;
            line.printedOn = true;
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
            line.seen = line.visible();
        }
        limit(line);
    }

    @Override
    public void clearedLine(int y) {
        if (!muted) {
            row(y).blank();
        }
    }

    @Override
    public void cleared() {
        for (Line line : rows) {
            sendIfNew(line);
            line.blank();
        }
    }

    @Override
    public void scrolled(int lines, List<Row> lost) {
        drewWhileMuted = true;
        fit();
        Collections.rotate(rows, -lines);
        for (int i = 0; i < Math.abs(lines); i++) {
            Line gone = rows.set(lines > 0 ? rows.size() - lines + i : i, new Line());
            if (!(muted && gone.equals(mutedAt))) {
                sendIfNew(gone);
            }
        }
    }

    /** Puts an unfinished line on the row that it has wrapped to, so that the cursor is at the given index. */
    private void carryOnAtCursor(Line line, int index) {
        Line last = row(terminal.y());
        if (!last.equals(line)) {
            Collections.replaceAll(rows, line, new Line());
            sendIfNew(last);
            rows.set(rows.indexOf(last), line);
        }
        line.shift = index - Math.max(0, terminal.x());
        limit(line);
    }

    /** Keeps a line that never ends from filling the memory. */
    private void limit(Line line) {
        if (line.text.length() > LONGEST_HELD) {
            sendRowsAbove(line);
            send(line, false);
            line.shift -= line.text.length();
            line.text.setLength(0);
            line.exact = 0;
            begunText = "";
        }
    }

    private void sendRowsAbove(Line line) {
        rows.subList(0, Math.max(0, rows.indexOf(line))).forEach(this::sendIfNew);
    }

    private void sendIfNew(Line line) {
        if (line.held && !line.visible().isBlank() && !line.visible().equals(line.seen)) {
            send(line, true);
        }
        line.held = false;
    }

    private void send(Line line, boolean ended) {
        String text = line.visible();
        boolean continues = midLine && line.equals(begun) && text.startsWith(begunText);
        if (!continues) {
            endOpenLine();
        }
        write(line.error, text.substring(continues ? begunText.length() : 0), ended);
        line.seen = ended ? text : "";
        line.held = !ended;
        begun = line;
        begunText = text;
    }

    private void endOpenLine() {
        if (midLine) {
            write(begunAsError, "", true);
        }
    }

    private void write(boolean error, String text, boolean ended) {
        output.write(GameCharset.toUnicode(text) + (ended ? "\n" : ""), error);
        midLine = !ended;
        begunAsError = error;
    }

    private Line row(int y) {
        fit();
        return rows.get(Math.max(0, Math.min(terminal.height() - 1, y)));
    }

    private void fit() {
        while (rows.size() < terminal.height()) {
            rows.add(new Line());
        }
    }
}
