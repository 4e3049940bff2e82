package grin.source;

import com.eclipsesource.json.JsonObject;

/** Lets the fuzzers reach a URL rule without a download. */
public final class UrlRules {
    private UrlRules() {}

    public static String address(String pattern, String url, String text) {
        UrlRule rule =
                UrlRule.read("rule", new JsonObject().add("pattern", pattern).add("url", url));
        return rule.address(rule.match(text, null));
    }
}
