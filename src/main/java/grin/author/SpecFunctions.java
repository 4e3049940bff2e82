package grin.author;

import grin.computer.GameCharset;
import grin.computer.JavaToLua;
import grin.model.GrinException;
import grin.vm.Args;
import grin.vm.LuaFailure;
import grin.vm.Table;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.luaj.vm2.LuaValue;
import org.luaj.vm2.Varargs;

/**
 * Builds a table of native functions for specs. Their Java results become Lua values, and a {@link GrinException}
 * becomes a Lua error, which fails the test that made the call.
 */
final class SpecFunctions {
    private final Table table = new Table();

    SpecFunctions query(String name, Function<Args, @Nullable Object> body) {
        table.define(name, args -> {
            try {
                Object result = body.apply(args);
                return result instanceof Varargs values ? values : JavaToLua.of(result);
            } catch (GrinException e) {
                throw new LuaFailure(GameCharset.fromUnicode(String.valueOf(e.getMessage())));
            }
        });
        return this;
    }

    SpecFunctions action(String name, Consumer<Args> body) {
        return query(name, args -> {
            body.accept(args);
            return LuaValue.NONE;
        });
    }

    Table table() {
        return table;
    }
}
