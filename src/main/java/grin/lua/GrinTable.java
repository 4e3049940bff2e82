package grin.lua;

import grin.core.Grin;
import org.apiguardian.api.API;
import org.luaj.vm2.LuaTable;
import org.luaj.vm2.LuaValue;

/** The {@code grin} table, which docs/lua-api.md describes. It needs nothing of a Lua runtime but LuaJ's own API. */
@API(status = API.Status.STABLE)
public final class GrinTable {
    /** The paste that the original's one-file installer lives at. */
    static final String PASTEBIN_CODE = "VuBNx3va";

    private GrinTable() {}

    /** Sets the global {@code grin}, for Lua that has no event loop: its functions block until they are done. */
    public static LuaTable install(LuaValue globals, Grin grin) {
        return install(globals, grin, Host.BLOCKING);
    }

    /** Sets the global {@code grin}. Paths that Lua gives are on {@code grin}'s disk, and never on the host. */
    public static LuaTable install(LuaValue globals, Grin grin, Host host) {
        Session session = new Session(globals, grin, host);
        session.table.set("engine", "java");
        session.table.set("VERSION", Grin.version());
        session.table.set("PASTEBIN_CODE", PASTEBIN_CODE);
        Modules modules = new Modules(session);
        modules.define();
        new OriginalApi(session, modules).define();
        new Verbs(session).define();
        globals.set("grin", session.table);
        return session.table;
    }
}
