package grin.cli.screen;

import java.util.Map;

/**
 * How many colours a terminal supports. Each depth turns an RGB colour into the ANSI code of the nearest one that it
 * has.
 */
enum ColourDepth {
    NONE,
    BASIC,
    INDEXED,
    TRUE;

    private static final int[] BASIC_COLOURS = {
        0x000000, 0xaa0000, 0x00aa00, 0xaa5500, 0x0000aa, 0xaa00aa, 0x00aaaa, 0xaaaaaa,
        0x555555, 0xff5555, 0x55ff55, 0xffff55, 0x5555ff, 0xff55ff, 0x55ffff, 0xffffff
    };

    static ColourDepth of(Map<String, String> environment) {
        String term = environment.getOrDefault("TERM", "");
        String depth = environment.getOrDefault("COLORTERM", "");
        if (!environment.getOrDefault("NO_COLOR", "").isEmpty()) {
            return NONE;
        }
        if (depth.equals("truecolor") || depth.equals("24bit") || environment.containsKey("WT_SESSION")) {
            return TRUE;
        }
        return term.equals("linux") || term.equals("ansi") || term.startsWith("vt") ? BASIC : INDEXED;
    }

    /** Returns the colour's parameter for an SGR ("select graphic rendition") sequence, with its leading semicolon. */
    String select(int rgb, boolean background) {
        return switch (this) {
            case NONE -> "";
            case BASIC -> {
                int index = nearest(rgb, 0, 16);
                yield ";" + ((index < 8 ? 30 : 82) + index + (background ? 10 : 0));
            }
            case INDEXED -> (background ? ";48;5;" : ";38;5;") + nearest(rgb, 16, 256);
            case TRUE -> (background ? ";48;2;" : ";38;2;") + (rgb >> 16) + ";" + (rgb >> 8 & 255) + ";" + (rgb & 255);
        };
    }

    /** The square of the distance between two colours. */
    private static int distance(int one, int other) {
        int sum = 0;
        for (int shift = 0; shift <= 16; shift += 8) {
            int gap = (one >> shift & 255) - (other >> shift & 255);
            sum += gap * gap;
        }
        return sum;
    }

    private static int nearest(int rgb, int first, int end) {
        int best = first;
        for (int index = first; index < end; index++) {
            if (distance(rgb, xtermColour(index)) < distance(rgb, xtermColour(best))) {
                best = index;
            }
        }
        return best;
    }

    /** The usual 256 colours: sixteen basic ones, a cube of six levels, and 24 greys. */
    private static int xtermColour(int index) {
        if (index < 16) {
            return BASIC_COLOURS[index];
        }
        if (index >= 232) {
            return 0x010101 * (8 + 10 * (index - 232));
        }
        int cube = index - 16;
        return level(cube / 36) << 16 | level(cube / 6 % 6) << 8 | level(cube % 6);
    }

    private static int level(int step) {
        return step == 0 ? 0 : 55 + 40 * step;
    }
}
