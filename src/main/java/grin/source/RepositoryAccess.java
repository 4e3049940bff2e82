package grin.source;

import com.eclipsesource.json.JsonValue;
import grin.model.Download;
import grin.model.Fields;
import grin.model.GrinException;
import grin.model.PackageName;
import grin.model.Sha256;
import grin.model.Spec;
import grin.net.Cache;
import grin.net.Request;
import grin.net.Response;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * Keeps the token from reading a private repository that has not been {@linkplain #allow allowed}. Before the token is
 * first used on a repository, GitHub is asked whether that is private. The answer is kept in the cache, and so is the
 * origin of each private download, so that the cache gives away no more than GitHub would.
 */
@API(status = API.Status.INTERNAL)
public final class RepositoryAccess {
    private static final String PRIVATE = "private";
    private static final String PUBLIC = "public";

    private final SourceContext context;
    private final String api;

    /** The user's setting in lower case, or null if the token serves everything. */
    private final @Nullable List<String> configured;

    private final Set<String> allowed = ConcurrentHashMap.newKeySet();
    private final Memo<Boolean> asked = new Memo<>();

    /** The private repository that each package of this command really came from, by the package's hash. */
    private final Map<String, String> origins = new ConcurrentHashMap<>();

    RepositoryAccess(SourceContext context, String api, @Nullable List<String> configured) {
        this.context = context;
        this.api = api;
        this.configured = configured == null
                ? null
                : configured.stream().map(RepositoryAccess::lower).toList();
    }

    /** What a spec would use the token on: {@code user/repo} or {@code gist:ID} in lower case, or null for nothing. */
    public static @Nullable String subjectOf(Spec spec) {
        if (spec.kind() == Spec.Kind.PREFIXED && spec.prefix().equals("gist")) {
            return "gist:" + lower(spec.rest().substring(spec.rest().lastIndexOf('/') + 1));
        }
        return spec.kind() == Spec.Kind.GITHUB ? lower(spec.target()) : null;
    }

    /** The repository that the token would fetch a download from. A lock's other fields may say anything. */
    public static @Nullable String subjectOf(Download download) {
        PackageName repository = download.apiUrl() == null ? null : repositoryIn(download.apiUrl());
        return repository == null ? null : lower(repository);
    }

    private static @Nullable PackageName repositoryIn(String url) {
        int start = url.indexOf("/repos/");
        String[] names = url.substring(start + 1).split("[/?]", 4);
        return start < 0 || names.length < 3 ? null : PackageName.tryParse(names[1] + "/" + names[2]);
    }

    private static String lower(Object name) {
        return name.toString().toLowerCase(Locale.ROOT);
    }

    /** Lets the token serve a repository or a gist, for everyone who shares these sources. */
    public void allow(String subject) {
        allowed.add(subject);
    }

    /** Whether the user's setting lists a repository or a gist, itself or as {@code user/*}. */
    public boolean isConfigured(String subject) {
        return configured == null
                || configured.contains(subject)
                || configured.contains(subject.substring(0, subject.indexOf('/') + 1) + "*");
    }

    /** Whether a repository is known to be private. A cached answer of yes is checked again, as it may be public now. */
    public boolean isPrivate(String repository) {
        if (wasPrivate(repository)) {
            askIfPossible(repository);
        }
        return wasPrivate(repository);
    }

    /** The name that GitHub last gave for a repository, which differs if it was renamed. It makes no request. */
    public String currentName(String repository) {
        Cache.Page answer = lastAnswer(repository);
        return answer == null ? repository : answer.text();
    }

    /** The private repository that a fetched package's files came from, or null if they came from anywhere else. */
    public @Nullable String privateOrigin(Fetched files) {
        return origins.get(String.valueOf(files.download().sha256()));
    }

    public static GrinException refusal(String repository) {
        return new GrinException(
                GrinException.Kind.REFUSED,
                repository + " is private, and the token serves only the private repositories that you name. To let"
                        + " packages read it, run grin config set allowRepositories " + repository);
    }

    /** Decides whether a request to the API carries the token, and fails if it is for a private repository that may not. */
    boolean maySign(String url) {
        if (configured == null) {
            return true;
        }
        PackageName name = repositoryIn(url);
        if (name == null) {
            // A gist needs no token to be read. The later pages of a list go by number, and the first was checked.
            int gist = url.indexOf("/gists/");
            return gist >= 0
                    ? isAllowed("gist:"
                            + lower(url.substring(gist + "/gists/".length()).split("/", 2)[0]))
                    : url.matches("[^?]*/repositories/\\d+/(releases|tags)\\?.*");
        }
        String repository = lower(name);
        if (!url.endsWith("/repos/" + name)) {
            ask(repository);
            if (wasPrivate(repository) && !isAllowed(repository) && !isAllowed(currentName(repository))) {
                throw refusal(repository);
            }
        }
        return true;
    }

    private boolean isAllowed(String subject) {
        return allowed.contains(subject) || isConfigured(subject);
    }

    /** Records where a file came from, if the API has just served it from a private repository. */
    void recordDownload(Download download, Path file) {
        String repository = subjectOf(download);
        if (repository != null && wasPrivate(repository)) {
            try {
                context.cache()
                        .savePage(originKey(Sha256.of(Files.newInputStream(file))), new Cache.Page("", repository));
            } catch (IOException e) {
                throw SourceContext.unreadable(file.toString(), e);
            }
        }
    }

    /** Notes that a package was made of a file in the cache. */
    void recordUnpacked(Cache.Blob blob, Fetched files) {
        Cache.Page origin = context.cache().page(originKey(blob.sha256()));
        if (origin != null) {
            origins.put(String.valueOf(files.download().sha256()), origin.text());
        }
    }

    /**
     * Whether a file in the cache may stand for a download. A private file serves only its own repository, whatever
     * hash is asked for. One that a private repository is not known to have served is downloaded again.
     */
    boolean mayReuse(Cache.Blob blob, Download download) {
        String repository = subjectOf(download);
        Cache.Page origin = context.cache().page(originKey(blob.sha256()));
        if (origin != null) {
            return origin.text().equals(repository);
        }
        if (repository == null || configured == null || !context.http.hasToken() || context.http.offline()) {
            return true;
        }
        if (lastAnswer(repository) == null) {
            askIfPossible(repository);
        }
        return !wasPrivate(repository);
    }

    private static String originKey(String sha256) {
        return "origin of " + sha256;
    }

    private String answerKey(String repository) {
        return "visibility of " + api + "/repos/" + repository;
    }

    /** The page's tag is {@link #PRIVATE} or {@link #PUBLIC}, and its text is the repository's current name. */
    private Cache.@Nullable Page lastAnswer(String repository) {
        return context.cache().page(answerKey(repository));
    }

    private boolean wasPrivate(String repository) {
        Cache.Page answer = lastAnswer(repository);
        return answer != null && answer.tag().equals(PRIVATE);
    }

    private void askIfPossible(String repository) {
        try {
            ask(repository);
        } catch (GrinException unreachable) {
            // The last answer stands. Nothing can be read with the token until there is a new one.
        }
    }

    /** Asks GitHub about a repository, once in a command, and records the answer. A 404 leaves the last one standing. */
    private void ask(String repository) {
        asked.get(repository, () -> {
            GitHubApi client = new GitHubApi(api, context);
            Request request = client.request(api + "/repos/" + repository, GitHubApi.JSON);
            Response response = context.http.send(request, context.retryNotices);
            boolean lastAnswerStands = response.isRateLimit(Response::text) && lastAnswer(repository) != null;
            if (response.status() != 404 && !lastAnswerStands) {
                Fields fields = Fields.of(client.json(response), "A repository");
                JsonValue flag = fields.value(PRIVATE);
                boolean isPrivate = flag != null
                        ? !flag.isFalse()
                        : !context.http
                                .send(Request.get(request.url()).trusted(true))
                                .ok();
                String name = lower(Objects.requireNonNullElse(fields.text("full_name"), repository));
                Cache.Page answer = new Cache.Page(isPrivate ? PRIVATE : PUBLIC, name);
                if (isPrivate) {
                    context.cache().closeToOthers();
                }
                for (String spelling : new TreeSet<>(List.of(repository, name))) {
                    context.cache().savePage(answerKey(spelling), answer);
                }
            }
            return true;
        });
    }
}
