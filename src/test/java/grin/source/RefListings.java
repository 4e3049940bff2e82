package grin.source;

import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** Lets the fuzzers reach the parser of Git's refs without a host. */
public final class RefListings {
    private RefListings() {}

    /** A line for each ref with its commit, sorted, or null if the answer is not a whole list. */
    public static @Nullable String parse(byte[] answer) {
        GitRefs refs = GitRefs.parse(answer, "");
        if (refs == null) {
            return null;
        }
        TreeSet<String> lines = new TreeSet<>();
        refs.commits().forEach((name, commit) -> lines.add(name + " " + commit));
        return String.join("\n", lines);
    }
}
