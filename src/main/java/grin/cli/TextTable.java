package grin.cli;

import grin.model.Text;
import java.util.ArrayList;
import java.util.List;

/** Lays out rows of text in aligned columns, two spaces apart. Every row must have as many cells as the first. */
final class TextTable {
    private TextTable() {}

    static List<String> format(List<List<String>> rows) {
        List<String> lines = new ArrayList<>();
        int[] widths = new int[rows.isEmpty() ? 0 : rows.get(0).size()];
        for (List<String> row : rows) {
            for (int i = 0; i < widths.length; i++) {
                widths[i] = Math.max(widths[i], row.get(i).length());
            }
        }
        for (List<String> row : rows) {
            StringBuilder line = new StringBuilder();
            for (int i = 0; i < widths.length; i++) {
                String cell = Text.oneLine(row.get(i));
                line.append(cell).append(" ".repeat(widths[i] - cell.length() + 2));
            }
            lines.add(line.toString().stripTrailing());
        }
        return lines;
    }
}
