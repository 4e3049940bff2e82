package grin.computer;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import org.jspecify.annotations.Nullable;

/** Reads lines on request and never ahead, on a thread of its own, so that timers run while the input is silent. */
final class LineReader {
    private static final int LONGEST_LINE = 1 << 20;

    private final InputStream in;
    private final Runnable onNews;
    private @Nullable Thread reading;
    private @Nullable String line;
    private boolean ended;

    LineReader(InputStream in, Runnable onNews) {
        this.in = in;
        this.onNews = onNews;
    }

    /** The next line in the computer's characters. If there is none yet, it is sent for. */
    synchronized @Nullable String poll() {
        String ready = line;
        line = null;
        if (ready == null && !ended && reading == null) {
            reading = new Thread(this::read, "computer input");
            reading.setDaemon(true);
            reading.start();
        }
        return ready;
    }

    synchronized boolean atEnd() {
        return ended && line == null;
    }

    /** A stream that ignores interrupts keeps the thread until it next delivers or ends. */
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
                if (bytes.size() == LONGEST_LINE) {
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
        onNews.run();
    }
}
