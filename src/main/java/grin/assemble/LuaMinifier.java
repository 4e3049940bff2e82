package grin.assemble;

import grin.assemble.LuaScopes.Local;
import grin.assemble.LuaToken.Kind;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apiguardian.api.API;

/**
 * Shrinks Lua without changing what it compiles to: no comments, no needless space or parentheses, and short names for
 * locals. An outermost statement that follows an {@code end} starts a line, so an error's line tells its function.
 */
@API(status = API.Status.INTERNAL)
public final class LuaMinifier {
    private static final String LETTERS = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ_";

    private LuaMinifier() {}

    /**
     * The chunk, minified.
     *
     * @param file the name that a syntax error uses
     */
    public static String minify(String file, String source) {
        return minify(file, LuaLexer.tokens(file, source));
    }

    /** As above, from tokens. The names of locals may be any text, since none is kept. */
    static String minify(String file, List<LuaToken> tokens) {
        LuaScopes scopes = new LuaScopes(file, tokens);
        Map<Local, String> names = shortNames(scopes);
        BitSet statementStarts = new BitSet();
        scopes.statements.forEach(statement -> statementStarts.set(statement.start()));
        StringBuilder out = new StringBuilder();
        LuaToken previous = null;
        for (int i = 0; i < tokens.size() - 1; i++) {
            LuaToken token = tokens.get(i);
            if (scopes.needlessParentheses.get(i)
                    || (token.is(",") && tokens.get(i + 1).is("}"))) {
                continue;
            }
            String text = names.getOrDefault(scopes.localAt(i), token.text());
            if (previous != null && wouldMerge(previous, text.charAt(0))) {
                out.append(statementStarts.get(i) && previous.is("end") ? '\n' : ' ');
            }
            out.append(text);
            previous = token;
        }
        return out.toString();
    }

    private static boolean wouldMerge(LuaToken left, char right) {
        if (left.kind() == Kind.SYMBOL) {
            char last = left.text().charAt(left.text().length() - 1);
            return last == right && "-.[=:".indexOf(right) >= 0;
        }
        return left.kind() != Kind.STRING
                && (LuaLexer.isWordPart(right) || (left.kind() == Kind.NUMBER && right == '.'));
    }

    /**
     * Locals that never meet share a name. Each function's own take the letters from "a" in order, and the chunk's take
     * capitals, which makes similar functions read alike and so deflate well.
     */
    private static Map<Local, String> shortNames(LuaScopes scopes) {
        List<Local> locals = scopes.locals;
        Map<String, List<Integer>> holders = new HashMap<>();
        Map<Local, String> names = new HashMap<>();
        for (int index = 0; index < locals.size(); index++) {
            Local local = locals.get(index);
            if (local.declaration < 0 || local.name.equals("_ENV")) {
                continue;
            }
            int candidate = scopes.inFunction.get(local.declaration) ? 0 : LETTERS.indexOf('A');
            String name;
            do {
                name = nthName(candidate++);
            } while (scopes.globals.contains(name)
                    || LuaLexer.KEYWORDS.contains(name)
                    || meetsAny(locals, index, holders.getOrDefault(name, List.of())));
            holders.computeIfAbsent(name, unused -> new ArrayList<>()).add(index);
            names.put(local, name);
        }
        return names;
    }

    /** Two locals meet when the earlier is used where the later would hide it. */
    private static boolean meetsAny(List<Local> locals, int index, List<Integer> others) {
        for (int other : others) {
            List<Integer> uses = locals.get(Math.min(index, other)).uses;
            Local later = locals.get(Math.max(index, other));
            int found = Collections.binarySearch(uses, later.visibleFrom);
            int first = found < 0 ? -found - 1 : found;
            if (first < uses.size() && uses.get(first) < later.visibleTo) {
                return true;
            }
        }
        return false;
    }

    static String nthName(int n) {
        int base = LETTERS.length();
        return (n < base ? "" : nthName(n / base - 1)) + LETTERS.charAt(n % base);
    }
}
