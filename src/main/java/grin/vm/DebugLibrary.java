package grin.vm;

import static org.luaj.vm2.LuaValue.NIL;
import static org.luaj.vm2.LuaValue.NONE;

import org.jspecify.annotations.Nullable;
import org.luaj.vm2.LuaString;
import org.luaj.vm2.LuaValue;
import org.luaj.vm2.Varargs;

/**
 * Implements Lua's {@code debug} library. Each constant is the function of the same name. It can inspect and change
 * anything in its own VM, but nothing in another VM or in the host.
 */
enum DebugLibrary implements Builtin.Function {
    DEBUG,
    GETFENV,
    GETHOOK,
    GETINFO,
    GETLOCAL,
    GETMETATABLE,
    GETREGISTRY,
    GETUPVALUE,
    SETFENV,
    SETHOOK,
    SETLOCAL,
    SETMETATABLE,
    SETUPVALUE,
    TRACEBACK,
    UPVALUEID,
    UPVALUEJOIN;

    @Override
    public Varargs call(LuaState state, BuiltinParameters args) {
        return switch (this) {
            case DEBUG -> NONE;
            case GETFENV -> args.get(1) instanceof Closure closure ? BaseLibrary.environment(state, closure) : NIL;
            case GETHOOK -> CoroutineInspector.of(state, args).hook();
            case GETINFO -> CoroutineInspector.of(state, args).info();
            case GETLOCAL -> CoroutineInspector.of(state, args).local();
            case GETMETATABLE -> orNil(state.operators.metatable(args.any(1)));
            case GETREGISTRY -> state.registry;
            case GETUPVALUE, SETUPVALUE -> accessUpvalue(args);
            case SETFENV -> BaseLibrary.setEnvironment(args.get(1), args.table(2));
            case SETHOOK -> CoroutineInspector.of(state, args).setHook();
            case SETLOCAL -> CoroutineInspector.of(state, args).setLocal();
            case SETMETATABLE -> {
                state.operators.setMetatable(args.get(1), BaseLibrary.metatableArgument(args));
                yield LuaValue.TRUE;
            }
            case TRACEBACK -> CoroutineInspector.of(state, args).traceback();
            case UPVALUEID -> upvalues(args, 1)[args.integer(2) - 1];
            case UPVALUEJOIN -> {
                Upvalue[] target = upvalues(args, 1);
                target[args.integer(2) - 1] = upvalues(args, 3)[args.integer(4) - 1];
                yield NONE;
            }
        };
    }

    private static LuaValue orNil(@Nullable LuaValue value) {
        return value == null ? NIL : value;
    }

    private Varargs accessUpvalue(BuiltinParameters args) {
        if (!hasUpvalue(args, 1)) {
            return NIL;
        }
        Closure closure = (Closure) args.get(1);
        int index = args.integer(2) - 1;
        LuaString name = closure.prototype.upvalues[index].name;
        if (this == GETUPVALUE) {
            return LuaValue.varargsOf(name, closure.upvalues[index].read());
        }
        closure.upvalues[index].write(args.get(3));
        return name;
    }

    /** Whether the function at {@code index} has the upvalue whose number follows it. */
    private static boolean hasUpvalue(BuiltinParameters args, int index) {
        LuaValue function = args.function(index);
        int number = args.integer(index + 1);
        return function instanceof Closure closure && number >= 1 && number <= closure.upvalues.length;
    }

    private static Upvalue[] upvalues(BuiltinParameters args, int index) {
        if (!hasUpvalue(args, index)) {
            throw Args.bad(index + 1, "invalid upvalue index");
        }
        return ((Closure) args.get(index)).upvalues;
    }
}
