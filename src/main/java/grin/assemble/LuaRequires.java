package grin.assemble;

import grin.assemble.LuaToken.Kind;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.apiguardian.api.API;

/** Finds the modules that a chunk asks for by a literal name. */
@API(status = API.Status.INTERNAL)
public final class LuaRequires {
    private LuaRequires() {}

    /** Each {@code name} of a {@code require("name")} or {@code require "name"}, in order of first appearance. */
    public static Set<String> in(String file, String source) {
        List<LuaToken> tokens = LuaLexer.tokens(file, source);
        Set<String> names = new LinkedHashSet<>();
        for (int i = 0; i + 2 < tokens.size(); i++) {
            boolean field =
                    i > 0 && (tokens.get(i - 1).is(".") || tokens.get(i - 1).is(":"));
            if (field || !tokens.get(i).text().equals("require")) {
                continue;
            }
            boolean bracketed = tokens.get(i + 1).is("(");
            LuaToken argument = tokens.get(bracketed ? i + 2 : i + 1);
            if (argument.kind() == Kind.STRING
                    && (!bracketed || tokens.get(i + 3).is(")"))) {
                String literal = argument.text();
                int delimiter = literal.startsWith("[") ? literal.indexOf('[', 1) + 1 : 1;
                names.add(literal.substring(delimiter, literal.length() - delimiter));
            }
        }
        return names;
    }
}
