package grin.net;

import java.net.InetSocketAddress;
import java.net.Proxy;
import java.util.Locale;
import java.util.Map;
import okhttp3.Credentials;
import okhttp3.HttpUrl;
import org.jspecify.annotations.Nullable;

/**
 * Chooses the proxy for an address from the environment variables {@code http_proxy}, {@code https_proxy},
 * {@code all_proxy} and {@code no_proxy}, in lower or upper case. A malformed value is an error, so a request never
 * skips the proxy by accident.
 */
final class ProxySettings {
    /** A proxy, and the {@code Proxy-Authorization} value if its address holds a user name. */
    record Choice(Proxy proxy, @Nullable String authorization) {}

    private final Map<String, String> environment;

    ProxySettings(Map<String, String> environment) {
        this.environment = environment;
    }

    /** Returns the proxy to use, or null if the address is reached directly. */
    @Nullable
    Choice choose(HttpUrl url) throws NetException {
        String name = variable(url.scheme() + "_proxy").isEmpty() ? "all_proxy" : url.scheme() + "_proxy";
        String value = variable(name);
        if (value.isEmpty() || bypassesProxy(url)) {
            return null;
        }
        int mark = value.indexOf("://");
        String scheme = mark < 0 ? "http" : value.substring(0, mark).toLowerCase(Locale.ROOT);
        HttpUrl address = HttpUrl.parse("http://" + value.substring(mark < 0 ? 0 : mark + 3));
        boolean socks = scheme.startsWith("socks");
        if (address == null || !(socks || scheme.equals("http"))) {
            throw new NetException(
                    NetException.Reason.MALFORMED,
                    "the variable " + name
                            + " does not name a proxy. Write it as http://HOST:PORT or socks5://HOST:PORT");
        }
        int port = socks && address.port() == 80 ? 1080 : address.port();
        return new Choice(
                new Proxy(socks ? Proxy.Type.SOCKS : Proxy.Type.HTTP, new InetSocketAddress(address.host(), port)),
                address.username().isEmpty() ? null : Credentials.basic(address.username(), address.password()));
    }

    private boolean bypassesProxy(HttpUrl url) {
        for (String entry : variable("no_proxy").split("[, ]+", -1)) {
            if (entry.equals("*")) {
                return true;
            }
            Origin origin = Origin.parse(entry.substring(entry.startsWith("*.") ? 2 : entry.startsWith(".") ? 1 : 0));
            if (origin != null
                    && (origin.port() == Origin.ANY_PORT || origin.port() == url.port())
                    && (url.host().equals(origin.host()) || url.host().endsWith("." + origin.host()))) {
                return true;
            }
        }
        return false;
    }

    private String variable(String name) {
        String value = environment.getOrDefault(name, "");
        return (value.isEmpty() ? environment.getOrDefault(name.toUpperCase(Locale.ROOT), "") : value).strip();
    }
}
