package grin.source;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.eclipsesource.json.JsonArray;
import com.eclipsesource.json.JsonObject;
import com.eclipsesource.json.JsonValue;
import grin.model.Fields;
import grin.model.GrinException;
import grin.model.GrinException.Kind;
import grin.model.Json;
import grin.model.Text;
import grin.net.Cache;
import grin.net.Origin;
import grin.net.Request;
import grin.net.Response;
import grin.net.Urls;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * The client for GitHub's REST API. It requests each address at most once in a command, and caches the fields that Grin
 * needs together with the response's ETag. The cached copy is used when Grin is offline or the rate limit is used up,
 * and then nothing is asked until the limit resets.
 */
final class GitHubApi {
    static final String JSON = "application/vnd.github+json";

    /** GitHub itself never lists more pages than this. */
    private static final int MAX_PAGES = 100;

    private static final int PAGE_SIZE = 100;

    /**
     * The items of all pages.
     *
     * @param moved whether the address redirected, as a renamed repository's does
     * @param stale whether a cached page had to stand in, because of the rate limit
     */
    record Listing(List<Fields> items, boolean moved, boolean stale) {}

    final String base;
    private final SourceContext context;
    private final RateLimit rateLimit;
    private final Memo<Fields> responses = new Memo<>();

    GitHubApi(String base, SourceContext context) {
        this.base = base;
        this.context = context;
        this.rateLimit = new RateLimit(base, context);
    }

    /** Whether an address is on the API's origin. */
    boolean serves(String url) {
        return Objects.equals(Origin.parse(url), Origin.parse(base));
    }

    Request request(String url, String accept) {
        return Request.get(url).header("Accept", accept).trusted(serves(url)).withToken();
    }

    /** Reads every page of a list. {@code shorten} reduces each item to the fields that are worth caching. */
    Listing list(String path, UnaryOperator<Fields> shorten) {
        List<Fields> items = new ArrayList<>();
        Set<String> seen = new HashSet<>();
        boolean moved = false;
        boolean stale = false;
        for (String url = base + path + "?per_page=" + PAGE_SIZE; url != null; ) {
            if (!seen.add(url) || seen.size() > MAX_PAGES) {
                throw new GrinException(
                        Kind.LIMIT,
                        base + path + " goes on past the limit of " + MAX_PAGES + " pages. Check the API's address.");
            }
            boolean first = seen.size() == 1;
            Fields page = get(url, JSON, response -> readPage(response, first, shorten));
            for (JsonValue item : page.items("items")) {
                items.add(Fields.of(item, "An item"));
            }
            moved |= page.value("moved") != null;
            stale |= page.value("stale") != null;
            url = page.text("next");
        }
        return new Listing(items, moved, stale);
    }

    /**
     * Requests an address and returns the fields that the reader extracts from the response, adding the field
     * {@code moved} if the address redirected. The reader is also given error responses, so it should call
     * {@link #requireSuccess} or {@link #json}.
     */
    Fields get(String url, String accept, Function<Response, Fields> reader) {
        try {
            return getCurrent(url, accept, reader);
        } catch (GrinException e) {
            Cache.Page cached = e.kind() == Kind.RATE_LIMITED ? context.cache().page(url) : null;
            if (cached == null) {
                throw e;
            }
            context.warnOnce(
                    "GitHub's request limit is used up, so Grin uses the cached lists, which may be out of date.");
            return parseCached(cached).put("stale", "yes");
        }
    }

    /** As {@link #get}, but past the rate limit it fails instead of using the cached copy. */
    Fields getCurrent(String url, String accept, Function<Response, Fields> reader) {
        return responses.get(url, () -> {
            Cache.Page cached = context.cache().page(url);
            if (cached != null && context.http.offline()) {
                return parseCached(cached);
            }
            if (!context.http.offline() && rateLimit.isReached()) {
                throw rateLimit.error();
            }
            Request request = request(url, accept);
            Response response = context.http.send(
                    cached == null || cached.tag().isEmpty() ? request : request.header("If-None-Match", cached.tag()),
                    context.retryNotices);
            boolean moved = response.redirected();
            if (response.isRateLimit(this::errorMessage)) {
                requireSuccess(response);
            } else if (response.number("x-ratelimit-remaining") == 0) {
                rateLimit.record(response);
            }
            if (cached != null
                    && response.status() == 304
                    && moved == (parseCached(cached).value("moved") != null)) {
                return parseCached(cached);
            }
            if (response.status() == 304) {
                response = context.http.send(request, context.retryNotices);
            }
            Fields kept = reader.apply(response).put("moved", moved ? "yes" : null);
            String tag = isFullLastPage(kept) ? "" : response.headers().getOrDefault("ETag", "");
            context.cache().savePage(url, new Cache.Page(tag, kept.json().toString()));
            return kept;
        });
    }

    /**
     * Whether this is a last page with no room left. GitHub promises no order, so such a page can gain a following page
     * while keeping its ETag, and must not be revalidated by ETag.
     */
    private static boolean isFullLastPage(Fields page) {
        return page.value("next") == null && page.items("items").size() >= PAGE_SIZE;
    }

    /** The error for something that only the API can tell, while its limit is used up. */
    GrinException rateLimitError() {
        return rateLimit.error();
    }

    /** Parses the body of a successful response, and fails for any other. */
    JsonValue json(Response response) {
        try {
            return Json.parse(requireSuccess(response).body(), "the answer", context.limits);
        } catch (GrinException e) {
            throw response.ok() && e.kind() == Kind.INVALID_INPUT ? notGitHubError(response) : e;
        }
    }

    /** Returns a successful response. For any other, throws an error that explains what GitHub means by it. */
    Response requireSuccess(Response response) {
        if (response.isRateLimit(this::errorMessage)) {
            rateLimit.record(response);
            throw rateLimit.error();
        }
        return switch (response.status()) {
            case 401 ->
                throw new GrinException(
                        Kind.NETWORK,
                        context.http.hasToken()
                                ? "GitHub refused the token. Check GITHUB_TOKEN and the setting github.token; it may have expired."
                                : "GitHub wants a token. Set GITHUB_TOKEN.");
            case 404 ->
                throw new GrinException(
                        Kind.NOT_FOUND,
                        "not found on GitHub. Check the spelling. It may be private: "
                                + (context.http.hasToken()
                                        ? "check that the token may read it."
                                        : "if so, set GITHUB_TOKEN."));
            case 403, 451 ->
                throw new GrinException(
                        Kind.NETWORK,
                        "GitHub refused the request (" + response.status() + " " + errorMessage(response)
                                + "). Check that you may read the repository.");
            default -> response.orFail(response.url());
        };
    }

    private Fields readPage(Response response, boolean first, UnaryOperator<Fields> shorten) {
        JsonArray items = new JsonArray();
        if (!first && response.status() == 422) {
            context.warnOnce(
                    "GitHub stopped listing at " + Urls.shown(response.url()) + ", so some versions are missing.");
            return new Fields(new JsonObject());
        }
        JsonValue body = json(response);
        if (!body.isArray()) {
            throw notGitHubError(response);
        }
        for (JsonValue item : body.asArray()) {
            if (item.isObject()) {
                items.add(shorten.apply(new Fields(item.asObject())).json());
            }
        }
        return new Fields(new JsonObject().add("items", items)).put("next", nextPageUrl(response.header("Link")));
    }

    private static @Nullable String nextPageUrl(@Nullable String links) {
        for (String link : links == null ? List.<String>of() : Text.split(links, '<')) {
            int end = link.indexOf('>');
            if (end > 0 && link.substring(end).replace("\"", "").contains("rel=next")) {
                return link.substring(0, end);
            }
        }
        return null;
    }

    private Fields parseCached(Cache.Page page) {
        return Fields.of(Json.parse(page.text().getBytes(UTF_8), "a cached list", context.limits), "A cached list");
    }

    private String errorMessage(Response response) {
        try {
            String message = Fields.of(Json.parse(response.body(), "", context.limits), "")
                    .required("message");
            return Text.printable(message.substring(0, Math.min(message.length(), 200)));
        } catch (GrinException notJson) {
            return response.message();
        }
    }

    private static GrinException notGitHubError(Response response) {
        return new GrinException(
                Kind.NETWORK,
                Urls.shown(response.url()) + " did not answer as GitHub's API does"
                        + (response.text().stripLeading().startsWith("<") ? ": it sent an HTML page" : "")
                        + ". Check the connection, and the API's address.");
    }
}
