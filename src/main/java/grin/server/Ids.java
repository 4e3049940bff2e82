package grin.server;

import grin.model.GrinException;
import grin.model.Text;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.SortedSet;
import java.util.TreeSet;
import org.apiguardian.api.API;

/** Parses and formats lists of computer ids, such as {@code 0,3,10-19}. A malformed or very long range is an error. */
@API(status = API.Status.STABLE)
public final class Ids {
    private static final int MAX_RANGE_LENGTH = 100_000;

    private Ids() {}

    public static SortedSet<Integer> parse(String text) {
        SortedSet<Integer> ids = new TreeSet<>();
        for (String part : text.split(",", -1)) {
            String[] ends = part.split("-", 2);
            int first = parseId(ends[0].strip());
            int last = parseId(ends[ends.length - 1].strip());
            if (first < 0 || last < first) {
                throw GrinException.invalid("\"" + part + "\" is not an id or a range of ids. Write 7, or 0,3,10-19.");
            }
            if (last - first >= MAX_RANGE_LENGTH) {
                throw GrinException.invalid(
                        part + " spans more than " + Text.count(MAX_RANGE_LENGTH, "id") + ". Use --all for all.");
            }
            for (int id = first; id <= last; id++) {
                ids.add(id);
            }
        }
        return ids;
    }

    /** Parses one id, and returns -1 if the text is not one. */
    static int parseId(String text) {
        return text.matches("\\d{1,9}") ? Integer.parseInt(text) : -1;
    }

    /** Formats ids in ascending order, with consecutive ones as ranges. */
    public static String format(Collection<Integer> ids) {
        SortedSet<Integer> sorted = new TreeSet<>(ids);
        List<String> parts = new ArrayList<>();
        for (int first : sorted) {
            if (!sorted.contains(first - 1)) {
                int last = first;
                while (sorted.contains(last + 1)) {
                    last++;
                }
                parts.add(first == last ? Integer.toString(first) : first + "-" + last);
            }
        }
        return String.join(",", parts);
    }
}
