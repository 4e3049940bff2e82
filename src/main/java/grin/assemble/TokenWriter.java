package grin.assemble;

import grin.assemble.LuaToken.Kind;
import java.util.ArrayList;
import java.util.List;

/** Collects the tokens of a chunk that the build puts together, and minifies the result. */
final class TokenWriter {
    private final List<LuaToken> tokens = new ArrayList<>();

    TokenWriter token(LuaToken token) {
        tokens.add(token);
        return this;
    }

    /** Adds a piece of Lua, which need not be a whole statement. */
    TokenWriter code(String lua) {
        List<LuaToken> more = LuaLexer.tokens("generated", lua);
        tokens.addAll(more.subList(0, more.size() - 1));
        return this;
    }

    /** Adds the name of a local that the build declares. No name in the source can hide it or be hidden by it. */
    TokenWriter ownLocal(String name) {
        return token(new LuaToken(Kind.NAME, "$" + name, 0));
    }

    String minified(String file) {
        List<LuaToken> chunk = new ArrayList<>(tokens);
        chunk.add(new LuaToken(Kind.END, "", 0));
        return LuaMinifier.minify(file, chunk);
    }
}
