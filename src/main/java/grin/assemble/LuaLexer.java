package grin.assemble;

import grin.assemble.LuaToken.Kind;
import grin.model.GrinException;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.apiguardian.api.API;

/** Splits Lua 5.1 or 5.2 into tokens, dropping comments. {@code goto} is a name here, as it is in 5.1. */
@API(status = API.Status.INTERNAL)
public final class LuaLexer {
    static final Set<String> KEYWORDS = Set.of(("and break do else elseif end false for function if in local nil not or"
                    + " repeat return then true until while")
            .split(" ", -1));
    private static final List<String> LONG_SYMBOLS = List.of("...", "..", "==", "~=", "<=", ">=", "::");
    private static final String SYMBOLS = "+-*/%^#<>=(){}[];:,.";

    private final String file;
    private final String source;
    private int at;
    private int line = 1;

    private LuaLexer(String file, String source) {
        this.file = file;
        this.source = source;
    }

    /**
     * The tokens of a chunk, the last of kind {@code END}. A first line that starts with {@code #} is skipped.
     *
     * @param file the name that errors use
     */
    public static List<LuaToken> tokens(String file, String source) {
        return new LuaLexer(file, source).readAll();
    }

    static GrinException syntaxError(String file, int line, String problem) {
        return GrinException.invalid(file + ":" + line + ": " + problem + ".");
    }

    static boolean isWordPart(char c) {
        return c == '_' || isDigit(c) || (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z');
    }

    private static boolean isDigit(char c) {
        return c >= '0' && c <= '9';
    }

    private List<LuaToken> readAll() {
        List<LuaToken> tokens = new ArrayList<>();
        if (peek(0) == '#') {
            skipLine();
        }
        while (at < source.length()) {
            int start = at;
            if (" \t\r\n\f\013".indexOf(peek(0)) >= 0) {
                at++;
            } else if (source.startsWith("--", at)) {
                at += 2;
                if (!skipLongBracket()) {
                    skipLine();
                }
            } else {
                Kind kind = readToken();
                tokens.add(new LuaToken(kind, source.substring(start, at), line));
            }
            for (int i = start; i < at; i++) {
                line += source.charAt(i) == '\n' ? 1 : 0;
            }
        }
        tokens.add(new LuaToken(Kind.END, "", line));
        return tokens;
    }

    private Kind readToken() {
        char first = peek(0);
        int start = at;
        if (isDigit(first) || (first == '.' && isDigit(peek(1)))) {
            String exponents = first == '0' && (peek(1) == 'x' || peek(1) == 'X') ? "pP" : "eE";
            while (isWordPart(peek(0)) || peek(0) == '.') {
                at += exponents.indexOf(peek(0)) >= 0 && (peek(1) == '-' || peek(1) == '+') ? 2 : 1;
            }
            return Kind.NUMBER;
        }
        if (isWordPart(first)) {
            while (isWordPart(peek(0))) {
                at++;
            }
            return KEYWORDS.contains(source.substring(start, at)) ? Kind.KEYWORD : Kind.NAME;
        }
        if (first == '"' || first == '\'') {
            skipQuoted(first);
            return Kind.STRING;
        }
        if (skipLongBracket()) {
            return Kind.STRING;
        }
        for (String symbol : LONG_SYMBOLS) {
            if (source.startsWith(symbol, at)) {
                at += symbol.length();
                return Kind.SYMBOL;
            }
        }
        if (SYMBOLS.indexOf(first) < 0) {
            throw syntaxError(file, line, "unexpected character '" + first + "'");
        }
        at++;
        return Kind.SYMBOL;
    }

    private void skipQuoted(char quote) {
        at++;
        while (peek(0) != quote) {
            if (at >= source.length() || peek(0) == '\n') {
                throw syntaxError(file, line, "unfinished string");
            }
            if (source.startsWith("\\z", at)) {
                at += 2;
                while (Character.isWhitespace(peek(0))) {
                    at++;
                }
            } else if (source.startsWith("\\\r\n", at)) {
                at += 3;
            } else {
                at += peek(0) == '\\' ? 2 : 1;
            }
        }
        at++;
    }

    private boolean skipLongBracket() {
        int level = 0;
        while (peek(1 + level) == '=') {
            level++;
        }
        if (peek(0) != '[' || peek(1 + level) != '[') {
            return false;
        }
        int close = source.indexOf("]" + "=".repeat(level) + "]", at + level + 2);
        if (close < 0) {
            throw syntaxError(file, line, "unfinished long string or comment");
        }
        at = close + level + 2;
        return true;
    }

    private void skipLine() {
        while (at < source.length() && peek(0) != '\n' && peek(0) != '\r') {
            at++;
        }
    }

    private char peek(int ahead) {
        return at + ahead < source.length() ? source.charAt(at + ahead) : '\0';
    }
}
