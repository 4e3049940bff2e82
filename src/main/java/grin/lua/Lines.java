package grin.lua;

import java.io.PrintWriter;
import java.io.Writer;
import java.util.function.Consumer;

/** Passes on what a computer prints, a line at a time, as it is printed. */
final class Lines extends Writer {
    private final Consumer<String> reader;
    private final StringBuilder line = new StringBuilder();

    private Lines(Consumer<String> reader) {
        this.reader = reader;
    }

    /** Closing the writer passes on a last line that has no end. */
    static PrintWriter to(Consumer<String> reader) {
        return new PrintWriter(new Lines(reader));
    }

    @Override
    public void write(char[] text, int offset, int length) {
        for (int i = offset; i < offset + length; i++) {
            if (text[i] == '\n') {
                pass();
            } else {
                line.append(text[i]);
            }
        }
    }

    private void pass() {
        reader.accept(line.toString());
        line.setLength(0);
    }

    @Override
    public void flush() {}

    @Override
    public void close() {
        if (!line.isEmpty()) {
            pass();
        }
    }
}
