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

/** What the sources of one command share: the client, the cache, the addresses that the user chose, the listener. */
final class Network implements AutoCloseable {
    final Http http;
    final Limits limits;
    final Listener listener;

    /** For small requests, of which only the pauses are worth a word. */
    final Progress quietly = new Progress() {
        @Override
        public void retrying(String why) {
            listener.note(why);
        }
    };

    private final Cache cache;
    private final Set<String> chosen = ConcurrentHashMap.newKeySet();
    private final Set<String> warned = ConcurrentHashMap.newKeySet();
    private @Nullable Closeable cacheInUse;

    Network(SourceSettings settings) {
        http = settings.http.build();
        limits = settings.limits;
        listener = settings.listener;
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

    /** Lets anything reach this address's host, and lets the address itself redirect as a {@link Request#trusted} one. */
    void choose(String url) {
        chosen.add(url);
        allowHostOf(url);
    }

    void allowHostOf(String url) {
        if (isAddress(url) && Origin.parse(url) != null) {
            http.allow(url);
        }
    }

    boolean isChosen(String url) {
        return chosen.contains(url);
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
