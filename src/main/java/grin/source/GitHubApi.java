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
import java.time.Instant;
import java.time.ZoneId;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Asks GitHub's API, at most once for each address. What is needed of an answer is cached with its ETag, and stands in
 * for it offline or when the request limit is used up.
 */
final class GitHubApi {
    static final String JSON = "application/vnd.github+json";

    /** GitHub itself lists no more than this. */
    private static final int MOST_PAGES = 100;

    private static final int PAGE_SIZE = 100;

    /** The items of all pages, and whether the address redirected, as a renamed repository's does. */
    record Listing(List<Fields> items, boolean moved) {}

    final String base;
    private final Network network;
    private final Once<Fields> answers = new Once<>();

    GitHubApi(String base, Network network) {
        this.base = base;
        this.network = network;
    }

    /** Whether an address is on the API's origin. */
    boolean serves(String url) {
        return Objects.equals(Origin.parse(url), Origin.parse(base));
    }

    Request request(String url, String accept) {
        return Request.get(url).header("Accept", accept).trusted(serves(url)).withToken();
    }

    /** All pages of a list, each item cut down to what is worth storing. */
    Listing list(String path, UnaryOperator<Fields> shorten) {
        List<Fields> items = new ArrayList<>();
        Set<String> seen = new HashSet<>();
        boolean moved = false;
        for (String url = base + path + "?per_page=" + PAGE_SIZE; url != null; ) {
            if (!seen.add(url) || seen.size() > MOST_PAGES) {
                throw new GrinException(
                        Kind.LIMIT,
                        base + path + " goes on past the limit of " + MOST_PAGES + " pages. Check the API's address.");
            }
            boolean first = seen.size() == 1;
            Fields page = ask(url, JSON, response -> page(response, first, shorten));
            for (JsonValue item : page.items("items")) {
                items.add(Fields.of(item, "An item"));
            }
            moved |= page.value("moved") != null;
            url = page.text("next");
        }
        return new Listing(items, moved);
    }

    /**
     * What a reader keeps of an answer. It has the member {@code moved} if the address redirected. The reader sees
     * every status but those that mean a limit or a bad token, and should {@link #check} it.
     */
    Fields ask(String url, String accept, Function<Response, Fields> reader) {
        return answers.get(url, () -> {
            Cache.Page known = network.cache().page(url);
            if (known != null && network.http.offline()) {
                return stored(known);
            }
            Request request = request(url, accept);
            Response response = network.http.send(
                    known == null || known.tag().isEmpty() ? request : request.header("If-None-Match", known.tag()),
                    network.quietly);
            boolean moved = response.redirected();
            if (known != null && response.isRateLimit(this::complaint)) {
                network.warnOnce(
                        "GitHub's request limit is used up, so Grin uses the cached lists, which may be out of date.");
                return stored(known);
            }
            if (known != null
                    && response.status() == 304
                    && moved == (stored(known).value("moved") != null)) {
                return stored(known);
            }
            if (response.status() == 304) {
                response = network.http.send(request, network.quietly);
            }
            Fields kept = reader.apply(response).put("moved", moved ? "yes" : null);
            String tag = isFullLastPage(kept) ? "" : response.headers().getOrDefault("ETag", "");
            network.cache().savePage(url, new Cache.Page(tag, kept.json().toString()));
            return kept;
        });
    }

    /** GitHub promises no order, so such a page can gain a next one and keep its ETag. */
    private static boolean isFullLastPage(Fields page) {
        return page.value("next") == null && page.items("items").size() >= PAGE_SIZE;
    }

    /** The body of a successful answer. */
    JsonValue json(Response response) {
        try {
            return Json.parse(check(response).body(), "the answer", network.limits);
        } catch (GrinException e) {
            throw response.ok() && e.kind() == Kind.INVALID_INPUT ? notGitHub(response) : e;
        }
    }

    /** The answer if it is a success; otherwise fails in GitHub's terms. */
    Response check(Response response) {
        if (response.isRateLimit(this::complaint)) {
            throw new GrinException(Kind.RATE_LIMITED, "GitHub's rate limit is used up. " + whenToReturn(response));
        }
        return switch (response.status()) {
            case 401 ->
                throw new GrinException(
                        Kind.NETWORK,
                        network.http.hasToken()
                                ? "GitHub refused the token. Check GITHUB_TOKEN and the setting github.token; it may have expired."
                                : "GitHub wants a token. Set GITHUB_TOKEN.");
            case 404 ->
                throw new GrinException(
                        Kind.NOT_FOUND,
                        "not found on GitHub. Check the spelling. It may be private: "
                                + (network.http.hasToken()
                                        ? "check that the token may read it."
                                        : "if so, set GITHUB_TOKEN."));
            case 403, 451 ->
                throw new GrinException(
                        Kind.NETWORK,
                        "GitHub refused the request (" + response.status() + " " + complaint(response)
                                + "). Check that you may read the repository.");
            default -> response.orFail(response.url());
        };
    }

    private Fields page(Response response, boolean first, UnaryOperator<Fields> shorten) {
        JsonArray items = new JsonArray();
        if (!first && response.status() == 422) {
            network.warnOnce(
                    "GitHub stopped listing at " + Urls.shown(response.url()) + ", so some versions are missing.");
            return new Fields(new JsonObject());
        }
        JsonValue body = json(response);
        if (!body.isArray()) {
            throw notGitHub(response);
        }
        for (JsonValue item : body.asArray()) {
            if (item.isObject()) {
                items.add(shorten.apply(new Fields(item.asObject())).json());
            }
        }
        return new Fields(new JsonObject().add("items", items)).put("next", next(response.header("Link")));
    }

    private static @Nullable String next(@Nullable String links) {
        for (String link : links == null ? List.<String>of() : Text.split(links, '<')) {
            int end = link.indexOf('>');
            if (end > 0 && link.substring(end).replace("\"", "").contains("rel=next")) {
                return link.substring(0, end);
            }
        }
        return null;
    }

    private Fields stored(Cache.Page page) {
        return Fields.of(Json.parse(page.text().getBytes(UTF_8), "a cached list", network.limits), "A cached list");
    }

    private String whenToReturn(Response response) {
        Instant now = Instant.now();
        long seconds = response.number("retry-after");
        if (seconds < 0) {
            boolean primary = response.number("x-ratelimit-remaining") == 0;
            seconds = primary ? response.number("x-ratelimit-reset") - now.getEpochSecond() : 60;
        }
        seconds = Math.max(1, Math.min(seconds, 86_400));
        return "It resets at "
                + now.plusSeconds(seconds)
                        .atZone(ZoneId.systemDefault())
                        .toLocalTime()
                        .truncatedTo(ChronoUnit.MINUTES)
                + ", in " + Text.count((seconds + 59) / 60, "minute") + "."
                + (network.http.hasToken()
                        ? ""
                        : " A token raises it: set GITHUB_TOKEN, or run grin config set github.token.");
    }

    private String complaint(Response response) {
        try {
            String message = Fields.of(Json.parse(response.body(), "", network.limits), "")
                    .required("message");
            return Text.printable(message.substring(0, Math.min(message.length(), 200)));
        } catch (GrinException notJson) {
            return response.message();
        }
    }

    private static GrinException notGitHub(Response response) {
        return new GrinException(
                Kind.NETWORK,
                Urls.shown(response.url()) + " did not answer as GitHub's API does"
                        + (response.text().stripLeading().startsWith("<") ? ": it sent an HTML page" : "")
                        + ". Check the connection, and the API's address.");
    }
}
