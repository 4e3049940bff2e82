package grin.assemble;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Decides which file of {@code grin/lib} holds each Lua module. A computer opens the files in order, and only as far as
 * the module that it needs, so a module in the wrong file costs time or space but still works.
 *
 * <p>A module that is named here goes into that file. Any other goes into the first file that has a pattern for it or
 * holds a module that imports it at its top.
 */
final class PackPlan {
    /** One file, and the modules that it is for. A name that ends with {@code *} is a pattern. */
    record Pack(String file, List<String> modules) {
        Pack(String file, String... modules) {
            this(file, List.of(modules));
        }
    }

    static final PackPlan GRIN = new PackPlan(List.of(
            // What every boot uses, and what it takes to open the others. This file alone is not deflated.
            new Pack(
                    "boot",
                    "engine.api",
                    "layer.session",
                    "layer.startups",
                    "layer.foreground_startups",
                    "format.inflate"),
            // What some packages need in order to run, and so what some boots use.
            new Pack(
                    "run.pack",
                    "layer.services",
                    "layer.fixed_paths",
                    "layer.path_rules",
                    "layer.api_search",
                    "store.placed_record"),
            // What programs and the shell use on either engine.
            new Pack(
                    "shell.pack",
                    "format.json",
                    "model.limits",
                    "layer.grin_get_command",
                    "layer.grin_command",
                    "layer.completion"),
            // What reads the lock and the packages' folders.
            new Pack(
                    "state.pack",
                    "engine.boot_index_writer",
                    "store.installed",
                    "model.locks",
                    "model.manifest",
                    "store.adoption",
                    "store.rom_packages"),
            // What every install from GitHub uses.
            new Pack(
                    "install.pack",
                    "engine.jobs",
                    "engine.operation",
                    "engine.actions.install",
                    "engine.layout_step",
                    "source.sources",
                    "infer.*"),
            new Pack("index.pack", LuaSources.INDEX_MODULE, "source.indexes", "source.single_release"),
            new Pack("commands.pack", "engine.*", "format.*", "model.*", "store.*", "util*"),
            new Pack("other.pack", "*"),
            // What only a computer that uses a catalogue opens.
            new Pack(
                    "catalogue.pack",
                    "catalogue.catalogues",
                    "catalogue.pinestore",
                    "catalogue.source",
                    "catalogue.unicorn_table",
                    "catalogue.unicornpkg"),
            // What only sharing over rednet uses. Its modules are named, or the pattern above would take them.
            new Pack(
                    "rednet.pack",
                    "bootstrap",
                    LuaSources.SCRIPT_MODULES,
                    "rednet.client",
                    "rednet.commands",
                    "rednet.copy_writer",
                    "rednet.floppy",
                    "rednet.messages",
                    "rednet.mirror",
                    "rednet.offers",
                    "rednet.package_copy",
                    "rednet.resources",
                    "rednet.scripts",
                    "rednet.server")));

    private final List<Pack> packs;

    PackPlan(List<Pack> packs) {
        this.packs = packs;
    }

    /** The modules of each file that gets any, with the files in order. */
    Map<String, List<LuaModule>> assign(Map<String, LuaModule> modules) {
        Set<String> taken = new HashSet<>();
        packs.forEach(pack -> taken.addAll(pack.modules()));
        Map<String, List<LuaModule>> files = new LinkedHashMap<>();
        for (Pack pack : packs) {
            List<LuaModule> held = new ArrayList<>();
            for (String name : pack.modules()) {
                if (name.endsWith("*")) {
                    String prefix = name.substring(0, name.length() - 1);
                    modules.keySet().stream()
                            .filter(candidate -> candidate.startsWith(prefix) && taken.add(candidate))
                            .forEach(match -> add(match, modules, taken, held));
                } else {
                    add(name, modules, taken, held);
                }
            }
            if (!held.isEmpty()) {
                files.put(pack.file(), held);
            }
        }
        return files;
    }

    private static void add(String name, Map<String, LuaModule> modules, Set<String> taken, List<LuaModule> held) {
        LuaModule module = modules.get(name);
        if (module == null) {
            throw new IllegalStateException("PackPlan names the module " + name + ", which is not in lua-api/lib");
        }
        held.add(module);
        for (String imported : module.imports()) {
            if (taken.add(imported)) {
                add(imported, modules, taken, held);
            }
        }
    }
}
