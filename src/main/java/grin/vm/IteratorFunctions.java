package grin.vm;

import org.luaj.vm2.LuaInteger;
import org.luaj.vm2.LuaNil;
import org.luaj.vm2.LuaString;
import org.luaj.vm2.LuaValue;
import org.luaj.vm2.Varargs;

/**
 * Implements the global functions {@code next}, {@code pairs} and {@code ipairs}. Within one VM, {@code pairs} and
 * {@code ipairs} return the same iterator function every time, so starting a loop creates no closure.
 */
final class IteratorFunctions {
    private static final LuaString PAIRS = Latin1.lua("__pairs");

    private IteratorFunctions() {}

    static void install(LuaState state) {
        Builtin next = new Builtin(state, new Next());
        state.globals
                .with("next", next)
                .with("pairs", new Builtin(state, new Pairs(next)))
                .with("ipairs", new Builtin(state, new IndexedPairs(new Builtin(state, new NextIndex()))));
    }

    private record Next() implements Builtin.Function {
        @Override
        public Varargs call(LuaState state, BuiltinParameters args) {
            Varargs entry = args.table(1).next(args.get(2));
            // LuaJ may return the entry itself, which changes with the table.
            return entry instanceof LuaNil ? entry : LuaValue.varargsOf(entry.arg1(), entry.arg(2));
        }
    }

    private record Pairs(Builtin next) implements Builtin.Function {
        @Override
        public Varargs call(LuaState state, BuiltinParameters args) {
            LuaValue subject = args.any(1);
            LuaValue handler = state.operators.metamethod(subject, PAIRS);
            return handler.isnil() ? LuaValue.varargsOf(next, subject, LuaValue.NIL) : state.call(handler, subject);
        }
    }

    private record NextIndex() implements Builtin.Function {
        @Override
        public Varargs call(LuaState state, BuiltinParameters args) {
            LuaValue index = LuaInteger.valueOf(args.integer(2) + 1);
            LuaValue value = state.operators.index(args.get(1), index);
            return value instanceof LuaNil ? LuaValue.NIL : LuaValue.varargsOf(index, value);
        }
    }

    private record IndexedPairs(Builtin step) implements Builtin.Function {
        @Override
        public Varargs call(LuaState state, BuiltinParameters args) {
            return LuaValue.varargsOf(step, args.any(1), LuaValue.ZERO);
        }
    }
}
