package grin.model;

import grin.model.Spec.Kind;
import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Parses every written form of a {@link Spec}, including the addresses that {@link WebPages} knows. It does no I/O,
 * and text that is not a spec causes an error that shows the accepted forms.
 */
final class SpecParser {
    /** What a README puts round a spec: quotes or angle brackets, or the command that clones it. */
    private static final Pattern WRAPPED =
            Pattern.compile("[\"'`<](.*)[\"'`>]|(?:git|gh repo) clone (.*)", Pattern.DOTALL);

    /** An address for Git's own protocols, as its host and its path. */
    private static final Pattern GIT_REMOTE =
            Pattern.compile("(?:(?:ssh://)?git@|git://)([^:/]+)[:/](.+)", Pattern.CASE_INSENSITIVE);

    /** An address without its scheme: one on a well-known host, or that of a Lua file or an archive on any host. */
    private static final Pattern WITHOUT_SCHEME = Pattern.compile(
            "(((www|gist|codeload)\\.)?github\\.com|(raw|gist)\\.githubusercontent\\.com|(www\\.)?pastebin\\.com"
                    + "|gitlab\\.com|codeberg\\.org)/.*|[\\w-]+\\.[\\w.-]+/[^@#]*\\.(lua|zip|gz)",
            Pattern.CASE_INSENSITIVE);

    private SpecParser() {}

    static Spec parse(String written) {
        String text = written.strip();
        Matcher wrapped = WRAPPED.matcher(text);
        if (wrapped.matches()) {
            text = Objects.requireNonNullElse(wrapped.group(1), wrapped.group(2))
                    .strip();
        }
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
        if (lower.startsWith("github:")) {
            return repository(text.substring(text.indexOf(':') + 1));
        }
        Matcher remote = GIT_REMOTE.matcher(text);
        if (remote.matches()) {
            return gitRemote(remote.group(1), remote.group(2));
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
        return WITHOUT_SCHEME.matcher(text).matches();
    }

    private static Spec gitRemote(String host, String path) {
        if (host.equalsIgnoreCase("github.com")) {
            return repository(path);
        }
        throw GrinException.invalid("Grin reaches Git over HTTPS alone. Write git+https://" + host + "/" + path);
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
        if (lacksScheme(text) || lacksScheme(spec.target())) {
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

    /** A space is allowed after a slash, where it may be in the name of a folder that follows the branch. */
    private static String ref(String ref, String text) {
        if (ref.isEmpty() || ref.contains("..") || ref.split("/", 2)[0].contains(" ") || ref.contains(":")) {
            throw GrinException.invalid("\"" + text + "\" needs a branch, tag or commit after the #.");
        }
        return ref;
    }

    /** A page that shows a package stands for that package. Any other address is a download. */
    private static Spec address(String url) {
        List<String> parts = Text.split(url.split("[?#]", 2)[0], '/');
        if (parts.size() < 2 || url.startsWith("///", url.indexOf(':') + 1)) {
            throw notASpec(url);
        }
        String host = parts.get(1).toLowerCase(Locale.ROOT).replaceFirst("^www\\.", "");
        String path = String.join("/", parts.subList(2, parts.size()));
        String page = host + "/" + (host.equals("github.com") ? decode(path, url) : path);
        String meant = WebPages.specOf(page, url);
        return meant == null ? Spec.of(Kind.ADDRESS, url) : parse(meant);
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
