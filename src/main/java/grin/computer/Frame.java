package grin.computer;

import java.util.List;
import org.apiguardian.api.API;

/**
 * A snapshot of the whole screen, which later drawing does not change. The cursor's position counts from 0 and may be
 * off the screen.
 *
 * @param palette the 16 colours, as {@code 0xRRGGBB}
 */
@API(status = API.Status.STABLE)
public record Frame(List<Row> rows, List<Integer> palette, int cursorX, int cursorY, boolean cursorBlinks) {
    /** Returns the screen's text in Unicode, without trailing blank rows. */
    public String text() {
        StringBuilder text = new StringBuilder();
        for (Row row : rows) {
            text.append(row.text()).append('\n');
        }
        return text.toString().stripTrailing();
    }
}
