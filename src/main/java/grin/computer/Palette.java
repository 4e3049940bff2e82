package grin.computer;

import java.util.ArrayList;
import java.util.List;

/**
 * Holds the 16 colours of a terminal, each as red, green and blue from 0 to 1. It starts with the game's colours, and
 * may be read and changed from any thread.
 */
final class Palette {
    static final int SIZE = 16;

    private static final int[] DEFAULTS = {
        0xf0f0f0, 0xf2b233, 0xe57fd8, 0x99b2f2, 0xdede6c, 0x7fcc19, 0xf2b2cc, 0x4c4c4c,
        0x999999, 0x4c99b2, 0xb266e5, 0x3366cc, 0x7f664c, 0x57a64e, 0xcc4c4c, 0x111111
    };

    private final double[][] colours = new double[SIZE][];

    Palette() {
        reset();
    }

    static double[] defaultOf(int index) {
        return channels(DEFAULTS[index]);
    }

    /** Splits {@code 0xRRGGBB} into channels. It divides in single precision, so programs read the game's values. */
    static double[] channels(int rgb) {
        return new double[] {(rgb >> 16 & 255) / 255f, (rgb >> 8 & 255) / 255f, (rgb & 255) / 255f};
    }

    synchronized void reset() {
        for (int index = 0; index < SIZE; index++) {
            colours[index] = defaultOf(index);
        }
    }

    synchronized double[] get(int index) {
        return colours[index];
    }

    synchronized void set(int index, double[] channels) {
        colours[index] = channels;
    }

    /** Returns the colours as {@code 0xRRGGBB}, or greys of the same brightness. */
    synchronized List<Integer> packed(boolean inColour) {
        List<Integer> packed = new ArrayList<>();
        for (double[] colour : colours) {
            int rgb = 0;
            double grey = (colour[0] + colour[1] + colour[2]) / 3;
            for (double channel : colour) {
                rgb = rgb << 8 | (int) Math.round(Math.max(0, Math.min(1, inColour ? channel : grey)) * 255);
            }
            packed.add(rgb);
        }
        return packed;
    }
}
