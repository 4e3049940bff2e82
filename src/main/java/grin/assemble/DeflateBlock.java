package grin.assemble;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;

/** One block of a DEFLATE stream, which carries its own Huffman codes. RFC 1951 defines the numbers that it uses. */
final class DeflateBlock {
    private static final int END_OF_BLOCK = 256;
    private static final int OWN_CODES = 2;
    private static final int LONGEST_CODE = 15;
    private static final int LONGEST_HEADER_CODE = 7;
    private static final int[] HEADER_ORDER = {16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15};

    /** A match, whose value is its distance, or with a length of 1, a byte. */
    record Token(int length, int value) {}

    /** A symbol, and the plain bits that follow its Huffman code. */
    record Code(int symbol, int extraBits, int extra) {
        static Code ofLength(int length) {
            return length == 258 ? new Code(285, 0, 0) : scaled(length - 3, 2, END_OF_BLOCK + 1);
        }

        static Code ofDistance(int distance) {
            return scaled(distance - 1, 1, 0);
        }

        /** The symbol holds a number's magnitude and its next few bits, as a floating-point number would. */
        private static Code scaled(int number, int precision, int firstSymbol) {
            int extraBits = Math.max(0, 31 - Integer.numberOfLeadingZeros(number) - precision);
            int symbol = firstSymbol + (extraBits << precision) + (number >> extraBits);
            return new Code(symbol, extraBits, number & ((1 << extraBits) - 1));
        }
    }

    /** How often each symbol occurs. */
    static final class Counts {
        private static final double HEADER_BITS_PER_SYMBOL = 3.5;

        final int[] symbols = new int[286];
        final int[] distances = new int[30];

        void add(Token token) {
            if (token.length() == 1) {
                symbols[token.value()]++;
            } else {
                symbols[Code.ofLength(token.length()).symbol()]++;
                distances[Code.ofDistance(token.value()).symbol()]++;
            }
        }

        /** What each symbol would cost under ideal codes. With no counts, all cost the same. */
        static double[] bitsOfEach(int[] counts) {
            double total = Math.max(Arrays.stream(counts).sum(), counts.length);
            return Arrays.stream(counts)
                    .mapToDouble(count -> StrictMath.log(total / Math.max(count, 1)) / StrictMath.log(2))
                    .toArray();
        }

        /** About the size of a block with these counts, without the extra bits, which no choice of codes changes. */
        double estimatedBits() {
            double bits = 0;
            for (int[] counts : List.of(symbols, distances)) {
                double[] each = bitsOfEach(counts);
                for (int symbol = 0; symbol < counts.length; symbol++) {
                    bits += counts[symbol] == 0 ? 0 : counts[symbol] * each[symbol] + HEADER_BITS_PER_SYMBOL;
                }
            }
            return bits;
        }
    }

    /** Collects bits, lowest first, into a text of one byte a character. */
    static final class BitWriter {
        private final StringBuilder bytes = new StringBuilder();
        private int size;

        void write(int value, int bits) {
            for (int bit = 0; bit < bits; bit++, size++) {
                bytes.setLength(size / 8 + 1);
                bytes.setCharAt(size / 8, (char) (bytes.charAt(size / 8) | (((value >> bit) & 1) << (size % 8))));
            }
        }

        @Override
        public String toString() {
            return bytes.toString();
        }
    }

    /** The shortest canonical Huffman codes within a limit on their length. */
    private static final class Huffman {
        private record Bundle(long weight, List<Integer> symbols) {}

        final int[] lengths;
        private final int[] codes;

        /** Uses the package-merge algorithm. */
        Huffman(int[] counts, int longest) {
            List<Bundle> leaves = new ArrayList<>();
            long used = Arrays.stream(counts).filter(count -> count > 0).count();
            for (int symbol = 0; symbol < counts.length; symbol++) {
                // A complete code needs two symbols.
                if (counts[symbol] > 0 || (used < 2 && symbol < 2)) {
                    leaves.add(new Bundle(counts[symbol], List.of(symbol)));
                }
            }
            List<Bundle> level = List.of();
            for (int depth = 0; depth < longest; depth++) {
                List<Bundle> next = new ArrayList<>(leaves);
                for (int i = 0; i + 1 < level.size(); i += 2) {
                    List<Integer> both = new ArrayList<>(level.get(i).symbols());
                    both.addAll(level.get(i + 1).symbols());
                    next.add(new Bundle(level.get(i).weight() + level.get(i + 1).weight(), both));
                }
                next.sort(Comparator.comparingLong(Bundle::weight));
                level = next;
            }
            lengths = new int[counts.length];
            for (Bundle bundle : level.subList(0, 2 * leaves.size() - 2)) {
                bundle.symbols().forEach(symbol -> lengths[symbol]++);
            }
            codes = new int[counts.length];
            for (int length = 1, code = 0; length <= longest; length++, code <<= 1) {
                for (int symbol = 0; symbol < counts.length; symbol++) {
                    if (lengths[symbol] == length) {
                        codes[symbol] = Integer.reverse(code++) >>> (Integer.SIZE - length);
                    }
                }
            }
        }

        void write(Code code, BitWriter out) {
            out.write(codes[code.symbol()], lengths[code.symbol()]);
            out.write(code.extra(), code.extraBits());
        }
    }

    private final List<Token> tokens;
    private final Counts counts = new Counts();
    private int bits;

    DeflateBlock(List<Token> tokens) {
        this.tokens = tokens;
        tokens.forEach(counts::add);
        counts.symbols[END_OF_BLOCK]++;
    }

    List<Token> tokens() {
        return tokens;
    }

    Counts counts() {
        return counts;
    }

    int bits() {
        if (bits == 0) {
            BitWriter out = new BitWriter();
            writeTo(out, false);
            bits = out.size;
        }
        return bits;
    }

    void writeTo(BitWriter out, boolean isLast) {
        Huffman symbols = new Huffman(counts.symbols, LONGEST_CODE);
        Huffman distances = new Huffman(counts.distances, LONGEST_CODE);
        out.write(isLast ? 1 : 0, 1);
        out.write(OWN_CODES, 2);
        writeCodeLengths(withoutLastZeros(symbols.lengths, 257), withoutLastZeros(distances.lengths, 1), out);
        for (Token token : tokens) {
            if (token.length() == 1) {
                symbols.write(new Code(token.value(), 0, 0), out);
            } else {
                symbols.write(Code.ofLength(token.length()), out);
                distances.write(Code.ofDistance(token.value()), out);
            }
        }
        symbols.write(new Code(END_OF_BLOCK, 0, 0), out);
    }

    private static void writeCodeLengths(int[] symbols, int[] distances, BitWriter out) {
        int[] all = Arrays.copyOf(symbols, symbols.length + distances.length);
        System.arraycopy(distances, 0, all, symbols.length, distances.length);
        List<Code> runs = runLengthCodes(all);
        int[] counts = new int[HEADER_ORDER.length];
        runs.forEach(code -> counts[code.symbol()]++);
        Huffman header = new Huffman(counts, LONGEST_HEADER_CODE);
        int[] inOrder = withoutLastZeros(
                Arrays.stream(HEADER_ORDER)
                        .map(symbol -> header.lengths[symbol])
                        .toArray(),
                4);
        out.write(symbols.length - 257, 5);
        out.write(distances.length - 1, 5);
        out.write(inOrder.length - 4, 4);
        Arrays.stream(inOrder).forEach(length -> out.write(length, 3));
        runs.forEach(code -> header.write(code, out));
    }

    /** Symbol 16 repeats the length before it, and 17 and 18 stand for runs of zeros. */
    private static List<Code> runLengthCodes(int[] lengths) {
        List<Code> codes = new ArrayList<>();
        for (int at = 0; at < lengths.length; ) {
            int run = 1;
            while (at + run < lengths.length && lengths[at + run] == lengths[at] && run < 138) {
                run++;
            }
            if (run >= 3 && lengths[at] == 0) {
                codes.add(run < 11 ? new Code(17, 3, run - 3) : new Code(18, 7, run - 11));
            } else if (run >= 3 && at > 0 && lengths[at - 1] == lengths[at]) {
                run = Math.min(run, 6);
                codes.add(new Code(16, 2, run - 3));
            } else {
                run = 1;
                codes.add(new Code(lengths[at], 0, 0));
            }
            at += run;
        }
        return codes;
    }

    private static int[] withoutLastZeros(int[] numbers, int fewest) {
        int size = numbers.length;
        while (size > fewest && numbers[size - 1] == 0) {
            size--;
        }
        return Arrays.copyOf(numbers, size);
    }
}
