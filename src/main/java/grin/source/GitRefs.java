package grin.source;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import grin.model.GrinException;
import grin.net.Cache;
import grin.net.Request;
import grin.net.Response;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The branches and tags of a Git repository with their commits, as any Git host lists them over HTTP. Listing them
 * does not count against GitHub's API limit. The protocol is spoken here and not through JGit, because loading JGit
 * takes longer than a whole install.
 *
 * @param commits the commit of each ref, by its full name such as {@code refs/tags/v1}
 * @param url the address that answered, which differs from the one asked for if the repository was renamed
 */
record GitRefs(Map<String, String> commits, String url) {
    private static final String TAGS = "refs/tags/";
    private static final Pattern REF = Pattern.compile("(\\p{XDigit}+) ([^\\s\\x00^]+)");
    private static final Pattern PEELED = Pattern.compile(" peeled:(\\p{XDigit}+)");

    /** The request of protocol 2. It leaves out pull requests, of which a busy repository has thousands. */
    private static final String LIST_REFS = "0014command=ls-refs\n00010009peel\n0014ref-prefix HEAD\n"
            + "001bref-prefix refs/heads/\n001aref-prefix refs/tags/\n0000";

    /**
     * Asks a host for the refs, and returns null if it will not list them. Offline, the last answer is used.
     *
     * @param repository its address, ending in {@code .git}
     * @param requests makes the request for an address, which decides whether it may be a private one
     */
    static @Nullable GitRefs fetch(String repository, Function<String, Request> requests, SourceContext context) {
        String key = "refs " + repository;
        if (context.http.offline()) {
            Cache.Page cached = context.cache().page(key);
            return cached == null ? null : parse(cached.text().getBytes(ISO_8859_1), cached.tag());
        }
        Request advertisement = requests.apply(repository + "/info/refs?service=git-upload-pack");
        Request command = Request.of("POST", repository + "/git-upload-pack")
                .trusted(advertisement.trusted())
                .header("Git-Protocol", "version=2")
                .header("Content-Type", "application/x-git-upload-pack-request")
                .body(LIST_REFS.getBytes(UTF_8));
        for (Request request : List.of(command, advertisement)) {
            Response response = sendOrNull(request, context);
            GitRefs refs = response != null && response.ok() ? parse(response.body(), response.url()) : null;
            if (response != null && refs != null) {
                context.cache().savePage(key, new Cache.Page(response.url(), new String(response.body(), ISO_8859_1)));
                return refs;
            }
        }
        return null;
    }

    private static @Nullable Response sendOrNull(Request request, SourceContext context) {
        try {
            return context.http.send(request);
        } catch (GrinException unreachable) {
            return null;
        }
    }

    /** Reads the answer of either protocol. It returns null for anything else, and for an answer that was cut short. */
    static @Nullable GitRefs parse(byte[] answer, String url) {
        String text = new String(answer, ISO_8859_1);
        Map<String, String> commits = new LinkedHashMap<>();
        int length = -1;
        for (int at = 0; at < text.length(); at += Math.max(length, 4)) {
            length = packetLength(text, at);
            if (length < 0 || at + length > text.length() || text.startsWith("ERR ", at + 4)) {
                return null;
            }
            if (length > 4) {
                addRef(new String(answer, at + 4, length - 4, UTF_8), commits);
            }
        }
        return length == 0 ? new GitRefs(commits, url) : null;
    }

    private static int packetLength(String text, int at) {
        for (int i = at; i < at + 4; i++) {
            if (i >= text.length() || !HexFormat.isHexDigit(text.charAt(i))) {
                return -1;
            }
        }
        return HexFormat.fromHexDigits(text, at, at + 4);
    }

    /** An annotated tag is an object of its own. Its commit follows it, on the same line or as {@code NAME^{}}. */
    private static void addRef(String line, Map<String, String> commits) {
        Matcher ref = REF.matcher(line);
        Matcher peeled = PEELED.matcher(line);
        if (ref.lookingAt()) {
            String commit = (peeled.find() ? peeled : ref).group(1);
            if (GitSource.isCommitHash(commit)) {
                commits.put(ref.group(2), commit);
            }
        }
    }

    /** The commit of each tag, by the tag's name. */
    Map<String, String> tags() {
        Map<String, String> tags = new LinkedHashMap<>();
        commits.forEach((name, commit) -> {
            if (name.startsWith(TAGS)) {
                tags.put(name.substring(TAGS.length()), commit);
            }
        });
        return tags;
    }

    /** The commit of a tag, a branch or {@code HEAD}, or null if there is none of that name. */
    @Nullable
    String commitOf(String name) {
        for (String prefix : List.of("", "refs/", TAGS, "refs/heads/")) {
            String commit = commits.get(prefix + name);
            if (commit != null) {
                return commit;
            }
        }
        return null;
    }
}
