package grin.cli.screen;

import static java.nio.charset.StandardCharsets.UTF_8;

import grin.computer.GameCharset;
import grin.disk.ResourceDisk;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Grin's own font for the computer's 256 characters, in cells of 6 by 9 pixels. Most shapes are drawn in {@code font.txt}.
 * A letter with an accent is put together from its parts, and the drawing characters are computed.
 */
final class PixelFont {
    static final int WIDTH = 6;
    static final int HEIGHT = 9;

    private static final int SHADE = 127;
    private static final int FIRST_BLOCK = 128;
    private static final int BLOCKS = 32;
    private static final String BLANK_ROW = ".....";
    private static final char CEDILLA = '\u0327';

    /** For each character, one bit for each pixel, row by row from the top left. */
    private static final long[] GLYPHS = glyphs(readShapes());

    private PixelFont() {}

    static boolean isInk(int character, int x, int y) {
        return (GLYPHS[character] & pixel(x, y)) != 0;
    }

    private static long pixel(int x, int y) {
        return 1L << (y * WIDTH + x);
    }

    private static Map<Integer, List<String>> readShapes() {
        Map<Integer, List<String>> shapes = new HashMap<>();
        try {
            for (String line : new String(new ResourceDisk("grin/cli").read("font.txt"), UTF_8)
                    .lines()
                    .toList()) {
                List<String> words = List.of(line.split(" ", -1));
                if (!line.isEmpty() && !line.startsWith("--")) {
                    String name = words.get(0);
                    int codePoint = name.startsWith("U+") ? Integer.parseInt(name.substring(2), 16) : name.charAt(0);
                    shapes.put(codePoint, words.subList(1, words.size()));
                }
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return shapes;
    }

    private static long[] glyphs(Map<Integer, List<String>> shapes) {
        long[] glyphs = new long[256];
        for (int character = 0; character < glyphs.length; character++) {
            int codePoint = GameCharset.toUnicode(character);
            List<String> shape = shapes.get(codePoint);
            if (character >= SHADE && character < FIRST_BLOCK + BLOCKS) {
                glyphs[character] = pattern(character);
            } else if (shape != null) {
                glyphs[character] = bits(shape, 1);
            } else if (codePoint != ' ') {
                glyphs[character] = accented(codePoint, shapes);
            }
        }
        return glyphs;
    }

    /** Fills the whole cell. The low five bits of a drawing character light its parts, of which there are two by three. */
    private static long pattern(int character) {
        long bits = 0;
        for (int y = 0; y < HEIGHT; y++) {
            for (int x = 0; x < WIDTH; x++) {
                int part = y / (HEIGHT / 3) * 2 + x / (WIDTH / 2);
                boolean isInk = character == SHADE ? (x + y) % 2 == 0 : ((character - FIRST_BLOCK) >> part & 1) != 0;
                bits |= isInk ? pixel(x, y) : 0;
            }
        }
        return bits;
    }

    private static long accented(int codePoint, Map<Integer, List<String>> shapes) {
        String parts = Normalizer.normalize(Character.toString(codePoint), Normalizer.Form.NFD);
        List<String> letter = new ArrayList<>(shapes.getOrDefault((int) parts.charAt(0), List.of()));
        List<String> accent = shapes.getOrDefault((int) parts.charAt(1), List.of());
        if (parts.charAt(1) == CEDILLA) {
            return bits(letter, 1) | bits(accent, HEIGHT - 1);
        }
        // The accent needs the letter's top two rows. A capital is squeezed, and an i loses its dot.
        if (Character.isUpperCase(codePoint)) {
            letter.remove(5);
            letter.remove(1);
            letter.addAll(0, List.of(BLANK_ROW, BLANK_ROW));
        }
        letter.set(0, BLANK_ROW);
        return bits(letter, 1) | bits(accent, 0);
    }

    private static long bits(List<String> rows, int top) {
        long bits = 0;
        for (int y = 0; y < rows.size(); y++) {
            for (int x = 0; x < rows.get(y).length(); x++) {
                bits |= rows.get(y).charAt(x) == '#' ? pixel(x, top + y) : 0;
            }
        }
        return bits;
    }
}
