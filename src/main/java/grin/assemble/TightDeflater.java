package grin.assemble;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Writes a raw DEFLATE stream (RFC 1951) that is smaller than {@code java.util.zip}'s best, for the packs on a
 * computer's disk. That library takes matches greedily. This class finds the cheapest path through all of them under
 * the block's own codes, and repeats that as the codes settle. It is far slower, which a build can afford.
 */
final class TightDeflater {
    private static final int WINDOW = 32768;
    private static final int SHORTEST_MATCH = 3;
    private static final int LONGEST_MATCH = 258;
    private static final int MOST_CANDIDATES = 512;
    private static final int PASSES = 6;

    /** A block may end after every so many tokens. */
    private static final int TOKENS_BETWEEN_CUTS = 400;

    private final String data;

    /** For each position, the nearest match of each length that is longer than any nearer one, as length and distance. */
    private final int[][] matches;

    private TightDeflater(String data, int start) {
        this.data = data;
        matches = new int[data.length()][];
        int[] previous = new int[data.length()];
        Map<String, Integer> latest = new HashMap<>();
        for (int at = 0; at < data.length(); at++) {
            Integer before = latest.put(data.substring(at, Math.min(at + SHORTEST_MATCH, data.length())), at);
            previous[at] = before == null ? -1 : before;
            matches[at] = at < start ? new int[0] : findMatches(at, previous);
        }
    }

    /** Compresses a text of one byte a character. Its matches may reach back into the text before it. */
    static String deflate(String text, String before) {
        String window = before.substring(Math.max(0, before.length() - WINDOW));
        TightDeflater deflater = new TightDeflater(window + text, window.length());
        int at = window.length();
        List<Integer> ends = deflater.blockEnds(at);
        DeflateBlock.BitWriter out = new DeflateBlock.BitWriter();
        for (int end : ends) {
            deflater.bestBlock(at, end, PASSES).writeTo(out, end == deflater.data.length());
            at = end;
        }
        return out.toString();
    }

    private int[] findMatches(int at, int[] previous) {
        int limit = Math.min(LONGEST_MATCH, data.length() - at);
        int[] found = new int[0];
        int best = SHORTEST_MATCH - 1;
        int from = previous[at];
        for (int tries = 0; tries < MOST_CANDIDATES && from >= 0 && at - from <= WINDOW && best < limit; tries++) {
            int length = 0;
            while (length < limit && data.charAt(from + length) == data.charAt(at + length)) {
                length++;
            }
            if (length > best) {
                best = length;
                found = Arrays.copyOf(found, found.length + 2);
                found[found.length - 2] = length;
                found[found.length - 1] = at - from;
            }
            from = previous[from];
        }
        return found;
    }

    /** Cuts the text where a new set of codes saves more than it costs. */
    private List<Integer> blockEnds(int start) {
        List<DeflateBlock.Token> tokens = bestBlock(start, data.length(), 2).tokens();
        int pieces = Math.max(1, (tokens.size() + TOKENS_BETWEEN_CUTS - 1) / TOKENS_BETWEEN_CUTS);
        int[] positions = new int[pieces + 1];
        double[] bits = new double[pieces + 1];
        int[] cutBefore = new int[pieces + 1];
        Arrays.fill(bits, 1, pieces + 1, Double.MAX_VALUE);
        positions[0] = start;
        for (int first = 0; first < pieces; first++) {
            DeflateBlock.Counts counts = new DeflateBlock.Counts();
            int position = positions[first];
            for (int last = first + 1; last <= pieces; last++) {
                int end = Math.min(tokens.size(), last * TOKENS_BETWEEN_CUTS);
                for (DeflateBlock.Token token : tokens.subList((last - 1) * TOKENS_BETWEEN_CUTS, end)) {
                    counts.add(token);
                    position += token.length();
                }
                positions[last] = position;
                double total = bits[first] + counts.estimatedBits();
                if (total < bits[last]) {
                    bits[last] = total;
                    cutBefore[last] = first;
                }
            }
        }
        List<Integer> ends = new ArrayList<>();
        for (int cut = pieces; cut > 0; cut = cutBefore[cut]) {
            ends.add(0, positions[cut]);
        }
        return ends;
    }

    private DeflateBlock bestBlock(int start, int end, int passes) {
        DeflateBlock latest = new DeflateBlock(cheapestTokens(start, end, new DeflateBlock.Counts()));
        DeflateBlock best = latest;
        for (int pass = 1; pass < passes; pass++) {
            latest = new DeflateBlock(cheapestTokens(start, end, latest.counts()));
            best = latest.bits() < best.bits() ? latest : best;
        }
        return best;
    }

    /** Finds the shortest path from start to end, where a symbol costs what it would among these counts. */
    private List<DeflateBlock.Token> cheapestTokens(int start, int end, DeflateBlock.Counts counts) {
        double[] symbolBits = DeflateBlock.Counts.bitsOfEach(counts.symbols);
        double[] distanceBits = DeflateBlock.Counts.bitsOfEach(counts.distances);
        double[] lengthBits = new double[LONGEST_MATCH + 1];
        for (int length = SHORTEST_MATCH; length <= LONGEST_MATCH; length++) {
            DeflateBlock.Code code = DeflateBlock.Code.ofLength(length);
            lengthBits[length] = symbolBits[code.symbol()] + code.extraBits();
        }
        double[] bits = new double[end + 1];
        int[] lengths = new int[end + 1];
        int[] distances = new int[end + 1];
        Arrays.fill(bits, start + 1, end + 1, Double.MAX_VALUE);
        for (int at = start; at < end; at++) {
            if (bits[at] + symbolBits[data.charAt(at)] < bits[at + 1]) {
                bits[at + 1] = bits[at] + symbolBits[data.charAt(at)];
                lengths[at + 1] = 1;
            }
            int length = SHORTEST_MATCH;
            for (int i = 0; i < matches[at].length; i += 2) {
                DeflateBlock.Code code = DeflateBlock.Code.ofDistance(matches[at][i + 1]);
                double toDistance = bits[at] + distanceBits[code.symbol()] + code.extraBits();
                for (; length <= Math.min(matches[at][i], end - at); length++) {
                    if (toDistance + lengthBits[length] < bits[at + length]) {
                        bits[at + length] = toDistance + lengthBits[length];
                        lengths[at + length] = length;
                        distances[at + length] = matches[at][i + 1];
                    }
                }
            }
        }
        List<DeflateBlock.Token> tokens = new ArrayList<>();
        for (int at = end; at > start; at -= lengths[at]) {
            tokens.add(new DeflateBlock.Token(lengths[at], lengths[at] == 1 ? data.charAt(at - 1) : distances[at]));
        }
        Collections.reverse(tokens);
        return tokens;
    }
}
