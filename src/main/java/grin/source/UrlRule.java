package grin.source;

import com.eclipsesource.json.Json;
import com.eclipsesource.json.JsonObject;
import com.eclipsesource.json.JsonValue;
import grin.model.Fields;
import grin.model.GrinException;
import grin.net.Urls;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A template that turns a spec such as {@code gitlab:user/repo} into a download address. The text after the prefix is
 * split into named parts, which are percent-encoded and put into the address. Rules are built in or come from the
 * configuration.
 *
 * @param pattern the form of the text after the prefix, with each part written as {@code {name}}
 * @param url the address, with the same placeholders
 * @param defaults the values of parts that a spec leaves out
 * @param generated whether the server builds the archive on each request, so that its files are hashed instead of its
 *     bytes
 * @param before Lua that may change the parts before the download
 * @param after Lua that may change the files after the download
 */
record UrlRule(
        String prefix,
        String pattern,
        String url,
        Map<String, String> defaults,
        boolean generated,
        @Nullable String before,
        @Nullable String after) {
    static final String VERSION = "version";

    static final Map<String, String> BUILT_IN_URLS = Map.of(
            "gitlab", "https://gitlab.com/{user}/{repo}/-/archive/{version}/source.zip",
            "codeberg", "https://codeberg.org/{user}/{repo}/archive/{version}.zip");

    private static final Pattern PART = Pattern.compile("\\{(\\w+)}");

    static @Nullable UrlRule builtIn(String prefix) {
        String url = BUILT_IN_URLS.get(prefix);
        return url == null
                ? null
                : new UrlRule(prefix, "{user}/{repo}#{version}", url, Map.of(VERSION, "HEAD"), true, null, null);
    }

    /**
     * Reads a rule from the configuration, where it is an object or just its url. Missing fields come from the built-in
     * rule of the same prefix.
     */
    static UrlRule read(String prefix, JsonValue json) {
        try {
            Fields fields = json.isString() ? new Fields(new JsonObject().set("url", json)) : Fields.of(json, "It");
            UrlRule base = Objects.requireNonNullElse(
                    builtIn(prefix), new UrlRule(prefix, "{name}", "", Map.of(), false, null, null));
            Map<String, String> defaults = new HashMap<>(base.defaults);
            for (String part : fields.object("defaults").json().names()) {
                defaults.put(part, fields.object("defaults").required(part));
            }
            return new UrlRule(
                    prefix,
                    Objects.requireNonNullElse(fields.text("pattern"), base.pattern),
                    fields.text("url") != null || base.url.isEmpty() ? fields.required("url") : base.url,
                    defaults,
                    fields.value("generated") == null ? base.generated : Json.TRUE.equals(fields.value("generated")),
                    fields.text("before"),
                    fields.text("after"));
        } catch (GrinException e) {
            throw e.about("the rule \"" + prefix + "\" in the configuration");
        }
    }

    /** The part that a spec's {@code @VERSION} sets: the one after the pattern's {@code @}, or else {@code version}. */
    String versionPart() {
        Matcher part = PART.matcher(pattern);
        int at = pattern.lastIndexOf("@{");
        return at >= 0 && !url.contains("{" + VERSION + "}") && part.find(at) ? part.group(1) : VERSION;
    }

    /** Whether a version has any effect on what is downloaded. */
    boolean usesVersion() {
        return before != null || url.contains("{" + versionPart() + "}");
    }

    /**
     * The Git repository that a forge's generated archive comes from: its address up to {@code /archive/}, or else up to
     * the part {@code repo}. It is null if the rule has neither.
     */
    @Nullable
    String repositoryOf(Map<String, String> parts) {
        for (String form : List.of("(.+?)(?:/-)?/archive/.+", "(.+?\\{repo})/.+")) {
            Matcher template = Pattern.compile(form).matcher(url);
            if (template.matches()) {
                return expand(template.group(1), parts) + ".git";
            }
        }
        return null;
    }

    /**
     * Splits the text after the prefix into parts. Each part extends to the first occurrence of the text that follows
     * it in the pattern. If that does not occur, the part takes all the rest and the later parts take their defaults.
     */
    Map<String, String> match(String text, @Nullable String version) {
        Map<String, String> parts = new HashMap<>(defaults);
        String[] literals = PART.split(pattern, -1);
        if (!text.startsWith(literals[0])) {
            throw mismatch(text);
        }
        String rest = text.substring(literals[0].length());
        Matcher part = PART.matcher(pattern);
        for (int i = 1; part.find(); i++) {
            int end = literals[i].isEmpty() ? -1 : rest.indexOf(literals[i]);
            String value = end < 0 ? rest : rest.substring(0, end);
            rest = end < 0 ? "" : rest.substring(end + literals[i].length());
            if (!value.isEmpty()) {
                parts.put(part.group(1), value);
            } else if (!parts.containsKey(part.group(1))
                    && !(version != null && part.group(1).equals(versionPart()))) {
                throw mismatch(text);
            }
        }
        if (!rest.isEmpty() || ("/" + text + "/").contains("/../")) {
            throw mismatch(text);
        }
        if (version != null) {
            parts.put(VERSION, version);
            parts.put(versionPart(), version);
        }
        return parts;
    }

    String address(Map<String, String> parts) {
        return expand(url, parts);
    }

    private String expand(String template, Map<String, String> parts) {
        return PART.matcher(template).replaceAll(part -> {
            String value = parts.get(part.group(1));
            if (value == null) {
                throw GrinException.invalid(
                        part.group(1).equals(VERSION)
                                ? "the rule \"" + prefix + "\" needs a version. Add one, as in @1.2.3."
                                : "the url of the rule \"" + prefix + "\" uses " + part.group() + ", but its parts are "
                                        + String.join(", ", new TreeSet<>(parts.keySet())) + ".");
            }
            return Matcher.quoteReplacement(Urls.encodePath(value));
        });
    }

    /**
     * Whether the address's host is written in the rule itself. If so, the user chose it and it may be private;
     * otherwise it could have come from a stranger's spec.
     */
    boolean fixesHostOf(String address) {
        int path = url.indexOf('/', url.indexOf("://") + 3);
        return path > 0 && url.lastIndexOf('{', path) < 0 && address.startsWith(url.substring(0, path + 1));
    }

    private GrinException mismatch(String text) {
        return GrinException.invalid("\"" + text + "\" does not fit the rule. Write " + prefix + ":" + pattern + ".");
    }
}
