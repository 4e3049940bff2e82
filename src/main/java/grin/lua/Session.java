package grin.lua;

import grin.core.Failures;
import grin.core.Grin;
import grin.model.GrinException;
import java.io.IOException;
import java.util.HashMap;
import java.util.Map;
import org.luaj.vm2.LuaError;
import org.luaj.vm2.LuaTable;
import org.luaj.vm2.LuaValue;
import org.luaj.vm2.Varargs;
import org.luaj.vm2.lib.VarArgFunction;

/** One {@code grin} table and what its functions share. */
final class Session {
    /** The body of a Lua function. */
    interface Body {
        Varargs call(Varargs arguments) throws IOException;
    }

    final LuaValue globals;
    final Host host;
    final LuaTable table = new LuaTable();
    /** The libraries that {@code getPackageAPI} has loaded, by path. */
    final Map<String, LuaValue> libraries = new HashMap<>();

    Grin grin;

    Session(LuaValue globals, Grin grin, Host host) {
        this.globals = globals;
        this.grin = grin.toBuilder().sandboxed().build();
        this.host = host;
    }

    /** Adds a function that raises its failures, as the original's do. */
    void define(String name, Body body) {
        table.set(name, function(body));
    }

    static LuaValue function(Body body) {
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
    void defineFallible(String name, Body body) {
        define(name, arguments -> {
            try {
                return body.call(arguments);
            } catch (GrinException e) {
                return LuaValue.varargsOf(LuaValue.NIL, Values.lua(e.getMessage()));
            }
        });
    }
}
