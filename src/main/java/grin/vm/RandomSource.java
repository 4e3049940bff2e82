package grin.vm;

/**
 * Generates the numbers of {@code math.random} with the xoshiro256** algorithm. A given seed produces the same numbers
 * as it does in the game.
 */
final class RandomSource {
    private static final int WARM_UP = 16;

    private final long[] state = new long[4];

    RandomSource() {
        seed(System.nanoTime(), System.currentTimeMillis());
    }

    void seed(long low, long high) {
        state[0] = low;
        state[1] = 0xff;
        state[2] = high;
        state[3] = 0;
        for (int i = 0; i < WARM_UP; i++) {
            next();
        }
    }

    /** Returns a number that is at least 0 and less than 1. */
    double fraction() {
        return (double) (next() >>> 11) * 0x1p-53;
    }

    /** Returns a uniformly distributed integer from {@code low} to {@code high}, both included. */
    long between(long low, long high) {
        long span = high - low;
        long mask = span == 0 ? 0 : -1L >>> Long.numberOfLeadingZeros(span);
        long offset;
        do {
            offset = next() & mask;
        } while (Long.compareUnsigned(offset, span) > 0);
        return low + offset;
    }

    private long next() {
        long result = Long.rotateLeft(state[1] * 5, 7) * 9;
        long shifted = state[1] << 17;
        state[2] ^= state[0];
        state[3] ^= state[1];
        state[1] ^= state[2];
        state[0] ^= state[3];
        state[2] ^= shifted;
        state[3] = Long.rotateLeft(state[3], 45);
        return result;
    }
}
