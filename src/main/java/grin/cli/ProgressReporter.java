package grin.cli;

import grin.model.Listener;
import grin.model.Text;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;

/**
 * Writes everything that goes to standard error: notes, warnings, errors and progress. Progress is drawn as bars on a
 * terminal and as plain lines elsewhere. A warning is printed only once, and any thread may call in.
 */
final class ProgressReporter implements Listener {
    private static final String ESCAPE = "\u001b[";
    private static final int MAX_BARS = 6;
    private static final int BAR_WIDTH = 20;
    private static final int LABEL_WIDTH = 34;
    private static final long REDRAW_NANOS = 80_000_000;

    private final Invocation invocation;
    private final PrintWriter err;
    /** The line to draw for each download in progress, by its label. */
    private final Map<String, String> bars = new LinkedHashMap<>();

    private final Set<String> warned = new HashSet<>();
    private int visibleBars;
    private long lastDrawn;

    ProgressReporter(Invocation invocation) {
        this.invocation = invocation;
        this.err = invocation.err();
    }

    @Override
    public void note(String text) {
        printLine("", text);
    }

    @Override
    public synchronized void warning(String text) {
        if (warned.add(text)) {
            printLine(label("warning", "33"), text);
        }
    }

    synchronized void error(String text) {
        bars.clear();
        printLine(label("error", "31"), text);
    }

    void trace(Throwable failure) {
        StringWriter trace = new StringWriter();
        failure.printStackTrace(new PrintWriter(trace));
        note(trace.toString().replace("\r", "").stripTrailing());
    }

    private String label(String word, String colour) {
        return invocation.colours() ? ESCAPE + "1;" + colour + "m" + word + ":" + ESCAPE + "0m " : word + ": ";
    }

    private synchronized void printLine(String label, String text) {
        clear();
        err.println(label + Text.printable(text));
        draw();
    }

    @Override
    public synchronized void downloading(String what, long bytes, long total) {
        boolean isNew = bars.put(what, invocation.canRedraw() ? bar(what, bytes, total) : "") == null;
        if (!invocation.canRedraw() && isNew) {
            note("Downloading " + what);
        } else if (isNew || System.nanoTime() - lastDrawn > REDRAW_NANOS) {
            draw();
        }
    }

    @Override
    public synchronized void downloaded(String what) {
        bars.remove(what);
        draw();
    }

    /** Shows a progress bar until {@code done} reaches {@code total}. It shows nothing without a terminal. */
    synchronized void progress(String what, int done, int total) {
        bars.put(what, labelledBar(what, done, total) + done + "/" + total);
        if (done == total) {
            downloaded(what);
        } else if (System.nanoTime() - lastDrawn > REDRAW_NANOS) {
            draw();
        }
    }

    private static String bar(String what, long bytes, long total) {
        return labelledBar(what, bytes, total) + bytes / 1000 + (total > 0 ? "/" + total / 1000 : "") + " kB";
    }

    private static String labelledBar(String what, long done, long total) {
        String label = Text.printable(what).replace('\n', ' ');
        label = label.length() > LABEL_WIDTH ? "..." + label.substring(label.length() - LABEL_WIDTH + 3) : label;
        int filled = total <= 0 ? 0 : (int) Math.min(BAR_WIDTH, done * BAR_WIDTH / total);
        return label + " ".repeat(LABEL_WIDTH - label.length()) + " [" + "=".repeat(filled)
                + " ".repeat(BAR_WIDTH - filled) + "] ";
    }

    private void draw() {
        if (!invocation.canRedraw()) {
            return;
        }
        clear();
        for (String bar : bars.values()) {
            if (visibleBars < MAX_BARS) {
                // With wrapping off, a bar takes exactly one row on any terminal, so the rows to erase can be counted.
                err.print(ESCAPE + "?7l" + bar + ESCAPE + "?7h\n");
                visibleBars++;
            }
        }
        err.flush();
        lastDrawn = System.nanoTime();
    }

    /** Takes the bars off the screen, to make way for other output. */
    synchronized void clear() {
        if (visibleBars > 0) {
            err.print(ESCAPE + visibleBars + "A" + ESCAPE + "J");
            err.flush();
            visibleBars = 0;
        }
    }
}
