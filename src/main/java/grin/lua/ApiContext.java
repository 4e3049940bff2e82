package grin.lua;

import grin.core.Failures;
import grin.core.Grin;
import grin.model.GrinException;
import grin.model.PackageId;
import java.io.IOException;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.luaj.vm2.LuaError;
import org.luaj.vm2.LuaTable;
import org.luaj.vm2.LuaValue;
import org.luaj.vm2.Varargs;
import org.luaj.vm2.lib.VarArgFunction;

/**
 * The state that the functions of one {@code grin} table share, and the means to define them. Its Grin is sandboxed, so
 * a path from Lua is always on the computer's disk and never on the host.
 */
final class ApiContext {
    /** The body of a Lua function. */
    interface FunctionBody {
        Varargs call(Varargs arguments) throws IOException;
    }

    final LuaValue globals;
    final Host host;
    final LuaTable table = new LuaTable();
    /** The libraries and modules that have been loaded, by path, so that each is loaded only once. */
    final Map<String, LuaValue> libraries = new HashMap<>();

    Grin grin;

    /** The package of each file that {@code --at} placed, as of the last listing; null if it has to be read again. */
    @Nullable
    Map<String, PackageId> ownersOfPlacedFiles;

    ApiContext(LuaValue globals, Grin grin, Host host) {
        this.globals = globals;
        this.grin = grin.toBuilder().sandboxed().build();
        this.host = host;
        grin.rememberLock();
    }

    /** Whether {@code grin-startup.lua} has put Grin's Lua layer over this table. It cannot without CraftOS. */
    boolean hasLuaLayer() {
        return !table.rawget("_load").isnil();
    }

    /** Adds a function that raises a Lua error when it fails, as the original Grin-Get's functions do. */
    void define(String name, FunctionBody body) {
        table.set(name, function(body));
    }

    static LuaValue function(FunctionBody body) {
        return new VarArgFunction() {
            @Override
            public Varargs invoke(Varargs arguments) {
                try {
                    return body.call(arguments);
                } catch (GrinException e) {
                    throw new LuaError(e.getMessage());
                } catch (IOException e) {
                    throw new LuaError(Failures.of(e).getMessage());
                }
            }
        };
    }

    /** Adds a function that returns nil and a message when it fails. */
    void defineFallible(String name, FunctionBody body) {
        define(name, arguments -> {
            try {
                return body.call(arguments);
            } catch (GrinException e) {
                return LuaValue.varargsOf(LuaValue.NIL, LuaConversions.lua(e.getMessage()));
            }
        });
    }
}
