package grin.model;

import grin.model.Spec.Kind;
import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * Parses every written form of a {@link Spec}, including the addresses of GitHub and Pastebin pages. It does no I/O,
 * and text that is not a spec causes an error that shows the accepted forms.
 */
final class SpecParser {
    private SpecParser() {}

    static Spec parse(String written) {
        String text = written.strip();
        if (text.isEmpty() || !Text.printable(text).equals(text) || text.contains("\n") || text.contains("\t")) {
            throw notASpec(text);
        }
        if (text.startsWith("file:")) {
            return Spec.of(Kind.HOST_PATH, text.substring(text.startsWith("file://") ? 7 : 5));
        }
        if (isPath(text)) {
            return Spec.of(Kind.PATH, text);
        }
        String lower = text.toLowerCase(Locale.ROOT);
        if (lower.startsWith("git+")) {
            int hash = text.indexOf('#');
            return hash < 0
                    ? Spec.of(Kind.GIT, text.substring(4))
                    : new Spec(Kind.GIT, text.substring(4, hash), Range.ANY, ref(text.substring(hash + 1), text), null);
        }
        if (lower.startsWith("http://") || lower.startsWith("https://")) {
            return address(text);
        }
        if (lacksScheme(text)) {
            return address("https://" + text);
        }
        if (lower.startsWith("git@github.com:") || lower.startsWith("github:")) {
            return repository(text.substring(text.indexOf(':') + 1));
        }
        int colon = text.indexOf(':');
        if (colon > 0 && PackageName.isPart(text.substring(0, colon))) {
            return prefixed(text, colon);
        }
        int at = text.indexOf('@');
        String head = at < 0 ? text : text.substring(0, at);
        if (head.contains("/")) {
            return repository(text);
        }
        int dot = head.indexOf('.', "github.".length());
        if (lower.startsWith("github.") && dot > 0) {
            return repository(text.substring("github.".length(), dot) + "/" + text.substring(dot + 1));
        }
        if (!PackageName.isPart(head)) {
            throw notASpec(text);
        }
        return Spec.of(Kind.SHORT, head).withRange(at < 0 ? Range.ANY : Range.parse(text.substring(at + 1)));
    }

    private static boolean lacksScheme(String text) {
        String lower = text.toLowerCase(Locale.ROOT);
        return lower.startsWith("github.com/") || lower.startsWith("pastebin.com/");
    }

    private static boolean isPath(String text) {
        String path = text.replace('\\', '/') + "/";
        return path.startsWith("/")
                || path.startsWith("./")
                || path.startsWith("../")
                || path.startsWith("~/")
                || (Character.isLetter(path.charAt(0)) && path.startsWith(":/", 1));
    }

    private static Spec prefixed(String text, int colon) {
        int at = text.lastIndexOf('@');
        String target = at > colon ? text.substring(0, at).strip() : text;
        if (target.length() == colon + 1 || target.contains("@")) {
            throw notASpec(text);
        }
        return Spec.of(Kind.PREFIXED, target).withRange(at > colon ? Range.parse(text.substring(at + 1)) : Range.ANY);
    }

    private static Spec repository(String text) {
        int end = text.indexOf('/') + 1;
        while (end < text.length() && "/@#".indexOf(text.charAt(end)) < 0) {
            end++;
        }
        Spec spec = Spec.of(PackageName.parse(withoutGitSuffix(text.substring(0, end))));
        if (lacksScheme(text)) {
            throw notASpec(text);
        }
        if (end == text.length()) {
            return spec;
        }
        String rest = text.substring(end + 1).strip();
        if (text.charAt(end) == '@') {
            return spec.withRange(Range.parse(rest));
        }
        if (text.charAt(end) == '/') {
            return rest.isEmpty() ? spec : spec.withRange(Range.pin(rest));
        }
        int colon = rest.indexOf(':');
        if (colon == rest.length() - 1) {
            throw notASpec(text);
        }
        return colon < 0
                ? atRef(spec, ref(rest, text), null)
                : atRef(spec, ref(rest.substring(0, colon), text), rest.substring(colon + 1));
    }

    private static String withoutGitSuffix(String name) {
        String bare = name;
        while (bare.endsWith(".git")) {
            bare = bare.substring(0, bare.length() - ".git".length());
        }
        return bare;
    }

    private static Spec atRef(Spec repository, String ref, @Nullable String file) {
        return new Spec(Kind.GITHUB, repository.target(), Range.ANY, ref, file);
    }

    private static String ref(String ref, String text) {
        if (ref.isEmpty() || ref.contains("..") || ref.contains(" ") || ref.contains(":")) {
            throw GrinException.invalid("\"" + text + "\" needs a branch, tag or commit after the #.");
        }
        return ref;
    }

    /** Pages of GitHub and Pastebin stand for the package that they show; any other address is a download. */
    private static Spec address(String url) {
        List<String> parts = Text.split(url.split("[?#]", 2)[0], '/');
        if (parts.size() < 2 || url.startsWith("///", url.indexOf(':') + 1)) {
            throw notASpec(url);
        }
        String host = parts.get(1).toLowerCase(Locale.ROOT);
        List<String> path = parts.subList(2, parts.size());
        Spec page =
                switch (host.startsWith("www.") ? host.substring(4) : host) {
                    case "github.com" -> path.size() < 2 ? null : gitHubPage(path, url);
                    case "gist.github.com" -> path.isEmpty() || path.size() > 2 ? null : withLastSegment("gist:", path);
                    case "pastebin.com" ->
                        path.size() == 1 || (path.size() == 2 && path.get(0).equals("raw"))
                                ? withLastSegment("pastebin:", path)
                                : null;
                    default -> null;
                };
        return page == null ? Spec.of(Kind.ADDRESS, url) : page;
    }

    private static Spec withLastSegment(String prefix, List<String> path) {
        return parse(prefix + path.get(path.size() - 1));
    }

    private static @Nullable Spec gitHubPage(List<String> path, String url) {
        String name = path.get(0) + "/" + path.get(1);
        String rest = decode(String.join("/", path.subList(2, path.size())), url);
        if (!Text.printable(rest).equals(rest) || rest.contains("\n") || rest.contains("\t")) {
            throw notASpec(url);
        }
        if (List.of("", "releases", "releases/latest", "tags").contains(rest)) {
            return repository(name);
        }
        if (rest.startsWith("releases/tag/")) {
            return repository(name + rest.substring("releases/tag".length()));
        }
        if (rest.startsWith("tree/") || rest.startsWith("commit/")) {
            return repository(name + "#" + rest.substring(rest.indexOf('/') + 1));
        }
        if (rest.startsWith("blob/") && path.size() > 4) {
            return repository(name + "#" + rest.substring("blob/".length()).replaceFirst("/", ":"));
        }
        return null;
    }

    private static String decode(String path, String url) {
        try {
            return URLDecoder.decode(path.replace("+", "%2B"), StandardCharsets.UTF_8);
        } catch (IllegalArgumentException badEscape) {
            throw notASpec(url);
        }
    }

    private static GrinException notASpec(String text) {
        return GrinException.invalid("\"" + text
                + "\" does not name a package. Write user/repo, user/repo@RANGE, an address, or a path like ./folder.");
    }
}
