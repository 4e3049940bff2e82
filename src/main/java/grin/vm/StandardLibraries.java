package grin.vm;

import java.util.Locale;
import org.luaj.vm2.LuaValue;

/**
 * Installs Lua's standard libraries in the globals of a new VM. Each library is an enum, and the names of its
 * constants, in lower case, are the names of its functions.
 */
final class StandardLibraries {
    private StandardLibraries() {}

    static void install(LuaState state) {
        Table globals = state.globals;
        define(state, globals, BaseLibrary.values());
        globals.with("_G", globals).with("_VERSION", Latin1.lua("Lua 5.2"));
        IteratorFunctions.install(state);

        Table loaded = new Table();
        state.registry.with("_LOADED", loaded);
        Table string = define(state, new Table(), StringLibrary.values());
        string.with("gfind", string.get("gmatch"));
        state.operators.setMetatable(LuaValue.EMPTYSTRING, new Table().with("__index", string));
        loaded.with("string", string)
                .with("table", define(state, new Table(), TableLibrary.values()))
                .with("coroutine", define(state, new Table(), CoroutineLibrary.values()))
                .with("bit32", define(state, new Table(), Bit32Library.values()))
                .with("debug", define(state, new Table(), DebugLibrary.values()))
                .with("math", define(state, MathLibrary.constants(), MathLibrary.values()))
                .with("utf8", define(state, Utf8Library.constants(), Utf8Library.values()));
        for (LuaValue name : loaded.keys()) {
            globals.rawset(name, loaded.rawget(name));
        }
        globals.with("unpack", loaded.get("table").get("unpack"));
    }

    private static <F extends Enum<F> & Builtin.Function> Table define(LuaState state, Table into, F[] functions) {
        for (F function : functions) {
            into.with(function.name().toLowerCase(Locale.ROOT), new Builtin(state, function));
        }
        return into;
    }
}
