package grin.source;

import com.eclipsesource.json.Json;
import com.eclipsesource.json.JsonObject;
import com.eclipsesource.json.JsonValue;
import grin.model.Fields;
import grin.model.GrinException;
import grin.net.Urls;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Turns what follows a prefix into an address; docs/sources.md describes the fields.
 *
 * @param generated the server makes the archive anew each time, so its files are hashed and not its bytes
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

    private static final Pattern PART = Pattern.compile("\\{(\\w+)}");

    static @Nullable UrlRule builtIn(String prefix) {
        String url =
                switch (prefix) {
                    case "gitlab" -> "https://gitlab.com/{user}/{repo}/-/archive/{version}/source.zip";
                    case "codeberg" -> "https://codeberg.org/{user}/{repo}/archive/{version}.zip";
                    default -> null;
                };
        return url == null
                ? null
                : new UrlRule(prefix, "{user}/{repo}#{version}", url, Map.of(VERSION, "HEAD"), true, null, null);
    }

    /** Reads a rule of the configuration. It starts from the built-in one of that prefix, and may be just its url. */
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

    /**
     * Each part takes the text up to the first occurrence of what follows it in the pattern. Where that is missing it
     * takes the rest, and the later parts take their defaults.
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
                    && !(version != null && part.group(1).equals(VERSION))) {
                throw mismatch(text);
            }
        }
        if (!rest.isEmpty() || ("/" + text + "/").contains("/../")) {
            throw mismatch(text);
        }
        if (version != null) {
            parts.put(VERSION, version);
        }
        return parts;
    }

    String address(Map<String, String> parts) {
        return PART.matcher(url).replaceAll(part -> {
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

    /** Whether the rule itself fixes the host, so that the user, and not whoever wrote a spec, chose it. */
    boolean fixesHostOf(String address) {
        int path = url.indexOf('/', url.indexOf("://") + 3);
        return path > 0 && url.lastIndexOf('{', path) < 0 && address.startsWith(url.substring(0, path + 1));
    }

    private GrinException mismatch(String text) {
        return GrinException.invalid("\"" + text + "\" does not fit the rule. Write " + prefix + ":" + pattern + ".");
    }
}
