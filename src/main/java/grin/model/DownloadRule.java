package grin.model;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.apiguardian.api.API;

/**
 * A way to choose among the downloads of a release. An install tries the first three in order, until one gives a package
 * that can work. A source with only one download ignores the rule.
 */
@API(status = API.Status.INTERNAL)
public enum DownloadRule {
    /** The asset that is most likely the package, passing over installers and documentation. */
    LIKELIEST,
    /** The likeliest Lua file, although there are archives. */
    LUA_FILE,
    /** The repository's source archive. */
    SOURCES,
    /** Any archive, else any Lua file, else the sources. This is what {@code get} takes, and what 2.0.0 installed. */
    FIRST_ASSET;

    /** The download that this rule gives, by a release's function from options to a download. */
    public Download pick(Function<Options, Download> choose, Options options) {
        return choose.apply(options.choosing(this));
    }

    /**
     * The different downloads that the rules give, in their order. It fails only if the first rule does.
     *
     * @param choose a release's function from options to a download
     */
    public static List<Download> alternatives(Function<Options, Download> choose, Options options) {
        List<Download> downloads = new ArrayList<>(List.of(LIKELIEST.pick(choose, options)));
        for (DownloadRule rule : List.of(LUA_FILE, SOURCES, FIRST_ASSET)) {
            try {
                Download download = rule.pick(choose, options);
                if (!downloads.contains(download)) {
                    downloads.add(download);
                }
            } catch (GrinException undecided) {
                // A tie under a later rule only means that the rule has nothing to offer.
            }
        }
        return downloads;
    }
}
