package grin.computer;

import grin.vm.Args;
import grin.vm.Latin1;
import grin.vm.LuaFailure;
import java.net.URI;
import java.net.URISyntaxException;
import java.time.Duration;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.luaj.vm2.LuaString;
import org.luaj.vm2.LuaValue;
import org.luaj.vm2.Varargs;

/**
 * The checked arguments of {@code http.request} or {@code http.websocket}, with the game's default headers and timeout
 * filled in. Lua may pass them one by one or in a table; a bad one raises a Lua error.
 */
record HttpOptions(
        String url,
        String method,
        @Nullable LuaString body,
        Map<String, String> headers,
        boolean binary,
        boolean redirect,
        Duration timeout) {
    private static final Duration DEFAULT_TIMEOUT = Duration.ofSeconds(30);
    private static final int MAX_TIMEOUT_SECONDS = 60;

    static HttpOptions ofRequest(Args args) {
        if (args.get(1).istable()) {
            return ofTable(args.get(1));
        }
        LuaString body = args.has(2) ? args.bytes(2) : null;
        return new HttpOptions(
                args.string(1),
                body == null ? "GET" : "POST",
                body,
                headers(args.has(3) ? args.table(3) : LuaValue.NIL, body != null),
                args.bool(4, false),
                true,
                DEFAULT_TIMEOUT);
    }

    static HttpOptions ofWebsocket(Args args) {
        if (args.get(1).istable()) {
            return ofTable(args.get(1));
        }
        Map<String, String> headers = headers(args.has(2) ? args.table(2) : LuaValue.NIL, false);
        return new HttpOptions(args.string(1), "GET", null, headers, false, false, DEFAULT_TIMEOUT);
    }

    /** Returns the game's message for a URL that is malformed or has the wrong scheme, or null for a valid one. */
    static @Nullable String validationError(String url, boolean websocket) {
        URI address;
        try {
            address = new URI(url);
        } catch (URISyntaxException e) {
            return "URL malformed";
        }
        if (address.getScheme() == null) {
            return websocket ? validationError("ws://" + url, true) : "Must specify http or https";
        }
        if (address.getHost() == null) {
            return "URL malformed";
        }
        String scheme = address.getScheme().toLowerCase(Locale.ROOT);
        if (websocket) {
            return scheme.equals("ws") || scheme.equals("wss") ? null : "Invalid scheme '" + scheme + "'";
        }
        return scheme.equals("http") || scheme.equals("https") ? null : "Invalid protocol '" + scheme + "'";
    }

    private static HttpOptions ofTable(LuaValue table) {
        if (!(field(table, "url", "string") instanceof LuaString url)) {
            throw new LuaFailure("bad field 'url' (string expected, got nil)");
        }
        LuaString body = field(table, "body", "string") instanceof LuaString given ? given : null;
        String method = field(table, "method", "string") instanceof LuaString given
                ? Latin1.java(given).toUpperCase(Locale.ROOT)
                : body == null ? "GET" : "POST";
        if (!Set.of("GET", "POST", "HEAD", "OPTIONS", "PUT", "DELETE", "PATCH", "TRACE")
                .contains(method)) {
            throw new LuaFailure("Unsupported HTTP method");
        }
        double seconds = field(table, "timeout", "number").optdouble((double) DEFAULT_TIMEOUT.toSeconds());
        if (!(seconds >= 0 && seconds <= MAX_TIMEOUT_SECONDS)) {
            throw new LuaFailure("timeout out of range (between 0.0 and 60.0)");
        }
        return new HttpOptions(
                Latin1.java(url),
                method,
                body,
                headers(field(table, "headers", "table"), body != null),
                field(table, "binary", "boolean").toboolean(),
                field(table, "redirect", "boolean").optboolean(true),
                Duration.ofMillis((long) (seconds * 1000)));
    }

    private static LuaValue field(LuaValue table, String name, String type) {
        LuaValue value = table.rawget(Latin1.lua(name));
        if (!value.isnil() && !value.typename().equals(type)) {
            throw new LuaFailure("bad field '" + name + "' (" + type + " expected, got " + value.typename() + ")");
        }
        return value;
    }

    private static Map<String, String> headers(LuaValue table, boolean withBody) {
        Map<String, String> headers = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
        if (table.istable()) {
            for (Varargs entry = table.next(LuaValue.NIL); !entry.isnil(1); entry = table.next(entry.arg1())) {
                if (entry.arg1() instanceof LuaString name && entry.arg(2) instanceof LuaString value) {
                    headers.put(checkName(Latin1.java(name)), Latin1.java(value));
                }
            }
        }
        headers.putIfAbsent("User-Agent", "computercraft/" + Computer.GAME_VERSION);
        headers.putIfAbsent("Accept-Charset", "UTF-8");
        if (withBody) {
            headers.putIfAbsent("Content-Type", "application/x-www-form-urlencoded; charset=utf-8");
        }
        return headers;
    }

    private static String checkName(String name) {
        for (int i = 0; i < name.length(); i++) {
            char c = name.charAt(i);
            if (c <= ' ' || c > '~' || "=,;:".indexOf(c) >= 0) {
                throw new LuaFailure("bad header name '" + name + "'");
            }
        }
        return name;
    }
}
