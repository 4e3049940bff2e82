package grin.source;

import grin.model.GrinException;
import grin.model.Limits;
import grin.model.Listener;
import grin.net.Cache;
import grin.net.Http;
import grin.net.Origin;
import grin.net.Progress;
import grin.net.Request;
import java.io.Closeable;
import java.io.IOException;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * Holds what all sources share during one command: the HTTP client, the download cache, the limits, the listener, and
 * the addresses that the user trusts. It is safe to use from several threads. From the cache's first use until this is
 * closed, no other process can clean the cache.
 */
final class SourceContext implements AutoCloseable {
    final Http http;
    final Limits limits;
    final Listener listener;
    final RepositoryAccess repositories;
    final RednetServers rednet;

    /** The progress handler for small requests, which reports retries but not byte counts. */
    final Progress retryNotices = new Progress() {
        @Override
        public void retrying(String why) {
            listener.note(why);
        }
    };

    private final Cache cache;
    private final Set<String> trustedUrls = ConcurrentHashMap.newKeySet();
    private final Set<String> warned = ConcurrentHashMap.newKeySet();
    private @Nullable Closeable cacheInUse;

    SourceContext(SourceSettings settings) {
        repositories = new RepositoryAccess(this, settings.api, settings.allowedRepositories);
        http = settings.http.tokenGuard(repositories::maySign).build();
        limits = settings.limits;
        listener = settings.listener;
        rednet = new RednetServers(settings.rednet, limits);
        cache = new Cache(settings.cache);
    }

    static boolean isAddress(String text) {
        return text.regionMatches(true, 0, "http://", 0, 7) || text.regionMatches(true, 0, "https://", 0, 8);
    }

    synchronized Cache cache() {
        if (cacheInUse == null) {
            cacheInUse = cache.use();
        }
        return cache;
    }

    /**
     * Trusts an address that the user gave. Any request may then reach its host even if that is private, and requests
     * for the address itself are {@link Request#trusted}, which also covers their redirects.
     */
    void trust(String url) {
        trustedUrls.add(url);
        allowHostOf(url);
    }

    void allowHostOf(String url) {
        if (isAddress(url) && Origin.parse(url) != null) {
            http.allow(url);
        }
    }

    boolean isTrusted(String url) {
        return trustedUrls.contains(url);
    }

    void warnOnce(String text) {
        if (warned.add(text)) {
            listener.warning(text);
        }
    }

    static GrinException unreadable(String what, IOException cause) {
        return new GrinException(GrinException.Kind.IO, what + " cannot be read (" + cause + ").", cause);
    }

    @Override
    public synchronized void close() {
        http.close();
        try {
            if (cacheInUse != null) {
                cacheInUse.close();
                cacheInUse = null;
            }
        } catch (IOException e) {
            listener.warning("The cache stays locked until this process ends: " + e.getMessage());
        }
    }
}
