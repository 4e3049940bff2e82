package grin.assemble;

import grin.assemble.LuaModule.Reference;
import grin.assemble.LuaScopes.Local;
import grin.assemble.LuaScopes.Statement;
import grin.assemble.ModuleExports.Export;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

/**
 * Joins a program and what it uses of Grin's modules into one minified chunk, which needs no {@code require}.
 *
 * <p>Definitions that the program cannot reach are left out, and exports get short names. Both happen only in a module
 * whose table is never used but to take a named field from it. A module that is passed around or indexed by a value
 * stays whole.
 */
final class ProgramLinker {
    /** A module that the program reaches, and how much of it. */
    private static final class Linked {
        final ModuleExports exports;
        final Map<Object, List<Statement>> definitions = new HashMap<>();
        final Set<Statement> kept = new HashSet<>();
        final Map<String, String> shortNames = new HashMap<>();
        /** The modules that its kept statements refer to outside functions. */
        final Set<String> usedWhileLoading = new LinkedHashSet<>();

        boolean staysWhole;

        Linked(LuaModule module) {
            exports = new ModuleExports(module);
            staysWhole = exports.table == null;
        }
    }

    private final Map<String, LuaModule> library;
    private final Map<String, Linked> linked = new LinkedHashMap<>();

    private ProgramLinker(Map<String, LuaModule> library) {
        this.library = library;
    }

    /** Fails the build if the program can reach a {@code require} whose module is not known. */
    static String link(LuaModule program, Map<String, LuaModule> library) {
        ProgramLinker linker = new ProgramLinker(library);
        Linked main = new Linked(program);
        program.statements.forEach(statement -> linker.keep(main, statement));

        TokenWriter out = new TokenWriter();
        Set<String> ordered = new LinkedHashSet<>();
        linker.linked.keySet().forEach(name -> linker.addInLoadingOrder(name, new HashSet<>(), ordered));
        String separator = "local";
        for (String name : ordered) {
            out.code(separator).ownLocal(name);
            separator = ",";
        }
        ordered.forEach(name -> linker.writeModule(linker.reached(name), out));
        linker.writeStatements(main, out.code("do"));
        return out.code("end").minified(program.name);
    }

    private Linked reached(String name) {
        return Objects.requireNonNull(linked.get(name));
    }

    private Linked reach(LuaModule module) {
        Linked known = linked.get(module.name);
        if (known != null) {
            return known;
        }
        Linked added = new Linked(module);
        linked.put(module.name, added);
        List<Statement> effects = new ArrayList<>();
        for (Statement statement : module.statements) {
            Object defined = added.exports.definedBy(statement);
            if (defined != null) {
                added.definitions
                        .computeIfAbsent(defined, unused -> new ArrayList<>())
                        .add(statement);
            } else {
                effects.add(statement);
            }
        }
        effects.forEach(statement -> keep(added, statement));
        return added;
    }

    private void keepDefinitions(Linked owner, Object defined) {
        owner.definitions.getOrDefault(defined, List.of()).forEach(statement -> keep(owner, statement));
    }

    private void keep(Linked owner, Statement statement) {
        if (owner.exports.isFrame(statement) || !owner.kept.add(statement)) {
            return;
        }
        LuaModule module = owner.exports.module;
        for (int i = statement.start(); i < statement.end(); i++) {
            Reference reference = owner.exports.referenceAt(i);
            Local local = module.scopes.localAt(i);
            if (reference != null) {
                follow(owner, i, reference);
            } else if (local != null) {
                keepDefinitions(owner, local);
            } else if (module.scopes.isGlobal(i, "require")) {
                throw module.problem(i, "a one-file program reaches this require, so it must be of a literal name");
            }
        }
    }

    private void follow(Linked owner, int position, Reference reference) {
        LuaModule module = library.get(reference.module());
        if (module == null) {
            throw owner.exports.module.problem(position, "a one-file program has no module " + reference.module());
        }
        Linked target = reach(module);
        if (!owner.exports.module.scopes.inFunction.get(position)) {
            owner.usedWhileLoading.add(module.name);
        }
        Export export = owner.exports.exportAfter(reference);
        if (export != null) {
            target.shortNames.computeIfAbsent(export.field(), unused -> LuaMinifier.nthName(target.shortNames.size()));
            keepDefinitions(target, export);
        } else {
            target.staysWhole = true;
            module.statements.forEach(statement -> keep(target, statement));
        }
    }

    /** A module comes after all that it imports, however indirectly, since its loading may call into any of them. */
    private void addInLoadingOrder(String name, Set<String> visited, Set<String> ordered) {
        LuaModule module = library.get(name);
        if (module == null || !linked.containsKey(name) || ordered.contains(name) || !visited.add(name)) {
            return;
        }
        module.imports().forEach(imported -> addInLoadingOrder(imported, visited, ordered));
        reached(name).usedWhileLoading.forEach(used -> addInLoadingOrder(used, visited, ordered));
        ordered.add(name);
    }

    private void writeModule(Linked module, TokenWriter out) {
        boolean isUsualForm = module.exports.table != null;
        out.ownLocal(module.exports.module.name).code(isUsualForm ? "= {} do" : "= (function(...)");
        writeStatements(module, out);
        out.code(isUsualForm ? "end" : "end)()");
    }

    private void writeStatements(Linked owner, TokenWriter out) {
        LuaModule module = owner.exports.module;
        for (Statement statement : module.statements) {
            int at = owner.kept.contains(statement) ? statement.start() : statement.end();
            while (at < statement.end()) {
                Reference reference = owner.exports.referenceAt(at);
                if (reference == null) {
                    out.token(module.folded(at++));
                    continue;
                }
                out.ownLocal(reference.module());
                at = reference.end();
                Linked target = reached(reference.module());
                Export export = owner.exports.exportAfter(reference);
                if (export != null && !target.staysWhole) {
                    out.code("." + target.shortNames.get(export.field()));
                    at += 2;
                }
            }
        }
    }
}
