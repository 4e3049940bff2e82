package grin.model;

import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Knows the web pages that people paste in place of a spec, and the spec that each stands for. The address of a raw
 * file, a release's asset or an archive is not among them: it is downloaded as it is.
 */
final class WebPages {
    private record Page(Pattern address, String spec) {
        Page(String address, String spec) {
            this(Pattern.compile(address, Pattern.DOTALL), spec);
        }
    }

    private static final String REPOSITORY = "github\\.com/([^/]+/[^/]+)";
    private static final Pattern PASTE_IN_QUERY = Pattern.compile("[?&]i=([A-Za-z0-9]+)");

    /** The first that matches is used. */
    private static final List<Page> PAGES = List.of(
            new Page(REPOSITORY + "(/(?!zipball$|tarball$)[a-z]+|/releases/latest|/(wiki|issues)/.+)?", "github:$1"),
            new Page(REPOSITORY + "/releases/tag/(.+)", "github:$1/$2"),
            new Page(REPOSITORY + "/releases/([^/]+)", "github:$1/$2"),
            new Page(REPOSITORY + "/(?:tree|commits?)/(.+)", "github:$1#$2"),
            new Page(REPOSITORY + "/(?:blob|blame)/([^/]+)/(.+)", "github:$1#$2:$3"),
            new Page("gist\\.github\\.com/[^/]+/([^/]+)/revisions", "gist:$1"),
            new Page("gist\\.github\\.com/(?:[^/]+/)?([^/.]+)(\\.[a-z]*)?", "gist:$1"),
            new Page("pastebin\\.com/(?:[a-z_]{2,}/)?([^/]+)", "pastebin:$1"),
            new Page("(gitlab\\.com/.+/-)/blob/(.+)", "https://$1/raw/$2"),
            new Page("gitlab\\.com/([^/]+/[^/]+)/-/tree/([^/]+)", "gitlab:$1#$2"),
            new Page("gitlab\\.com/([^/]+/[^/]+?)(\\.git)?", "gitlab:$1"),
            new Page("codeberg\\.org/([^/]+/[^/]+)/src/[a-z]+/([^/]+)", "codeberg:$1#$2"),
            new Page("(codeberg\\.org/[^/]+/[^/]+)/src/(.+)", "https://$1/raw/$2"),
            new Page("codeberg\\.org/([^/]+/[^/]+?)(\\.git)?", "codeberg:$1"));

    private WebPages() {}

    /**
     * Returns the text of the spec that an address stands for, or null if it is a download.
     *
     * @param page the address's host, in lower case and without {@code www.}, followed by its path
     */
    static @Nullable String specOf(String page, String url) {
        Matcher paste = PASTE_IN_QUERY.matcher(url);
        if (page.matches("pastebin\\.com/[a-z_]+\\.php") && paste.find()) {
            return "pastebin:" + paste.group(1);
        }
        for (Page known : PAGES) {
            Matcher matcher = known.address().matcher(page);
            if (matcher.matches()) {
                StringBuilder spec = new StringBuilder();
                matcher.appendReplacement(spec, known.spec());
                return spec.toString();
            }
        }
        return page.endsWith(".git") && !url.contains("?") ? "git+" + url : null;
    }
}
