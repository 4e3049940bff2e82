package org.luaj.vm2.compiler;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.ByteArrayOutputStream;
import org.jspecify.annotations.NullMarked;
import org.jspecify.annotations.Nullable;
import org.luaj.vm2.LuaString;
import org.luaj.vm2.LuaValue;

/**
 * Splits Lua source into LuaJ's tokens by the game's rules, and reports bad tokens in the game's wording. It replaces
 * LuaJ's own lexer, which cannot be extended, lacks Unicode escapes and crashes on malformed numbers.
 */
@NullMarked
final class GameLexer {
    /**
     * @param line the line it ends on
     * @param value of a name, string or number; otherwise null
     */
    record Lexeme(
            int kind,
            int start,
            int end,
            int line,
            @Nullable LuaValue value) {}

    private static final int END = -1;
    private static final int MAX_CODE_POINT = 0x10ffff;

    private final LuaString source;
    private final ByteArrayOutputStream literal = new ByteArrayOutputStream();
    private int at;
    private int start;
    private int line = 1;

    GameLexer(LuaString source) {
        this.source = source;
        if (peek() == '#') {
            skipLine();
        }
    }

    /** Returns the name that error messages use for a kind of token. */
    static String describe(int kind) {
        if (kind == LexState.TK_EOS) {
            return "<eof>";
        } else if (kind > LexState.TK_EOS) {
            return LexState.luaX_tokens[kind - LexState.FIRST_RESERVED];
        } else if (kind >= LexState.FIRST_RESERVED) {
            return "'" + LexState.luaX_tokens[kind - LexState.FIRST_RESERVED] + "'";
        }
        return kind < ' ' || kind > '~' ? "<\\" + kind + ">'" : "'" + (char) kind + "'";
    }

    String quote(Lexeme token) {
        return token.value() == null ? describe(token.kind()) : quote(token.start(), token.end());
    }

    private String quote(int from, int to) {
        return "'" + new String(source.m_bytes, source.m_offset + from, to - from, ISO_8859_1) + "'";
    }

    Lexeme next() {
        skipBlanks();
        start = at;
        int first = peek();
        if (first == END) {
            return lexeme(LexState.TK_EOS, null);
        } else if (isDigit(first) || (first == '.' && isDigit(peek(1)))) {
            return number();
        } else if (isLetter(first)) {
            return word();
        } else if (first == '"' || first == '\'') {
            return shortString(first);
        } else if (first == '[' && (peek(1) == '[' || peek(1) == '=')) {
            return longString();
        }
        at++;
        return lexeme(symbol(first), null);
    }

    private int symbol(int first) {
        return switch (first) {
            case '=' -> take('=') ? LexState.TK_EQ : first;
            case '<' -> take('=') ? LexState.TK_LE : first;
            case '>' -> take('=') ? LexState.TK_GE : first;
            case '~' -> take('=') ? LexState.TK_NE : first;
            case ':' -> take(':') ? LexState.TK_DBCOLON : first;
            case '.' -> !take('.') ? first : take('.') ? LexState.TK_DOTS : LexState.TK_CONCAT;
            default -> first;
        };
    }

    private void skipBlanks() {
        while (true) {
            skipSpace();
            if (peek() != '-' || peek(1) != '-') {
                return;
            }
            at += 2;
            int level = bracketLevel('[');
            if (level >= 0) {
                longBracket(level, "comment");
            } else {
                skipLine();
            }
        }
    }

    /** Skips white space. As in the game, every control character counts as a space. */
    private void skipSpace() {
        while (peek() != END && peek() <= ' ') {
            if (!takeNewline()) {
                at++;
            }
        }
    }

    private void skipLine() {
        while (peek() != END && peek() != '\n' && peek() != '\r') {
            at++;
        }
    }

    private Lexeme word() {
        while (isLetter(peek()) || isDigit(peek())) {
            at++;
        }
        LuaString name = LuaString.valueOf(source.m_bytes, source.m_offset + start, at - start);
        return LexState.RESERVED.get(name) instanceof Integer keyword && keyword != LexState.TK_GOTO
                ? lexeme(keyword, null)
                : lexeme(LexState.TK_NAME, name);
    }

    private Lexeme number() {
        char exponent = take('0') && (take('x') || take('X')) ? 'p' : 'e';
        while (true) {
            if (take(exponent) || take(Character.toUpperCase(exponent))) {
                at += peek() == '+' || peek() == '-' ? 1 : 0;
            } else if (Numerals.digit(peek()) < 16 || peek() == '.') {
                at++;
            } else {
                break;
            }
        }
        double value = Numerals.parse(source.substring(start, at), 10);
        if (Double.isNaN(value)) {
            throw error("malformed number");
        }
        return lexeme(LexState.TK_NUMBER, LuaValue.valueOf(value));
    }

    private Lexeme longString() {
        int level = bracketLevel('[');
        if (level < 0) {
            do {
                at++;
            } while (peek() == '=');
            throw error("invalid long string delimiter");
        }
        longBracket(level, "string");
        return string();
    }

    /** Returns the number of equals signs in the long bracket at the current position, or -1 if there is none. */
    private int bracketLevel(char bracket) {
        if (peek() != bracket) {
            return -1;
        }
        int level = 0;
        while (peek(level + 1) == '=') {
            level++;
        }
        return peek(level + 1) == bracket ? level : -1;
    }

    private void longBracket(int level, String what) {
        int firstLine = line;
        literal.reset();
        at += level + 2;
        takeNewline();
        while (bracketLevel(']') != level) {
            if (peek() == END) {
                throw errorNear("unfinished long " + what + " (started at line " + firstLine + ")", "<eof>");
            } else if (level == 0 && peek() == '[' && peek(1) == '[') {
                throw errorNear("nesting of [[...]] is deprecated", "'['");
            }
            literal.write(takeNewline() ? '\n' : advance());
        }
        at += level + 2;
    }

    private Lexeme shortString(int delimiter) {
        literal.reset();
        at++;
        while (!take(delimiter)) {
            if (peek() == END) {
                throw errorNear("unfinished string", "<eof>");
            } else if (peek() == '\n' || peek() == '\r') {
                throw error("unfinished string");
            } else if (take('\\')) {
                escape();
            } else {
                literal.write(advance());
            }
        }
        return string();
    }

    private void escape() {
        if (takeNewline()) {
            literal.write('\n');
        } else if (take('z')) {
            skipSpace();
        } else if (take('x')) {
            literal.write(16 * hexDigit() + hexDigit());
        } else if (take('u')) {
            literal.writeBytes(Numerals.utf8(codePoint()));
        } else if (isDigit(peek())) {
            literal.write(decimalEscape());
        } else if (peek() != END) {
            // The game lets an unknown escape stand for its own character.
            int character = advance();
            int known = "abtnvfr".indexOf(character);
            literal.write(known < 0 ? character : 7 + known);
        }
    }

    private int decimalEscape() {
        int value = 0;
        for (int digits = 0; digits < 3 && isDigit(peek()); digits++) {
            value = 10 * value + advance() - '0';
        }
        if (value > 255) {
            throw badEscape("escape sequence too large");
        }
        return value;
    }

    private int codePoint() {
        if (!take('{')) {
            throw badEscape("missing '{'");
        }
        int value = hexDigit();
        while (Numerals.digit(peek()) < 16) {
            value = 16 * value + hexDigit();
            if (value > MAX_CODE_POINT) {
                throw error("UTF-8 value too large");
            }
        }
        if (!take('}')) {
            throw badEscape("missing '}'");
        }
        return value;
    }

    private int hexDigit() {
        if (Numerals.digit(peek()) >= 16) {
            throw badEscape("hexadecimal digit expected");
        }
        return Numerals.digit(advance());
    }

    private boolean takeNewline() {
        int first = peek();
        if (first != '\n' && first != '\r') {
            return false;
        }
        at += peek(1) == (first == '\n' ? '\r' : '\n') ? 2 : 1;
        line++;
        return true;
    }

    private boolean take(int character) {
        boolean found = peek() == character;
        at += found ? 1 : 0;
        return found;
    }

    private int advance() {
        return source.luaByte(at++);
    }

    private int peek() {
        return peek(0);
    }

    private int peek(int ahead) {
        return at + ahead < source.m_length ? source.luaByte(at + ahead) : END;
    }

    private static boolean isDigit(int character) {
        return character >= '0' && character <= '9';
    }

    private static boolean isLetter(int character) {
        return (character >= 'a' && character <= 'z') || (character >= 'A' && character <= 'Z') || character == '_';
    }

    private Lexeme string() {
        return lexeme(LexState.TK_STRING, LuaString.valueUsing(literal.toByteArray()));
    }

    private Lexeme lexeme(int kind, @Nullable LuaValue value) {
        return new Lexeme(kind, start, at, line, value);
    }

    /** Quotes the string up to and including the character at fault. */
    private GameCompiler.SyntaxError badEscape(String problem) {
        return errorNear(problem, quote(start, Math.min(at + 1, source.m_length)));
    }

    private GameCompiler.SyntaxError error(String problem) {
        return errorNear(problem, quote(start, at));
    }

    private GameCompiler.SyntaxError errorNear(String problem, String near) {
        return new GameCompiler.SyntaxError(line, problem + " near " + near);
    }
}
