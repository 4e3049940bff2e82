package grin.assemble;

import grin.assemble.LuaToken.Kind;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Gives short names to the fields that {@code lua-api/private-fields.txt} lists, the same in every packed module. The
 * build cannot tell which tables leave Grin, so it renames no other field.
 */
final class FieldNames {
    private final Map<String, String> names = new HashMap<>();

    /** A private field keeps its name if that is a word of any string, since the string might be used as a key. */
    FieldNames(Collection<LuaModule> modules, Set<String> privateFields) {
        Map<String, Integer> counts = new HashMap<>();
        Set<String> quoted = new HashSet<>();
        for (LuaModule module : modules) {
            module.scopes.fields.stream()
                    .forEach(
                            position -> counts.merge(module.tokens.get(position).text(), 1, Integer::sum));
            module.tokens.stream()
                    .filter(token -> token.kind() == Kind.STRING)
                    .forEach(token -> quoted.addAll(List.of(token.text().split("\\\\.|\\W", -1))));
        }
        List<String> commonestFirst = privateFields.stream()
                .filter(field -> counts.containsKey(field) && !quoted.contains(field))
                .sorted(Comparator.comparing((String field) -> -counts.getOrDefault(field, 0))
                        .thenComparing(Comparator.naturalOrder()))
                .toList();
        int next = 0;
        for (String field : commonestFirst) {
            String name;
            do {
                name = LuaMinifier.nthName(next++);
            } while (LuaLexer.KEYWORDS.contains(name) || counts.containsKey(name));
            names.put(field, name);
        }
    }

    /** The short name of the field at a position of a module, or null if the token there is to stay as it is. */
    @Nullable
    String at(LuaModule module, int position) {
        return module.scopes.fields.get(position)
                ? names.get(module.tokens.get(position).text())
                : null;
    }
}
