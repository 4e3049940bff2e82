package grin.computer;

import static org.luaj.vm2.LuaValue.NIL;

import grin.vm.LuaFailure;
import grin.vm.Table;
import java.util.List;

/**
 * Implements the native functions of Lua's {@code peripheral} API for a computer with nothing attached. They check
 * their arguments as the game does, and report that no peripheral is present.
 */
final class PeripheralApi {
    private PeripheralApi() {}

    static Table table() {
        Table table = new Table().define("isPresent", args -> {
            args.string(1);
            return JavaToLua.of(false);
        });
        for (String name : List.of("getType", "hasType", "getMethods")) {
            table.define(name, args -> {
                args.string(1);
                return NIL;
            });
        }
        return table.define("call", args -> {
            args.string(1);
            args.string(2);
            throw new LuaFailure("No peripheral attached");
        });
    }
}
