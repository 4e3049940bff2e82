package grin.lua;

import static grin.lua.LuaConversions.lua;

import grin.disk.Disk;
import grin.disk.GamePath;
import grin.disk.ResourceDisk;
import grin.lua.ModuleSearch.ModuleFile;
import grin.model.Locked;
import grin.model.PackageId;
import grin.model.PackageName;
import grin.store.Installed;
import grin.store.RuntimeFiles;
import java.io.IOException;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.luaj.vm2.LuaError;
import org.luaj.vm2.LuaTable;
import org.luaj.vm2.LuaValue;
import org.luaj.vm2.Varargs;

/**
 * Implements {@code require} for installed packages, where the host's Lua has none of ComputerCraft's globals. A module
 * is loaded once, straight from the disk, and sees the dependency versions that its package resolved to. On a computer,
 * Grin's Lua layer applies the same rules.
 */
final class ModuleLoader {
    /** Marks a module that is still loading, so that a circular {@code require} is detected. */
    private static final LuaValue LOADING = LuaValue.userdataOf("loading");

    private final ApiContext context;
    private final Map<String, LuaValue> builtInModules = new HashMap<>();
    private @Nullable LuaTable builtInEnvironment;

    ModuleLoader(ApiContext context) {
        this.context = context;
    }

    /** Adds {@code grin.require}, and lets the host's own {@code require} find what its other searchers do not. */
    void define() {
        context.define("require", arguments -> requireFrom(null, arguments));
        LuaValue library = context.globals.get("package");
        if (library.istable() && library.get("searchers") instanceof LuaTable searchers) {
            searchers.insert(0, ApiContext.function(this::search));
        }
    }

    private Varargs search(Varargs arguments) throws IOException {
        String name = LuaConversions.string(arguments.arg1());
        ModuleFile found = new ModuleSearch(context.grin.installed()).inActivePackages(name);
        return found == null
                ? lua("\n\tno installed package has '" + name + "'")
                : LuaValue.varargsOf(ApiContext.function(unused -> module(found, name)), lua(found.file()));
    }

    private LuaValue requireFrom(@Nullable Locked caller, Varargs arguments) throws IOException {
        Installed computer = context.grin.installed();
        PackageReference wanted = PackageReference.of(withResolvedVersion(caller, arguments.arg1()), computer);
        String name = LuaConversions.string(arguments.arg(2));
        if (!wanted.installed()) {
            throw new LuaError(LuaConversions.toJava(arguments.arg1()) + " is not installed", 0);
        }
        Locked entry = computer.present().get(PackageId.parse(wanted.id()));
        ModuleFile found = entry == null ? null : new ModuleSearch(computer).inPackage(entry, name, true);
        LuaValue library = found != null
                ? module(found, name)
                : entry == null ? context.table.get("getPackageAPI").call(arguments.arg1(), lua(name)) : LuaValue.NIL;
        if (library.isnil()) {
            throw new LuaError("module '" + name + "' not found in " + wanted.id(), 0);
        }
        return library;
    }

    /** Adds the version to a package name that has none, if it is the calling package or one of its dependencies. */
    private LuaValue withResolvedVersion(@Nullable Locked caller, LuaValue written) {
        PackageName name = PackageName.tryParse(LuaConversions.string(written));
        if (caller != null && name != null) {
            for (Locked entry : new ModuleSearch(context.grin.installed()).visibleTo(caller)) {
                if (entry.answersTo(name)) {
                    return lua(entry.id());
                }
            }
        }
        return written;
    }

    private LuaValue module(ModuleFile found, String name) throws IOException {
        // getPackageAPI caches by path in the same map. No path contains a line feed, so the keys cannot collide.
        String key = found.file() + "\nmodule";
        LuaValue loaded = context.libraries.putIfAbsent(key, LOADING);
        if (LOADING.raweq(loaded == null ? LuaValue.NIL : loaded)) {
            throw new LuaError("loop while loading module '" + name + "'", 0);
        }
        if (loaded != null) {
            return loaded;
        }
        try {
            LuaTable scope = scope(found.owner());
            scope.getmetatable().set("__newindex", context.globals);
            LuaValue result = compile(context.grin.disk().read(found.file()), found.file(), scope)
                    .call(lua(name), lua(found.file()));
            LuaValue module = result.isnil() ? LuaValue.TRUE : result;
            context.libraries.put(key, module);
            return module;
        } finally {
            context.libraries.remove(key, LOADING);
        }
    }

    /** Loads a file as {@code os.loadAPI} would: the globals that it sets become a global table with the given name. */
    void loadApi(PackageReference owner, String file, String name) throws IOException {
        Locked entry = context.grin.installed().present().get(PackageId.parse(owner.id()));
        LuaTable api = inheriting(scope(entry));
        Disk disk = entry == null ? RuntimeFiles.IMAGE : context.grin.disk();
        compile(disk.read(file), file, api).call();
        LuaTable exported = new LuaTable();
        for (LuaValue key : api.keys()) {
            exported.set(key, api.rawget(key));
        }
        context.globals.set(lua(name), exported);
    }

    /** Returns the environment for a package's code, or with a null owner for Grin's built-in libraries. */
    private LuaTable scope(@Nullable Locked owner) {
        LuaTable view = inheriting(context.table);
        LuaTable scope = inheriting(context.globals);
        scope.rawset("grin", view);
        if (owner == null) {
            view.rawset("_load", ApiContext.function(this::loadBuiltInModule));
            return scope;
        }
        view.rawset("require", ApiContext.function(arguments -> requireFrom(owner, arguments)));
        view.rawset("getPackageAPI", ApiContext.function(arguments -> context.table
                .get("getPackageAPI")
                .invoke(withResolvedVersion(owner, arguments.arg1()), arguments.subargs(2))));
        scope.rawset("__package", lua(owner.id()));
        scope.rawset("require", ApiContext.function(arguments -> {
            Installed computer = context.grin.installed();
            String name = LuaConversions.string(arguments.arg1());
            ModuleFile found = new ModuleSearch(computer).forCodeOf(owner, name);
            LuaValue hostRequire = context.globals.get("require");
            if (found == null && !hostRequire.isfunction()) {
                throw new LuaError("module '" + name + "' not found", 0);
            }
            return found != null ? module(found, name) : hostRequire.invoke(arguments);
        }));
        return scope;
    }

    private LuaValue loadBuiltInModule(Varargs arguments) throws IOException {
        if (builtInEnvironment == null) {
            byte[] source = new ResourceDisk("grin/lua").read("stand-ins.lua");
            LuaValue standIns = compile(source, "stand-ins.lua", inheriting(context.globals))
                    .call();
            builtInModules.put("task", standIns.get("task"));
            builtInEnvironment = standIns.get("globals").checktable();
            builtInEnvironment.setmetatable(inheriting(context.globals).getmetatable());
            builtInEnvironment.rawset("require", ApiContext.function(this::loadBuiltInModule));
        }
        LuaTable scope = builtInEnvironment;
        String name = LuaConversions.string(arguments.arg1());
        LuaValue module = builtInModules.get(name);
        if (module == null) {
            Disk modules = new ResourceDisk("grin/modules");
            String file = GamePath.clean(name + ".lua");
            if (!modules.isFile(file)) {
                throw new LuaError("Of Grin's built-in libraries, only json and argparse work without a computer", 0);
            }
            module = compile(modules.read(file), file, scope).call();
            builtInModules.put(name, module);
        }
        return module;
    }

    private static LuaTable inheriting(LuaValue parent) {
        LuaTable table = new LuaTable();
        table.setmetatable(LuaValue.tableOf(new LuaValue[] {lua("__index"), parent}));
        return table;
    }

    private LuaValue compile(byte[] source, String file, LuaTable environment) {
        Varargs result = context.globals
                .get("load")
                .invoke(new LuaValue[] {LuaValue.valueOf(source), lua("@/" + file), lua("t"), environment});
        if (result.isnil(1)) {
            throw new LuaError(result.arg(2).tojstring(), 0);
        }
        return result.arg1();
    }
}
