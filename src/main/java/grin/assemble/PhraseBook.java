package grin.assemble;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.stream.IntStream;

/**
 * Shortens text by writing a code for each of its commonest phrases, such as {@code "local function "}. That saves less
 * than deflating does, but Lua undoes it with a single {@code gsub}, which is quick enough for a boot.
 */
final class PhraseBook {
    private static final int LONGEST_PHRASE = 40;

    /** While a text is shortened, a phrase is held by a character from here on, which Lua text never has. */
    private static final int FIRST_PLACEHOLDER = 0x100;

    private record Candidate(String phrase, int saving) {}

    private final List<String> codes;
    private final List<String> phrases = new ArrayList<>();

    /**
     * Chooses the phrases that save most in a sample.
     *
     * @param codes what is to stand for the phrases, all of one length
     * @param separator what is to be stored between the phrases, and so is in none of them
     */
    PhraseBook(String sample, List<String> codes, char separator) {
        this.codes = codes;
        Queue<Candidate> candidates = new PriorityQueue<>(
                Comparator.comparingInt(Candidate::saving).reversed().thenComparing(Candidate::phrase));
        countPhrases(sample.replace(separator, '\0')).forEach((phrase, count) -> offer(candidates, phrase, count));
        String rest = sample;
        while (phrases.size() < codes.size() && !candidates.isEmpty()) {
            // Taking one phrase uses up occurrences of others, so the best candidate is counted again first.
            Candidate best = candidates.remove();
            int count = occurrences(best.phrase(), rest);
            if (saving(best.phrase(), count) < best.saving()) {
                offer(candidates, best.phrase(), count);
            } else {
                rest = rest.replace(best.phrase(), "\0");
                phrases.add(best.phrase());
            }
        }
    }

    /** The phrases, in the order of their codes. There are fewer than codes if no more would save anything. */
    List<String> phrases() {
        return List.copyOf(phrases);
    }

    /** The text with codes for the phrases. It must not hold any of the codes already. */
    String shorten(String text) {
        String held = text;
        for (int i = 0; i < phrases.size(); i++) {
            held = held.replace(phrases.get(i), Character.toString(FIRST_PLACEHOLDER + i));
        }
        StringBuilder out = new StringBuilder();
        for (int i = 0; i < held.length(); i++) {
            char c = held.charAt(i);
            if (c < FIRST_PLACEHOLDER) {
                out.append(c);
            } else {
                out.append(codes.get(c - FIRST_PLACEHOLDER));
            }
        }
        return out.toString();
    }

    private void offer(Queue<Candidate> candidates, String phrase, int count) {
        if (saving(phrase, count) > 0) {
            candidates.add(new Candidate(phrase, saving(phrase, count)));
        }
    }

    /** The phrase itself has to be stored once, with a separator. */
    private int saving(String phrase, int count) {
        return count * (phrase.length() - codes.get(0).length()) - phrase.length() - 1;
    }

    /** Counts each run of characters that occurs more than once. None spans a NUL. */
    private static Map<String, Integer> countPhrases(String text) {
        Map<String, Integer> counts = new HashMap<>();
        // Only where a run is repeated can a longer one be.
        int[] starts = IntStream.range(0, text.length()).toArray();
        for (int length = 1; length <= LONGEST_PHRASE; length++) {
            Map<String, List<Integer>> startsByRun = new HashMap<>();
            for (int start : starts) {
                int end = start + length;
                if (end <= text.length() && text.charAt(end - 1) != '\0') {
                    startsByRun
                            .computeIfAbsent(text.substring(start, end), unused -> new ArrayList<>())
                            .add(start);
                }
            }
            startsByRun.values().removeIf(places -> places.size() == 1);
            startsByRun.forEach((run, places) -> counts.put(run, places.size()));
            starts = startsByRun.values().stream()
                    .flatMap(List::stream)
                    .mapToInt(Integer::intValue)
                    .toArray();
        }
        return counts;
    }

    private static int occurrences(String phrase, String text) {
        int count = 0;
        for (int at = text.indexOf(phrase); at >= 0; at = text.indexOf(phrase, at + phrase.length())) {
            count++;
        }
        return count;
    }
}
