package grin.cli;

import grin.model.Listener;
import grin.model.Text;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;

/** Everything on standard error: notes, warnings, errors, and progress as bars on a terminal or as lines elsewhere. */
final class Reporter implements Listener {
    private static final String ESCAPE = "\u001b[";
    private static final int MOST_BARS = 6;
    private static final int BAR = 20;
    private static final int LABEL = 34;
    private static final long REDRAW_NANOS = 80_000_000;

    private final Invocation invocation;
    private final PrintWriter err;
    /** The downloads under way, each with its line. */
    private final Map<String, String> bars = new LinkedHashMap<>();

    private final Set<String> warned = new HashSet<>();
    private int drawn;
    private long lastDrawn;

    Reporter(Invocation invocation) {
        this.invocation = invocation;
        this.err = invocation.err();
    }

    @Override
    public void note(String text) {
        say("", text);
    }

    @Override
    public synchronized void warning(String text) {
        if (warned.add(text)) {
            say(label("warning", "33"), text);
        }
    }

    synchronized void error(String text) {
        bars.clear();
        say(label("error", "31"), text);
    }

    void trace(Throwable failure) {
        StringWriter trace = new StringWriter();
        failure.printStackTrace(new PrintWriter(trace));
        note(trace.toString().replace("\r", "").stripTrailing());
    }

    private String label(String word, String colour) {
        return invocation.colours() ? ESCAPE + "1;" + colour + "m" + word + ":" + ESCAPE + "0m " : word + ": ";
    }

    private synchronized void say(String label, String text) {
        clear();
        err.println(label + Text.printable(text));
        draw();
    }

    @Override
    public synchronized void downloading(String what, long bytes, long total) {
        boolean begun = bars.put(what, invocation.redraws() ? bar(what, bytes, total) : "") == null;
        if (!invocation.redraws() && begun) {
            note("Downloading " + what);
        } else if (begun || System.nanoTime() - lastDrawn > REDRAW_NANOS) {
            draw();
        }
    }

    @Override
    public synchronized void downloaded(String what) {
        bars.remove(what);
        draw();
    }

    /** Shows a bar, on a terminal only, until all is done. */
    synchronized void progress(String what, int done, int total) {
        bars.put(what, gauge(what, done, total) + done + "/" + total);
        if (done == total) {
            downloaded(what);
        } else if (System.nanoTime() - lastDrawn > REDRAW_NANOS) {
            draw();
        }
    }

    private static String bar(String what, long bytes, long total) {
        return gauge(what, bytes, total) + bytes / 1000 + (total > 0 ? "/" + total / 1000 : "") + " kB";
    }

    private static String gauge(String what, long done, long total) {
        String label = Text.printable(what).replace('\n', ' ');
        label = label.length() > LABEL ? "..." + label.substring(label.length() - LABEL + 3) : label;
        int filled = total <= 0 ? 0 : (int) Math.min(BAR, done * BAR / total);
        return label + " ".repeat(LABEL - label.length()) + " [" + "=".repeat(filled) + " ".repeat(BAR - filled) + "] ";
    }

    private void draw() {
        if (!invocation.redraws()) {
            return;
        }
        clear();
        for (String bar : bars.values()) {
            if (drawn < MOST_BARS) {
                // With wrapping off a bar is one row on any terminal, and so can be erased.
                err.print(ESCAPE + "?7l" + bar + ESCAPE + "?7h\n");
                drawn++;
            }
        }
        err.flush();
        lastDrawn = System.nanoTime();
    }

    /** Takes the bars off the screen, to make way for other output. */
    synchronized void clear() {
        if (drawn > 0) {
            err.print(ESCAPE + drawn + "A" + ESCAPE + "J");
            err.flush();
            drawn = 0;
        }
    }
}
