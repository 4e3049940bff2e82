package grin.source;

import grin.archive.Format;
import grin.model.Glob;
import grin.model.GrinException;
import grin.model.Options;
import grin.model.Text;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Picks the asset of a release that is the package. */
final class Assets {
    private Assets() {}

    /** One of the names, or null if the source archive is the package. */
    static @Nullable String pick(List<String> names, String repo, String tag, Options options) {
        String glob = options.asset();
        if (glob != null) {
            List<String> matching = names.contains(glob) ? List.of(glob) : those(names, new Glob(lower(glob))::matches);
            if (matching.isEmpty()) {
                throw new GrinException(
                        GrinException.Kind.NOT_FOUND,
                        "no asset of " + tag + " matches \"" + glob + "\". It has "
                                + (names.isEmpty() ? "none." : Text.some(names, 20) + "."));
            }
            return only(matching, tag);
        }
        List<String> archives = those(names, name -> name.endsWith(".zip.base64"));
        if (archives.isEmpty()) {
            archives = those(names, Format::namesArchive);
        }
        if (!archives.isEmpty()) {
            archives = preferring(archives, name -> name.startsWith(lower(repo)));
            return only(preferring(archives, name -> Format.stem(name).equals(lower(repo))), tag);
        }
        List<String> programs = those(names, name -> name.endsWith(".lua"));
        // Whoever picks files by their paths means the repository, not one program built from it.
        boolean picksFiles = options.export() != null || options.include() != null;
        return programs.isEmpty() || picksFiles ? null : only(programs, tag);
    }

    private static List<String> preferring(List<String> names, Predicate<String> test) {
        List<String> preferred = those(names, test);
        return preferred.isEmpty() ? names : preferred;
    }

    /** The test sees names in lower case. */
    private static List<String> those(List<String> names, Predicate<String> test) {
        List<String> passing = new ArrayList<>();
        for (String name : names) {
            if (test.test(lower(name))) {
                passing.add(name);
            }
        }
        return passing;
    }

    private static String only(List<String> candidates, String tag) {
        if (candidates.size() > 1) {
            throw GrinException.invalid(tag + " has several assets that could be the package: "
                    + Text.some(candidates, 20) + ". Choose one with --asset NAME.");
        }
        return candidates.get(0);
    }

    private static String lower(String text) {
        return text.toLowerCase(Locale.ROOT);
    }
}
