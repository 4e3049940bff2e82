package grin.computer;

/** The text on one row of a {@link Transcript}, which may be far longer than the row. */
final class Line {
    private static final int WIDEST_GAP = 1024;

    final StringBuilder text = new StringBuilder();

    /** The index of the row's first column; above 0 once the line has wrapped. */
    int shift;

    /** Up to here the text was printed, so its spaces are meant. */
    int exact;

    /** Changed since it was last sent. */
    boolean held;

    boolean error;
    boolean printedOn;

    /** What the row last said in the output. Drawing the same again is not news. */
    String seen = "";

    int indexOf(int column) {
        return (int) Math.max(0, Math.min((long) text.length() + WIDEST_GAP, (long) shift + Math.max(0, column)));
    }

    void print(int at, String printed, boolean asError) {
        draw(at, printed);
        exact = at + printed.length();
        error = asError;
    }

    void draw(int at, String drawn) {
        if (!drawn.isEmpty()) {
            text.append(" ".repeat(Math.max(0, at - text.length())));
            text.replace(at, Math.min(text.length(), at + drawn.length()), drawn);
            exact = Math.min(exact, at);
        }
        error &= held;
        held = true;
    }

    void blank() {
        text.setLength(0);
        shift = 0;
        exact = 0;
        held = false;
    }

    String visible() {
        int end = text.length();
        while (end > exact && text.charAt(end - 1) == ' ') {
            end--;
        }
        return text.substring(0, end > 0 && text.charAt(end - 1) == '\r' ? end - 1 : end);
    }
}
