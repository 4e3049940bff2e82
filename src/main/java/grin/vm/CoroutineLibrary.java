package grin.vm;

import org.luaj.vm2.LuaValue;
import org.luaj.vm2.Varargs;

/**
 * Implements Lua's {@code coroutine} library. Each constant is the function of the same name. As in the game, code may
 * yield from anywhere, even inside a metamethod.
 */
enum CoroutineLibrary implements Builtin.Function {
    CREATE,
    ISYIELDABLE,
    RESUME,
    RUNNING,
    STATUS,
    WRAP,
    YIELD;

    @Override
    public Varargs call(LuaState state, BuiltinParameters args) {
        return switch (this) {
            case CREATE -> new Coroutine(args.function(1));
            case ISYIELDABLE -> LuaValue.TRUE;
            case RESUME -> resume(state, args.coroutine(1), args.from(2));
            case RUNNING -> LuaValue.varargsOf(state.current, LuaValue.FALSE);
            case STATUS -> Latin1.lua(args.coroutine(1).status.luaName());
            case WRAP -> new Builtin(state, new Wrapped(new Coroutine(args.function(1))));
            case YIELD -> {
                state.returnToResumer(Coroutine.Status.SUSPENDED, args.from(1));
                yield LuaState.DEFERRED;
            }
        };
    }

    private static Varargs resume(LuaState state, Coroutine coroutine, Varargs args) {
        if (coroutine.status != Coroutine.Status.SUSPENDED) {
            return LuaValue.varargsOf(LuaValue.FALSE, Latin1.lua(coroutine.resumeError()));
        }
        state.resume(coroutine, args, false);
        return LuaState.DEFERRED;
    }

    private record Wrapped(Coroutine coroutine) implements Builtin.Function {
        @Override
        public Varargs call(LuaState state, BuiltinParameters args) {
            if (coroutine.status != Coroutine.Status.SUSPENDED) {
                throw new LuaFailure(coroutine.resumeError());
            }
            state.resume(coroutine, args.from(1), true);
            return LuaState.DEFERRED;
        }
    }
}
