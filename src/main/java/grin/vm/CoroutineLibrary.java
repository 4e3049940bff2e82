package grin.vm;

import org.luaj.vm2.LuaValue;
import org.luaj.vm2.Varargs;

/** The {@code coroutine} table. */
enum CoroutineLibrary implements Builtin.Function {
    CREATE,
    ISYIELDABLE,
    RESUME,
    RUNNING,
    STATUS,
    WRAP,
    YIELD;

    @Override
    public Varargs call(Machine machine, Arguments args) {
        return switch (this) {
            case CREATE -> new Coroutine(args.function(1));
            case ISYIELDABLE -> LuaValue.TRUE;
            case RESUME -> resume(machine, args.coroutine(1), args.from(2));
            case RUNNING -> LuaValue.varargsOf(machine.current, LuaValue.FALSE);
            case STATUS -> Latin1.lua(args.coroutine(1).status.word());
            case WRAP -> new Builtin(machine, new Wrapped(new Coroutine(args.function(1))));
            case YIELD -> {
                machine.leave(Coroutine.Status.SUSPENDED, args.from(1));
                yield Machine.MOVED;
            }
        };
    }

    private static Varargs resume(Machine machine, Coroutine coroutine, Varargs args) {
        if (coroutine.status != Coroutine.Status.SUSPENDED) {
            return LuaValue.varargsOf(LuaValue.FALSE, Latin1.lua(coroutine.refusal()));
        }
        machine.resume(coroutine, args, false);
        return Machine.MOVED;
    }

    private record Wrapped(Coroutine coroutine) implements Builtin.Function {
        @Override
        public Varargs call(Machine machine, Arguments args) {
            if (coroutine.status != Coroutine.Status.SUSPENDED) {
                throw new LuaFailure(coroutine.refusal());
            }
            machine.resume(coroutine, args.from(1), true);
            return Machine.MOVED;
        }
    }
}
