package grin.source;

import grin.archive.Format;
import grin.infer.FileNames;
import grin.model.DownloadRule;
import grin.model.FirstAssetName;
import grin.model.Glob;
import grin.model.GrinException;
import grin.model.Options;
import grin.model.Text;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Chooses which of the files attached to a GitHub release is the package. The {@code asset} option decides if it is
 * set. Otherwise archives are preferred to Lua files, and archives named after the repository to other archives. If
 * the options carry a {@link DownloadRule}, that narrows the choice first. If several assets fit equally well, the choice fails instead of guessing.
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
        return switch (options.downloadRule()) {
            case SOURCES -> null;
            case FIRST_ASSET -> firstAsset(names, repo, tag, options);
            case LIKELIEST -> firstAsset(likelyAssets(names, repo), repo, tag, options);
            case LUA_FILE ->
                firstAsset(matching(likelyAssets(names, repo), name -> name.endsWith(".lua")), repo, tag, options);
        };
    }

    /**
     * The assets that could be the package. An installer and an archive of documentation are not, unless it is what Grin
     * itself packs. Of {@code x.lua} and {@code x.min.lua} only the first counts, and a Lua file that is named after the
     * repository puts the others out.
     */
    private static List<String> likelyAssets(List<String> names, String repo) {
        List<String> likely = matching(
                names,
                name -> name.endsWith(".zip.base64")
                        || !(FileNames.isInstaller(name, repo) || FileNames.isSideAsset(name, repo)));
        SortedMap<String, String> byPlainName = new TreeMap<>();
        for (String name : matching(likely, name -> name.endsWith(".lua"))) {
            byPlainName.merge(
                    FileNames.plain(lower(name)),
                    name,
                    (first, other) -> other.length() < first.length() ? other : first);
        }
        List<String> assets = matching(likely, name -> !name.endsWith(".lua"));
        assets.addAll(preferring(
                List.copyOf(byPlainName.values()),
                name -> FileNames.areAlike(FileNames.command(FileNames.plain(name)), repo)));
        return assets;
    }

    private static @Nullable String firstAsset(List<String> names, String repo, String tag, Options options) {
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

    /** The copy that {@code grin publish} adds for the original Grin is no rival to the archive that it copies. */
    private static String requireSingle(List<String> names, String tag) {
        List<String> candidates = new ArrayList<>(names);
        for (String original : names) {
            candidates.removeIf(name -> FirstAssetName.isCopyOf(name, original));
        }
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
