package grin.lua;

import static grin.lua.Values.lua;

import grin.disk.Disk;
import grin.disk.GamePath;
import grin.disk.ResourceDisk;
import grin.model.Lock;
import grin.model.Locked;
import grin.model.PackageId;
import grin.model.PackageName;
import grin.store.Installed;
import grin.store.RuntimeFiles;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.luaj.vm2.LuaError;
import org.luaj.vm2.LuaTable;
import org.luaj.vm2.LuaValue;
import org.luaj.vm2.Varargs;

/**
 * Loads packages' libraries straight from the disk, for Lua that has none of ComputerCraft's globals. On a computer,
 * {@code lua-api/lib/layer/imports.lua} does this by the same rules, and with a set of modules for each program.
 */
final class Modules {
    /** Stands among the loaded libraries for one that is still running. */
    private static final LuaValue LOADING = LuaValue.userdataOf("loading");

    private record Found(Locked owner, String file) {}

    private final Session session;
    private final Map<String, LuaValue> ownModules = new HashMap<>();
    private @Nullable LuaTable ownScope;

    Modules(Session session) {
        this.session = session;
    }

    /** Adds {@code grin.require}, and lets the host's own {@code require} find what its other searchers do not. */
    void define() {
        session.define("require", arguments -> requireFrom(null, arguments));
        LuaValue library = session.globals.get("package");
        if (library.istable() && library.get("searchers") instanceof LuaTable searchers) {
            searchers.insert(0, Session.function(this::search));
        }
    }

    private Varargs search(Varargs arguments) throws IOException {
        Installed computer = session.grin.installed();
        List<Locked> active = new ArrayList<>(computer.present().packages());
        active.removeIf(entry -> !computer.present().isActive(entry));
        String name = Values.string(arguments.arg1());
        Found found = find(computer, active, name);
        return found == null
                ? lua("\n\tno installed package has '" + name + "'")
                : LuaValue.varargsOf(Session.function(unused -> module(found, name)), lua(found.file()));
    }

    private LuaValue requireFrom(@Nullable Locked caller, Varargs arguments) throws IOException {
        Installed computer = session.grin.installed();
        Reference wanted = Reference.of(qualified(caller, arguments.arg1()), computer);
        String name = Values.string(arguments.arg(2));
        if (!wanted.installed()) {
            throw new LuaError(Values.java(arguments.arg1()) + " is not installed", 0);
        }
        Locked entry = computer.present().get(PackageId.parse(wanted.id()));
        Found found = entry == null ? null : find(computer, List.of(entry), name);
        LuaValue library = found != null
                ? module(found, name)
                : entry == null ? session.table.get("getPackageAPI").call(arguments.arg1(), lua(name)) : LuaValue.NIL;
        if (library.isnil()) {
            throw new LuaError("module '" + name + "' not found in " + wanted.id(), 0);
        }
        return library;
    }

    /** A package and the versions that it resolved to. */
    private static List<Locked> visibleTo(Locked owner, Installed computer) {
        List<Locked> visible = new ArrayList<>(List.of(owner));
        for (PackageId id : Lock.targets(owner.dependencies())) {
            Locked dependency = computer.present().get(id);
            if (dependency != null) {
                visible.add(dependency);
            }
        }
        return visible;
    }

    /** Inside a package, a bare name means itself or the version that it depends on. */
    private LuaValue qualified(@Nullable Locked caller, LuaValue written) {
        PackageName name = PackageName.tryParse(Values.string(written));
        if (caller != null && name != null) {
            for (Locked entry : visibleTo(caller, session.grin.installed())) {
                if (entry.answersTo(name)) {
                    return lua(entry.id());
                }
            }
        }
        return written;
    }

    /** The repository's name works in any letter case, and stands for the library folder where that has no such module. */
    private static @Nullable Found find(Installed computer, List<Locked> packages, String name) throws IOException {
        String path = name.replace('.', '/');
        for (Locked entry : packages) {
            List<String> stems = new ArrayList<>(List.of(path));
            String repo = entry.name().repo();
            if ((path + "/").toLowerCase(Locale.ROOT).startsWith(repo.toLowerCase(Locale.ROOT) + "/")) {
                stems.addAll(List.of(repo + path.substring(repo.length()), path.substring(repo.length())));
            }
            for (String folder : computer.folder(entry).folders("lib")) {
                String file = firstFile(computer.disk(), folder, stems);
                if (file != null) {
                    return new Found(entry, file);
                }
            }
        }
        return null;
    }

    private static @Nullable String firstFile(Disk disk, String folder, List<String> stems) throws IOException {
        for (String stem : stems) {
            for (String ending : List.of("", ".lua", "/init.lua")) {
                String file = GamePath.clean(folder + "/" + stem + ending);
                if (GamePath.contains(folder, file) && disk.isFile(file)) {
                    return file;
                }
            }
        }
        return null;
    }

    private LuaValue module(Found found, String name) throws IOException {
        // No path has a line feed, so this cannot meet the same file as getPackageAPI loaded it.
        String key = found.file() + "\nmodule";
        LuaValue loaded = session.libraries.putIfAbsent(key, LOADING);
        if (LOADING.raweq(loaded == null ? LuaValue.NIL : loaded)) {
            throw new LuaError("loop while loading module '" + name + "'", 0);
        }
        if (loaded != null) {
            return loaded;
        }
        try {
            LuaTable scope = scope(found.owner());
            scope.getmetatable().set("__newindex", session.globals);
            LuaValue result = compile(session.grin.disk().read(found.file()), found.file(), scope)
                    .call(lua(name), lua(found.file()));
            LuaValue module = result.isnil() ? LuaValue.TRUE : result;
            session.libraries.put(key, module);
            return module;
        } finally {
            session.libraries.remove(key, LOADING);
        }
    }

    /** What {@code os.loadAPI} would do: the globals that the file sets become a global table named after it. */
    void loadApi(Reference owner, String file, String name) throws IOException {
        Locked entry = session.grin.installed().present().get(PackageId.parse(owner.id()));
        LuaTable api = inheriting(scope(entry));
        Disk disk = entry == null ? RuntimeFiles.IMAGE : session.grin.disk();
        compile(disk.read(file), file, api).call();
        LuaTable exported = new LuaTable();
        for (LuaValue key : api.keys()) {
            exported.set(key, api.rawget(key));
        }
        session.globals.set(lua(name), exported);
    }

    /** The globals as a package sees them; with none, as Grin's built-in libraries do. */
    private LuaTable scope(@Nullable Locked owner) {
        LuaTable view = inheriting(session.table);
        LuaTable scope = inheriting(session.globals);
        scope.rawset("grin", view);
        if (owner == null) {
            view.rawset("_load", Session.function(this::ownModule));
            return scope;
        }
        view.rawset("require", Session.function(arguments -> requireFrom(owner, arguments)));
        view.rawset("getPackageAPI", Session.function(arguments -> session.table
                .get("getPackageAPI")
                .invoke(qualified(owner, arguments.arg1()), arguments.subargs(2))));
        scope.rawset("__package", lua(owner.id()));
        scope.rawset("require", Session.function(arguments -> {
            Installed computer = session.grin.installed();
            String name = Values.string(arguments.arg1());
            Found found = find(computer, visibleTo(owner, computer), name);
            LuaValue hosts = session.globals.get("require");
            if (found == null && !hosts.isfunction()) {
                throw new LuaError("module '" + name + "' not found", 0);
            }
            return found != null ? module(found, name) : hosts.invoke(arguments);
        }));
        return scope;
    }

    private LuaValue ownModule(Varargs arguments) throws IOException {
        if (ownScope == null) {
            byte[] source = new ResourceDisk("grin/lua").read("stand-ins.lua");
            LuaValue standIns = compile(source, "stand-ins.lua", inheriting(session.globals))
                    .call();
            ownModules.put("task", standIns.get("task"));
            ownScope = standIns.get("globals").checktable();
            ownScope.setmetatable(inheriting(session.globals).getmetatable());
            ownScope.rawset("require", Session.function(this::ownModule));
        }
        LuaTable scope = ownScope;
        String name = Values.string(arguments.arg1());
        LuaValue module = ownModules.get(name);
        if (module == null) {
            String file = GamePath.clean("grin/lib/" + name + ".lua");
            if (!RuntimeFiles.IMAGE.isFile(file)) {
                throw new LuaError("Of Grin's built-in libraries, only json and argparse work without a computer", 0);
            }
            module = compile(RuntimeFiles.IMAGE.read(file), file, scope).call();
            ownModules.put(name, module);
        }
        return module;
    }

    private static LuaTable inheriting(LuaValue parent) {
        LuaTable table = new LuaTable();
        table.setmetatable(LuaValue.tableOf(new LuaValue[] {lua("__index"), parent}));
        return table;
    }

    private LuaValue compile(byte[] source, String file, LuaTable environment) {
        Varargs result = session.globals
                .get("load")
                .invoke(new LuaValue[] {LuaValue.valueOf(source), lua("@/" + file), lua("t"), environment});
        if (result.isnil(1)) {
            throw new LuaError(result.arg(2).tojstring(), 0);
        }
        return result.arg1();
    }
}
