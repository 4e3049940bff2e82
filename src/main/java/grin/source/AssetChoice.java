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

/**
 * Chooses which of the files attached to a GitHub release is the package. The {@code asset} option decides if it is
 * set. Otherwise archives are preferred to Lua files, and archives named after the repository to other archives. If
 * several assets fit equally well, the choice fails instead of guessing.
 */
final class AssetChoice {
    private AssetChoice() {}

    /** Returns the name of the chosen asset, or null if the release's source archive should be used instead. */
    static @Nullable String choose(List<String> names, String repo, String tag, Options options) {
        String glob = options.asset();
        if (glob != null) {
            List<String> matches =
                    names.contains(glob) ? List.of(glob) : matching(names, new Glob(lower(glob))::matches);
            if (matches.isEmpty()) {
                throw new GrinException(
                        GrinException.Kind.NOT_FOUND,
                        "no asset of " + tag + " matches \"" + glob + "\". It has "
                                + (names.isEmpty() ? "none." : Text.joinAtMost(names, 20) + "."));
            }
            return requireSingle(matches, tag);
        }
        List<String> archives = matching(names, name -> name.endsWith(".zip.base64"));
        if (archives.isEmpty()) {
            archives = matching(names, Format::hasArchiveExtension);
        }
        if (!archives.isEmpty()) {
            archives = preferring(archives, name -> name.startsWith(lower(repo)));
            return requireSingle(preferring(archives, name -> Format.stem(name).equals(lower(repo))), tag);
        }
        List<String> programs = matching(names, name -> name.endsWith(".lua"));
        // The export and include options name paths in the repository, so they ask for its source archive.
        boolean picksFiles = options.export() != null || options.include() != null;
        return programs.isEmpty() || picksFiles ? null : requireSingle(programs, tag);
    }

    private static List<String> preferring(List<String> names, Predicate<String> test) {
        List<String> preferred = matching(names, test);
        return preferred.isEmpty() ? names : preferred;
    }

    /** Returns the names that pass a test, which is given each name in lower case. */
    private static List<String> matching(List<String> names, Predicate<String> test) {
        List<String> passing = new ArrayList<>();
        for (String name : names) {
            if (test.test(lower(name))) {
                passing.add(name);
            }
        }
        return passing;
    }

    private static String requireSingle(List<String> candidates, String tag) {
        if (candidates.size() > 1) {
            throw GrinException.invalid(tag + " has several assets that could be the package: "
                    + Text.joinAtMost(candidates, 20) + ". Choose one with --asset NAME.");
        }
        return candidates.get(0);
    }

    private static String lower(String text) {
        return text.toLowerCase(Locale.ROOT);
    }
}
