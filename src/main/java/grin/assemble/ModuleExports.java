package grin.assemble;

import grin.assemble.LuaModule.Reference;
import grin.assemble.LuaScopes.Local;
import grin.assemble.LuaScopes.Statement;
import grin.assemble.LuaToken.Kind;
import org.jspecify.annotations.Nullable;

/**
 * Tells what each part of a module defines and refers to. It recognises the usual form of a module, which declares
 * {@code local name = {}}, fills that table, and ends with {@code return name}. Of any other form it assumes nothing.
 */
final class ModuleExports {
    /** A field of a module's table. */
    record Export(String module, String field) {}

    final LuaModule module;

    /** The local that holds the module's table, or null if the module is not of the usual form. */
    final @Nullable Local table;

    ModuleExports(LuaModule module) {
        this.module = module;
        this.table = findTable();
    }

    private @Nullable Local findTable() {
        // The last tokens are "return", the name, and the end of the file.
        int lastReturn = module.tokens.size() - 3;
        for (int i = 0; i <= lastReturn; i++) {
            boolean returns = module.tokens.get(i).is("return") && !module.scopes.inFunction.get(i);
            if (returns != (i == lastReturn)) {
                return null;
            }
        }
        Local returned = lastReturn < 0 ? null : module.scopes.localAt(lastReturn + 1);
        for (Statement statement : module.statements) {
            boolean isEmptyTable = statement.end() == statement.start() + 5
                    && module.tokens.get(statement.start() + 3).is("{");
            if (returned != null && !returned.isAssigned && isEmptyTable && returned == module.declaredBy(statement)) {
                return returned;
            }
        }
        return null;
    }

    /** Whether this is the statement that declares the module's table, or the one that returns it. */
    boolean isFrame(Statement statement) {
        return table != null
                && (table == module.declaredBy(statement)
                        || module.tokens.get(statement.start()).is("return"));
    }

    /** The module that the code at this position means, which may be this one, or null. */
    @Nullable
    Reference referenceAt(int position) {
        String named =
                table != null && table == module.scopes.localAt(position) ? module.name : module.importAt(position);
        return named != null ? new Reference(named, position + 1) : module.requireAt(position);
    }

    /** The field that is taken from a module, or null if the module's table is used in some other way. */
    @Nullable
    Export exportAfter(Reference reference) {
        if (!module.tokens.get(reference.end()).is(".")) {
            return null;
        }
        return new Export(
                reference.module(), module.tokens.get(reference.end() + 1).text());
    }

    /**
     * The {@link Local} or {@link Export} that a statement defines. It is null if the statement may do anything else,
     * and so has to be kept even if nothing refers to it.
     */
    @Nullable
    Object definedBy(Statement statement) {
        int start = statement.start();
        for (int i = start; i < statement.end(); i++) {
            if (module.scopes.calls.get(i) && !module.scopes.inFunction.get(i)) {
                return null;
            }
        }
        if (module.tokens.get(start).is("local")) {
            return module.tokens.get(start + 1).is("function")
                    ? module.scopes.localAt(start + 2)
                    : module.declaredBy(statement);
        }
        boolean isFunction = module.tokens.get(start).is("function");
        int target = isFunction ? start + 1 : start;
        boolean isExport = table != null
                && table == module.scopes.localAt(target)
                && module.tokens.get(target + 1).is(".")
                && module.tokens.get(target + 2).kind() == Kind.NAME
                && module.tokens.get(target + 3).is(isFunction ? "(" : "=");
        return isExport ? new Export(module.name, module.tokens.get(target + 2).text()) : null;
    }
}
