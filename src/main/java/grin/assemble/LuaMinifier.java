package grin.assemble;

import grin.assemble.LuaScopes.Local;
import grin.assemble.LuaToken.Kind;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apiguardian.api.API;

/** Shrinks Lua without changing what it does: no comments, no needless space, and the shortest names for locals. */
@API(status = API.Status.INTERNAL)
public final class LuaMinifier {
    private static final String LETTERS = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ_";

    /** Lines are long because a paste turns each line end into two bytes. */
    private static final int LINE_LENGTH = 200;

    private LuaMinifier() {}

    /**
     * The chunk, minified.
     *
     * @param file the name that a syntax error uses
     */
    public static String minify(String file, String source) {
        List<LuaToken> tokens = LuaLexer.tokens(file, source);
        Map<Integer, String> renamed = shortNames(new LuaScopes(file, tokens));
        StringBuilder out = new StringBuilder();
        LuaToken previous = null;
        int lineStart = 0;
        for (int i = 0; i < tokens.size() - 1; i++) {
            LuaToken token = tokens.get(i);
            if (token.is(",") && tokens.get(i + 1).is("}")) {
                continue;
            }
            String text = renamed.getOrDefault(i, token.text());
            if (previous != null && wouldMerge(previous, text.charAt(0))) {
                boolean breaks = out.length() - lineStart > LINE_LENGTH && previous.line() != token.line();
                out.append(breaks ? '\n' : ' ');
                lineStart = breaks ? out.length() : lineStart;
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

    /** Token position to new name. The most used locals choose first, and locals that never meet share a name. */
    private static Map<Integer, String> shortNames(LuaScopes scopes) {
        List<Local> locals = scopes.locals;
        List<Integer> byUse = new ArrayList<>();
        for (int i = 0; i < locals.size(); i++) {
            if (locals.get(i).declaration >= 0 && !locals.get(i).name.equals("_ENV")) {
                byUse.add(i);
            }
        }
        byUse.sort(Comparator.comparingInt(i -> -locals.get(i).uses.size()));

        Map<String, List<Integer>> holders = new HashMap<>();
        Map<Integer, String> renamed = new HashMap<>();
        for (int index : byUse) {
            int candidate = 0;
            String name;
            do {
                name = nthName(candidate++);
            } while (scopes.globals.contains(name)
                    || LuaLexer.KEYWORDS.contains(name)
                    || meetsAny(locals, index, holders.getOrDefault(name, List.of())));
            holders.computeIfAbsent(name, unused -> new ArrayList<>()).add(index);
            renamed.put(locals.get(index).declaration, name);
            for (int use : locals.get(index).uses) {
                renamed.put(use, name);
            }
        }
        return renamed;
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
