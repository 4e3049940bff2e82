package grin.computer;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import org.jspecify.annotations.Nullable;

/**
 * Reads lines from an input stream without blocking the computer, so that timers still fire while no input comes. Each
 * line is read on a background thread, and only when it is asked for, so no input is consumed ahead of need.
 */
final class LineReader {
    private static final int MAX_LINE_BYTES = 1 << 20;

    private final InputStream in;
    private final Runnable onLineOrEnd;
    private @Nullable Thread reading;
    private @Nullable String line;
    private boolean ended;
    private long readingSince;

    LineReader(InputStream in, Runnable onLineOrEnd) {
        this.in = in;
        this.onLineOrEnd = onLineOrEnd;
    }

    /** Returns the next line in the computer's character set. If none is ready, starts a read and returns null. */
    synchronized @Nullable String poll() {
        String ready = line;
        line = null;
        if (ready == null && !ended && reading == null) {
            reading = new Thread(this::read, "computer input");
            readingSince = System.nanoTime();
            reading.setDaemon(true);
            reading.start();
        }
        return ready;
    }

    /** Whether a read is in progress that began less than this many nanoseconds ago. */
    synchronized boolean startedWithin(long nanos) {
        return reading != null && System.nanoTime() - readingSince < nanos;
    }

    synchronized boolean atEnd() {
        return ended && line == null;
    }

    /** Interrupts a read in progress. If the stream ignores that, the thread lives until the read returns. */
    synchronized void close() {
        if (reading != null) {
            reading.interrupt();
        }
    }

    private void read() {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        int next;
        try {
            for (next = in.read(); next >= 0 && next != '\n'; next = in.read()) {
                bytes.write(next);
                if (bytes.size() == MAX_LINE_BYTES) {
                    break;
                }
            }
        } catch (IOException e) {
            next = -1;
        }
        String text = GameCharset.fromUnicode(bytes.toString(StandardCharsets.UTF_8));
        synchronized (this) {
            ended = next < 0;
            if (!ended || !text.isEmpty()) {
                line = text.endsWith("\r") ? text.substring(0, text.length() - 1) : text;
            }
            reading = null;
        }
        onLineOrEnd.run();
    }
}
