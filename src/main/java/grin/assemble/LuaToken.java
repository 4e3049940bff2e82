package grin.assemble;

import org.apiguardian.api.API;

/** One token of Lua source, with its text as written and the line on which it starts. */
@API(status = API.Status.INTERNAL)
public record LuaToken(Kind kind, String text, int line) {
    public enum Kind {
        NAME,
        KEYWORD,
        NUMBER,
        STRING,
        SYMBOL,
        END
    }

    /** Whether this is the given keyword or symbol. */
    public boolean is(String word) {
        return (kind == Kind.KEYWORD || kind == Kind.SYMBOL) && text.equals(word);
    }
}
