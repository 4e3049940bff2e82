package grin.vm;

import java.util.Locale;
import org.luaj.vm2.LuaValue;

/** Fills a new VM's globals. Each library is an enum, whose constants in lower case name its functions. */
final class Libraries {
    private Libraries() {}

    static void install(Machine machine) {
        Table globals = machine.globals;
        define(machine, globals, BaseLibrary.values());
        globals.with("_G", globals).with("_VERSION", Latin1.lua("Lua 5.2"));
        Iteration.install(machine);

        Table loaded = new Table();
        machine.registry.with("_LOADED", loaded);
        Table string = define(machine, new Table(), StringLibrary.values());
        string.with("gfind", string.get("gmatch"));
        machine.operators.setMetatable(LuaValue.EMPTYSTRING, new Table().with("__index", string));
        loaded.with("string", string)
                .with("table", define(machine, new Table(), TableLibrary.values()))
                .with("coroutine", define(machine, new Table(), CoroutineLibrary.values()))
                .with("bit32", define(machine, new Table(), Bit32Library.values()))
                .with("debug", define(machine, new Table(), DebugLibrary.values()))
                .with("math", define(machine, MathLibrary.constants(), MathLibrary.values()))
                .with("utf8", define(machine, Utf8Library.constants(), Utf8Library.values()));
        for (LuaValue name : loaded.keys()) {
            globals.rawset(name, loaded.rawget(name));
        }
        globals.with("unpack", loaded.get("table").get("unpack"));
    }

    private static <F extends Enum<F> & Builtin.Function> Table define(Machine machine, Table into, F[] functions) {
        for (F function : functions) {
            into.with(function.name().toLowerCase(Locale.ROOT), new Builtin(machine, function));
        }
        return into;
    }
}
