package grin.vm;

import org.luaj.vm2.LuaInteger;
import org.luaj.vm2.LuaNil;
import org.luaj.vm2.LuaString;
import org.luaj.vm2.LuaValue;
import org.luaj.vm2.Varargs;

/** {@code next}, {@code pairs} and {@code ipairs}. The last two hand out the same iterator every time. */
final class Iteration {
    private static final LuaString PAIRS = Latin1.lua("__pairs");

    private Iteration() {}

    static void install(Machine machine) {
        Builtin next = new Builtin(machine, new Next());
        machine.globals
                .with("next", next)
                .with("pairs", new Builtin(machine, new Pairs(next)))
                .with("ipairs", new Builtin(machine, new IndexedPairs(new Builtin(machine, new NextIndex()))));
    }

    private record Next() implements Builtin.Function {
        @Override
        public Varargs call(Machine machine, Arguments args) {
            Varargs entry = args.table(1).next(args.get(2));
            // LuaJ may return the entry itself, which changes with the table.
            return entry instanceof LuaNil ? entry : LuaValue.varargsOf(entry.arg1(), entry.arg(2));
        }
    }

    private record Pairs(Builtin next) implements Builtin.Function {
        @Override
        public Varargs call(Machine machine, Arguments args) {
            LuaValue subject = args.any(1);
            LuaValue handler = machine.operators.metamethod(subject, PAIRS);
            return handler.isnil() ? LuaValue.varargsOf(next, subject, LuaValue.NIL) : machine.call(handler, subject);
        }
    }

    private record NextIndex() implements Builtin.Function {
        @Override
        public Varargs call(Machine machine, Arguments args) {
            LuaValue index = LuaInteger.valueOf(args.integer(2) + 1);
            LuaValue value = machine.operators.index(args.get(1), index);
            return value instanceof LuaNil ? LuaValue.NIL : LuaValue.varargsOf(index, value);
        }
    }

    private record IndexedPairs(Builtin step) implements Builtin.Function {
        @Override
        public Varargs call(Machine machine, Arguments args) {
            return LuaValue.varargsOf(step, args.any(1), LuaValue.ZERO);
        }
    }
}
