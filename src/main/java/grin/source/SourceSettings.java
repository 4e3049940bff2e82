package grin.source;

import com.eclipsesource.json.JsonObject;
import com.eclipsesource.json.JsonValue;
import grin.disk.Disk;
import grin.model.GrinException;
import grin.model.Limits;
import grin.model.Listener;
import grin.net.AddressPolicy;
import grin.net.Http;
import grin.net.Urls;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * The builder for {@link Sources}. Except for the untrusted servers, every address given here counts as chosen by the
 * user, so it may be on a private network.
 */
@API(status = API.Status.INTERNAL)
public final class SourceSettings {
    final Path cache;
    final Http.Builder http = Http.builder();
    Limits limits = Limits.DEFAULT;
    Listener listener = Listener.SILENT;
    Scripts scripts = Scripts.NONE;
    String api = "https://api.github.com";
    String pastebin = "https://pastebin.com";
    String pineStore = "https://pinestore.cc";
    List<String> servers = List.of();
    List<String> untrustedServers = List.of();
    boolean mirrorsLast;
    List<String> indexes = List.of();
    JsonObject rules = new JsonObject();

    @Nullable
    List<String> computerIndexes;

    @Nullable
    Disk disk;

    @Nullable
    Rednet rednet;

    @Nullable
    List<String> allowedRepositories;

    private @Nullable String web;
    private @Nullable String token;

    SourceSettings(Path cache) {
        this.cache = cache;
    }

    public SourceSettings limits(Limits limits) {
        this.limits = limits;
        return this;
    }

    public SourceSettings listener(Listener listener) {
        this.listener = listener;
        return this;
    }

    public SourceSettings scripts(Scripts scripts) {
        this.scripts = scripts;
        return this;
    }

    public SourceSettings offline(boolean offline) {
        http.offline(offline);
        return this;
    }

    /** Sets the environment variables, of which only those that configure a proxy are read. */
    public SourceSettings environment(Map<String, String> environment) {
        http.environment(environment);
        return this;
    }

    /** Private hosts that any package may reach, as {@code HOST} or {@code HOST:PORT}. */
    public SourceSettings allowedHosts(List<String> hosts) {
        http.policy(AddressPolicy.PUBLIC_ONLY.allowing(hosts));
        return this;
    }

    /** The pause before a request's first retry. */
    public SourceSettings firstPause(Duration pause) {
        http.firstPause(pause);
        return this;
    }

    public SourceSettings token(@Nullable String token) {
        this.token = token;
        return this;
    }

    /** Restricts the token to these private repositories, and to those that {@link RepositoryAccess#allow} adds. */
    public SourceSettings allowedRepositories(List<String> repositories) {
        allowedRepositories = List.copyOf(repositories);
        return this;
    }

    /** Sets the address of GitHub's API. Null or blank leaves it unchanged. */
    public SourceSettings gitHubApi(@Nullable String address) {
        api = baseUrl(address, api);
        return this;
    }

    /** Sets the address of GitHub's website. If it is null or blank, it is derived from the API's address. */
    public SourceSettings gitHubWeb(@Nullable String address) {
        web = address;
        return this;
    }

    /** Sets the address of Pastebin. Null or blank leaves it unchanged. */
    public SourceSettings pastebin(@Nullable String address) {
        pastebin = baseUrl(address, pastebin);
        return this;
    }

    /** Mirrors and static servers: addresses, folders on the host, or {@code disk:/PATH} on the computer's disk. */
    public SourceSettings servers(List<String> servers) {
        this.servers = List.copyOf(servers);
        return this;
    }

    /** Sets the servers that a program named. They can reach only public addresses and the computer's disk. */
    public SourceSettings untrustedServers(List<String> servers) {
        untrustedServers = List.copyOf(servers);
        return this;
    }

    /** Sets the way to servers named {@code rednet:NAME}. Without one, they are passed over with a warning. */
    public SourceSettings rednet(@Nullable Rednet rednet) {
        this.rednet = rednet;
        return this;
    }

    /** Whether mirrors are asked for versions only when a source fails. */
    public SourceSettings mirrorsLast(boolean last) {
        mirrorsLast = last;
        return this;
    }

    /**
     * Sets the indexes. Each is a location like a server's, or the spec of a package that holds an {@code index.json}.
     */
    public SourceSettings indexes(List<String> indexes) {
        this.indexes = List.copyOf(indexes);
        return this;
    }

    /** Sets the address of PineStore. Null or blank leaves it unchanged. */
    public SourceSettings pineStore(@Nullable String address) {
        pineStore = baseUrl(address, pineStore);
        return this;
    }

    /**
     * Sets the indexes that a program named, or null if no program is asking. Only the catalogues among them count, and
     * they can reach only public addresses and the computer's disk.
     */
    public SourceSettings computerIndexes(@Nullable List<String> indexes) {
        computerIndexes = indexes;
        return this;
    }

    /** URL rules by prefix, as the configuration holds them. */
    public SourceSettings rules(JsonObject rules) {
        this.rules = rules;
        return this;
    }

    /** Validates a URL rule from the configuration, and throws an error that says what is wrong with it. */
    public static void checkRule(String prefix, JsonValue rule) {
        if (!SourceContext.isAddress(UrlRule.read(prefix, rule).url())) {
            throw GrinException.invalid("The url of the rule \"" + prefix + "\" must start with https:// or http://.");
        }
    }

    /** The computer's disk, for paths that are on it. */
    public SourceSettings disk(@Nullable Disk disk) {
        this.disk = disk;
        return this;
    }

    /** Creates the sources without touching the network or the cache. Do not change these settings afterwards. */
    public Sources open() {
        http.limits(limits).token(token, api);
        return new Sources(this);
    }

    /**
     * Returns the address of GitHub's website. Unless it was set, it is the API's address without Enterprise Server's
     * {@code /api/v3} or GitHub's own {@code api.}.
     */
    public String web() {
        return baseUrl(
                web, api.endsWith("/api/v3") ? api.substring(0, api.length() - 7) : api.replace("://api.", "://"));
    }

    private static String baseUrl(@Nullable String address, String fallback) {
        return address == null || address.isBlank() ? fallback : Urls.trimSlashes(address.strip());
    }
}
