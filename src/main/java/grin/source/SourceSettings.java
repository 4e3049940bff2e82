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

/** Builds {@link Sources}. Every address given here counts as chosen by the user, and so may be private. */
@API(status = API.Status.INTERNAL)
public final class SourceSettings {
    final Path cache;
    final Http.Builder http = Http.builder();
    Limits limits = Limits.DEFAULT;
    Listener listener = Listener.SILENT;
    Scripts scripts = Scripts.NONE;
    String api = "https://api.github.com";
    String pastebin = "https://pastebin.com";
    List<String> servers = List.of();
    List<String> untrustedServers = List.of();
    boolean mirrorsLast;
    List<String> indexes = List.of();
    JsonObject rules = new JsonObject();

    @Nullable
    Disk disk;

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

    /** Read for the proxy variables alone. */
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

    /** Null or blank keeps the usual address, here and in the next two. */
    public SourceSettings gitHubApi(@Nullable String address) {
        api = base(address, api);
        return this;
    }

    /** Unless set, it follows the API's address. */
    public SourceSettings gitHubWeb(@Nullable String address) {
        web = address;
        return this;
    }

    public SourceSettings pastebin(@Nullable String address) {
        pastebin = base(address, pastebin);
        return this;
    }

    /** Mirrors and static servers: addresses, folders on the host, or {@code disk:/PATH} on the computer's disk. */
    public SourceSettings servers(List<String> servers) {
        this.servers = List.copyOf(servers);
        return this;
    }

    /** More servers, which a program named: public addresses, and folders on the computer's disk. */
    public SourceSettings untrustedServers(List<String> servers) {
        untrustedServers = List.copyOf(servers);
        return this;
    }

    /** Whether mirrors are asked for versions only when a source fails. */
    public SourceSettings mirrorsLast(boolean last) {
        mirrorsLast = last;
        return this;
    }

    /** Each is written as a server is, or is the spec of a package that holds an {@code index.json}. */
    public SourceSettings indexes(List<String> indexes) {
        this.indexes = List.copyOf(indexes);
        return this;
    }

    /** URL rules by prefix, as the configuration holds them. */
    public SourceSettings rules(JsonObject rules) {
        this.rules = rules;
        return this;
    }

    /** Fails, saying why, unless this is a URL rule. */
    public static void checkRule(String prefix, JsonValue rule) {
        if (!Network.isAddress(UrlRule.read(prefix, rule).url())) {
            throw GrinException.invalid("The url of the rule \"" + prefix + "\" must start with https:// or http://.");
        }
    }

    /** The computer's disk, for paths that are on it. */
    public SourceSettings disk(@Nullable Disk disk) {
        this.disk = disk;
        return this;
    }

    /** Touches neither the network nor the cache. These settings must not be changed afterwards. */
    public Sources open() {
        http.limits(limits).token(token, api);
        return new Sources(this);
    }

    /** Enterprise Server has its API under {@code /api/v3}; GitHub's own hosts have it on {@code api.}. */
    public String web() {
        return base(web, api.endsWith("/api/v3") ? api.substring(0, api.length() - 7) : api.replace("://api.", "://"));
    }

    private static String base(@Nullable String address, String usual) {
        return address == null || address.isBlank() ? usual : Urls.trimSlashes(address.strip());
    }
}
