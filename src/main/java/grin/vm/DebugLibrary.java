package grin.vm;

import static org.luaj.vm2.LuaValue.NIL;
import static org.luaj.vm2.LuaValue.NONE;

import org.jspecify.annotations.Nullable;
import org.luaj.vm2.LuaString;
import org.luaj.vm2.LuaValue;
import org.luaj.vm2.Varargs;

/** The {@code debug} table. It reaches all of its own VM, and nothing else. */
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
    public Varargs call(Machine machine, Arguments args) {
        return switch (this) {
            case DEBUG -> NONE;
            case GETFENV -> args.get(1) instanceof Closure closure ? BaseLibrary.environment(machine, closure) : NIL;
            case GETHOOK -> Inspection.of(machine, args).hook();
            case GETINFO -> Inspection.of(machine, args).info();
            case GETLOCAL -> Inspection.of(machine, args).local();
            case GETMETATABLE -> orNil(machine.operators.metatable(args.any(1)));
            case GETREGISTRY -> machine.registry;
            case GETUPVALUE, SETUPVALUE -> accessUpvalue(args);
            case SETFENV -> BaseLibrary.setEnvironment(args.get(1), args.table(2));
            case SETHOOK -> Inspection.of(machine, args).setHook();
            case SETLOCAL -> Inspection.of(machine, args).setLocal();
            case SETMETATABLE -> {
                machine.operators.setMetatable(args.get(1), BaseLibrary.metatableArgument(args));
                yield LuaValue.TRUE;
            }
            case TRACEBACK -> Inspection.of(machine, args).traceback();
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

    private Varargs accessUpvalue(Arguments args) {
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
    private static boolean hasUpvalue(Arguments args, int index) {
        LuaValue function = args.function(index);
        int number = args.integer(index + 1);
        return function instanceof Closure closure && number >= 1 && number <= closure.upvalues.length;
    }

    private static Upvalue[] upvalues(Arguments args, int index) {
        if (!hasUpvalue(args, index)) {
            throw Args.bad(index + 1, "invalid upvalue index");
        }
        return ((Closure) args.get(index)).upvalues;
    }
}
