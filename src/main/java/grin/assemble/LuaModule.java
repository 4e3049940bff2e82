package grin.assemble;

import grin.assemble.LuaScopes.Local;
import grin.assemble.LuaScopes.Statement;
import grin.assemble.LuaToken.Kind;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * One of Grin's Lua files, parsed and ready to be joined with others. Two kinds of outermost statement are taken out of
 * it, provided that their local is never assigned again. A constant, {@code local LIMIT = 5}, is written where it is
 * used. An import, {@code local lists = require("util.lists")}, is remembered, so that its uses can be rewritten.
 */
final class LuaModule {
    /** The name that Grin's loader answers with its own folder. It is no module. */
    static final String HOME = "home";

    /** A place where the code means a module: a use of an import, or a {@code require} of a literal name. */
    record Reference(String module, int end) {}

    final String name;
    final List<LuaToken> tokens;
    final LuaScopes scopes;

    /** The outermost statements, without the constants and imports. */
    final List<Statement> statements = new ArrayList<>();

    private final Map<Local, String> imports = new LinkedHashMap<>();
    private final Map<Local, LuaToken> constants = new HashMap<>();

    LuaModule(String name, String source) {
        this.name = name;
        this.tokens = LuaLexer.tokens(name, source);
        this.scopes = new LuaScopes(name, tokens);
        for (Statement statement : scopes.statements) {
            Local local = declaredBy(statement);
            int value = statement.start() + 3;
            Reference required = local == null ? null : requireAt(value);
            if (local == null || local.isAssigned) {
                statements.add(statement);
            } else if (statement.end() == value + 1 && tokens.get(value).kind() == Kind.NUMBER) {
                constants.put(local, tokens.get(value));
            } else if (required != null
                    && required.end() == statement.end()
                    && !required.module().equals(HOME)) {
                imports.put(local, required.module());
            } else {
                statements.add(statement);
            }
        }
    }

    /** The local of a statement of the form {@code local name = ...}, or null if it has another form. */
    @Nullable
    Local declaredBy(Statement statement) {
        int start = statement.start();
        return tokens.get(start).is("local") && tokens.get(start + 2).is("=") ? scopes.localAt(start + 1) : null;
    }

    /** The names of the modules that this one imports, in order. */
    List<String> imports() {
        return List.copyOf(imports.values());
    }

    /** The module whose import is used at this position, or null. */
    @Nullable
    String importAt(int position) {
        return imports.get(scopes.localAt(position));
    }

    /** The {@code require("name")} that starts at this position, or null. */
    @Nullable
    Reference requireAt(int position) {
        if (!scopes.isGlobal(position, "require") || !scopes.calls.get(position + 1)) {
            return null;
        }
        boolean hasParentheses = scopes.needlessParentheses.get(position + 1);
        LuaToken argument = tokens.get(position + (hasParentheses ? 2 : 1));
        if (!argument.text().startsWith("\"") && !argument.text().startsWith("'")) {
            return null;
        }
        String module = argument.text().substring(1, argument.text().length() - 1);
        return new Reference(module, position + (hasParentheses ? 4 : 2));
    }

    /** The token at this position, or the value if it is the use of a constant. */
    LuaToken folded(int position) {
        return constants.getOrDefault(scopes.localAt(position), tokens.get(position));
    }

    IllegalStateException problem(int position, String what) {
        return new IllegalStateException(name + ":" + tokens.get(position).line() + ": " + what);
    }
}
