package grin.fuzz;

import java.io.IOException;
import java.util.List;

/**
 * A parser, and what must hold for any input to it.
 *
 * @param seeds valid inputs, which the fuzzers change
 * @param words pieces of the syntax, which the seeded fuzzer inserts
 */
record Target(String name, List<?> seeds, List<String> words, Check check) {
    /** Returns whether the input was accepted. Anything that it throws is a finding. */
    interface Check {
        boolean accepts(byte[] input) throws IOException;
    }

    @Override
    public String toString() {
        return name;
    }
}
