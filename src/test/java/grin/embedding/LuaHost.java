package grin.embedding;

import grin.core.Grin;
import grin.lua.GrinTable;
import java.nio.file.Path;
import org.luaj.vm2.Globals;
import org.luaj.vm2.lib.jse.JsePlatform;

/**
 * A host that gives its own LuaJ the {@code grin} table. Tests load it beside Grin in a {@link ModClassLoader}, so its
 * method takes only the JDK's types, and it uses none of the tests' libraries.
 */
public final class LuaHost {
    private LuaHost() {}

    /** Runs Lua on the computer in {@code world}, and returns its first result as text. */
    public static String run(Path world, String code) {
        Grin grin = JavaHost.open(world);
        Globals globals = JsePlatform.standardGlobals();
        GrinTable.install(globals, grin);
        return globals.load(code).call().tojstring();
    }
}
