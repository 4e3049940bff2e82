package grin.lua;

import java.io.PrintWriter;
import java.io.Writer;
import java.util.function.Consumer;

/** A writer that hands its text to a consumer one line at a time, as soon as each line is complete. */
final class LineWriter extends Writer {
    private final Consumer<String> consumer;
    private final StringBuilder line = new StringBuilder();

    private LineWriter(Consumer<String> consumer) {
        this.consumer = consumer;
    }

    /** Returns a writer for the consumer. Closing it also delivers a last line that has no line break. */
    static PrintWriter to(Consumer<String> consumer) {
        return new PrintWriter(new LineWriter(consumer));
    }

    @Override
    public void write(char[] text, int offset, int length) {
        for (int i = offset; i < offset + length; i++) {
            if (text[i] == '\n') {
                emitLine();
            } else {
                line.append(text[i]);
            }
        }
    }

    private void emitLine() {
        consumer.accept(line.toString());
        line.setLength(0);
    }

    @Override
    public void flush() {}

    @Override
    public void close() {
        if (!line.isEmpty()) {
            emitLine();
        }
    }
}
