package grin.server;

import static java.nio.charset.StandardCharsets.UTF_8;

import grin.model.Sha256;
import grin.model.Text;
import java.io.IOException;
import java.util.Base64;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Renders a mirror's {@code index.html}, one file that loads nothing else. Every text from a package is escaped, and the
 * page's security policy allows no script or style but its own.
 */
final class MirrorPage {
    /**
     * One package of the mirror.
     *
     * @param name the short name that installs it
     * @param source where it came from
     * @param versions the highest first
     */
    record Listing(String name, String source, String description, List<ListedVersion> versions) {}

    /** One version of a package, with the size of its download in bytes. */
    record ListedVersion(String tag, long size) {}

    private static final Pattern PLACEHOLDER = Pattern.compile("\\{\\{(\\w+)}}");

    private MirrorPage() {}

    static String render(String address, List<Listing> packages) throws IOException {
        String style = MirrorSite.template("page.css");
        String script = MirrorSite.template("page.js");
        StringBuilder items = new StringBuilder();
        packages.forEach(listing -> items.append(item(listing)));
        Map<String, String> parts = Map.of(
                "address", escape(address),
                "setup", lineToCopy(MirrorSite.setupLine(address)),
                "count", Text.count(packages.size(), "package"),
                "packages", items.toString(),
                "style", style,
                "styleHash", policyHash(style),
                "script", script,
                "scriptHash", policyHash(script));
        // One pass fills them all, so that a package's text is never taken for a placeholder.
        return PLACEHOLDER
                .matcher(MirrorSite.template("page.html"))
                .replaceAll(match -> Matcher.quoteReplacement(parts.get(match.group(1))));
    }

    private static String item(Listing listing) {
        List<String> versions = listing.versions().stream()
                .map(version -> "<span><b>" + escape(version.tag()) + "</b> " + size(version.size()) + "</span>")
                .toList();
        return """
                <li data-words="%s">
                <h3>%s <small>%s</small></h3>
                <p>%s</p>
                <p class="versions">%s</p>
                %s
                </li>
                """.formatted(
                        escape(listing.name() + " " + listing.source() + " " + listing.description()),
                        escape(listing.name()),
                        escape(listing.source()),
                        escape(listing.description()),
                        String.join(" ", versions),
                        lineToCopy("grin-get install " + listing.name()));
    }

    private static String lineToCopy(String line) {
        return "<div class=\"line\"><code>" + escape(line)
                + "</code><button type=\"button\" hidden>Copy</button></div>";
    }

    private static String size(long bytes) {
        if (bytes < 1000) {
            return Text.count(bytes, "byte");
        }
        return bytes < 1_000_000
                ? String.format(Locale.ROOT, "%.1f kB", bytes / 1e3)
                : String.format(Locale.ROOT, "%.1f MB", bytes / 1e6);
    }

    private static String escape(String text) {
        return Text.oneLine(text)
                .replace("&", "&amp;")
                .replace("<", "&lt;")
                .replace(">", "&gt;")
                .replace("\"", "&quot;")
                .replace("'", "&#39;");
    }

    private static String policyHash(String text) {
        return "sha256-" + Base64.getEncoder().encodeToString(Sha256.start().digest(text.getBytes(UTF_8)));
    }
}
