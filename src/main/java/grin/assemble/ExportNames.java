package grin.assemble;

import grin.assemble.LuaModule.Reference;
import grin.assemble.LuaScopes.Statement;
import grin.assemble.LuaToken.Kind;
import grin.assemble.ModuleExports.Export;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * Gives short names to the fields of the modules that go into {@code grin/lib}, where the build can see every use.
 *
 * <p>A module keeps all its names if its table is used other than to take a named field from it, or if any module has
 * its name in a string, by which it could be loaded. A single field keeps its name if code outside the packs uses it.
 */
final class ExportNames {
    /** For each module, the export that is named at each position. */
    private final Map<String, Map<Integer, Export>> uses = new HashMap<>();

    private final Map<Export, String> names = new HashMap<>();
    private final Set<String> unchangedModules = new HashSet<>();

    ExportNames(Map<String, LuaModule> modules, Set<Export> usedOutside) {
        modules.values().forEach(module -> findUses(module, modules.keySet()));
        Set<Export> mentioned = new HashSet<>(usedOutside);
        uses.values().forEach(exports -> mentioned.addAll(exports.values()));
        for (String module : modules.keySet()) {
            if (!unchangedModules.contains(module)) {
                nameExportsOf(module, usedOutside, mentioned);
            }
        }
    }

    /** What a file outside the packs may use: each of its names, as a field of each module that it has in a string. */
    static Set<Export> mentionedIn(List<LuaToken> tokens, Collection<String> modules) {
        Set<Export> mentioned = new HashSet<>();
        for (LuaToken literal : tokens) {
            if (modules.contains(contentOf(literal))) {
                tokens.stream()
                        .map(token -> token.kind() == Kind.STRING ? contentOf(token) : token.text())
                        .forEach(field -> mentioned.add(new Export(contentOf(literal), field)));
            }
        }
        return mentioned;
    }

    /** The name for the export at a position of a module, or null if there is none or its module stays whole. */
    @Nullable
    String at(LuaModule module, int position) {
        Export export = uses.getOrDefault(module.name, Map.of()).get(position);
        return export == null || unchangedModules.contains(export.module())
                ? null
                : names.getOrDefault(export, export.field());
    }

    private void findUses(LuaModule module, Set<String> moduleNames) {
        ModuleExports exports = new ModuleExports(module);
        Map<Integer, Export> found = new TreeMap<>();
        uses.put(module.name, found);
        if (exports.table == null) {
            unchangedModules.add(module.name);
        }
        if (module.name.equals(LuaSources.SCRIPT_MODULES)) {
            // It names modules only so that their packed code can be copied, all of it with the same short names.
            return;
        }
        for (Statement statement : module.statements) {
            int at = exports.isFrame(statement) ? statement.end() : statement.start();
            while (at < statement.end()) {
                Reference reference = exports.referenceAt(at);
                if (reference == null) {
                    keepModulesNamedBy(contentOf(module.tokens.get(at++)), moduleNames);
                    continue;
                }
                Export export = exports.exportAfter(reference);
                if (export == null) {
                    unchangedModules.add(reference.module());
                } else {
                    found.put(reference.end() + 1, export);
                }
                at = reference.end();
            }
        }
    }

    /** A string that ends with a dot may be the start of a name that is put together when the code runs. */
    private void keepModulesNamedBy(String text, Set<String> moduleNames) {
        if (moduleNames.contains(text)) {
            unchangedModules.add(text);
        } else if (text.endsWith(".")) {
            moduleNames.stream().filter(name -> name.startsWith(text)).forEach(unchangedModules::add);
        }
    }

    /** Each module's exports take the letters from "a" in the order of its source, so that modules read alike. */
    private void nameExportsOf(String module, Set<Export> usedOutside, Set<Export> mentioned) {
        Set<Export> own =
                new LinkedHashSet<>(uses.getOrDefault(module, Map.of()).values());
        own.removeIf(export -> !export.module().equals(module) || usedOutside.contains(export));
        int next = 0;
        for (Export export : own) {
            String name;
            do {
                name = LuaMinifier.nthName(next++);
            } while (LuaLexer.KEYWORDS.contains(name) || mentioned.contains(new Export(module, name)));
            names.put(export, name);
        }
    }

    /** The text between the quotes of a string, and nothing for any other token. */
    private static String contentOf(LuaToken token) {
        return token.kind() == Kind.STRING
                ? token.text().substring(1, token.text().length() - 1)
                : "";
    }
}
