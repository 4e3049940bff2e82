package grin.computer;

import java.util.Arrays;
import org.apiguardian.api.API;

/**
 * Holds one row of the screen: a character, a text colour and a background colour for each column. Columns count from
 * 0, and a colour is an index into the palette.
 */
@API(status = API.Status.STABLE)
public final class Row {
    final byte[] characters;
    final byte[] foregrounds;
    final byte[] backgrounds;

    Row(int width, int foreground, int background) {
        characters = new byte[width];
        foregrounds = new byte[width];
        backgrounds = new byte[width];
        clear(foreground, background);
    }

    public int width() {
        return characters.length;
    }

    /** Returns the character in a column, as a code of the {@link GameCharset}. */
    public int character(int column) {
        return characters[column] & 0xff;
    }

    public int foreground(int column) {
        return foregrounds[column];
    }

    public int background(int column) {
        return backgrounds[column];
    }

    /** Returns the row's text in Unicode, without trailing spaces. */
    public String text() {
        StringBuilder text = new StringBuilder();
        for (int column = 0; column < width(); column++) {
            text.appendCodePoint(GameCharset.toUnicode(character(column)));
        }
        return text.toString().stripTrailing();
    }

    /** Whether the two rows have exactly the same characters and colours. */
    public boolean looksLike(Row other) {
        return Arrays.equals(characters, other.characters)
                && Arrays.equals(foregrounds, other.foregrounds)
                && Arrays.equals(backgrounds, other.backgrounds);
    }

    void clear(int foreground, int background) {
        Arrays.fill(characters, (byte) ' ');
        Arrays.fill(foregrounds, (byte) foreground);
        Arrays.fill(backgrounds, (byte) background);
    }

    /** Returns a copy that is cut or padded to a width. */
    Row copy(int width) {
        Row copy = new Row(width, Terminal.WHITE, Terminal.BLACK);
        int kept = Math.min(width, width());
        System.arraycopy(characters, 0, copy.characters, 0, kept);
        System.arraycopy(foregrounds, 0, copy.foregrounds, 0, kept);
        System.arraycopy(backgrounds, 0, copy.backgrounds, 0, kept);
        return copy;
    }
}
