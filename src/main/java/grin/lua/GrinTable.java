package grin.lua;

import grin.core.Grin;
import org.apiguardian.api.API;
import org.luaj.vm2.LuaTable;
import org.luaj.vm2.LuaValue;

/**
 * Adds the global {@code grin} table, Grin's Lua API, to a LuaJ environment. It uses only LuaJ's own API, so it works
 * on stock LuaJ as well as on Grin's emulator. docs/reference/lua-api.md lists the functions.
 */
@API(status = API.Status.STABLE)
public final class GrinTable {
    /** The Pastebin code of the original Grin's one-file installer. */
    static final String PASTEBIN_CODE = "VuBNx3va";

    private GrinTable() {}

    /** Sets the global {@code grin}, for Lua that has no event loop: its functions block until they are done. */
    public static LuaTable install(LuaValue globals, Grin grin) {
        return install(globals, grin, Host.BLOCKING);
    }

    /** Sets the global {@code grin}. Paths that Lua gives are on {@code grin}'s disk, and never on the host. */
    public static LuaTable install(LuaValue globals, Grin grin, Host host) {
        ApiContext context = new ApiContext(globals, grin, host);
        context.table.set("engine", "java");
        context.table.set("VERSION", Grin.version());
        context.table.set("PASTEBIN_CODE", PASTEBIN_CODE);
        ModuleLoader modules = new ModuleLoader(context);
        modules.define();
        new OriginalApi(context, modules).define();
        new CommandFunctions(context).define();
        FastFunctions.define(context.table);
        globals.set("grin", context.table);
        return context.table;
    }
}
