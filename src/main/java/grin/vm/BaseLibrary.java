package grin.vm;

import static org.luaj.vm2.LuaValue.NIL;

import org.jspecify.annotations.Nullable;
import org.luaj.vm2.LuaString;
import org.luaj.vm2.LuaTable;
import org.luaj.vm2.LuaValue;
import org.luaj.vm2.Varargs;

/**
 * Implements Lua's global functions, such as {@code pcall}, {@code load} and {@code type}. Each constant is the
 * function of the same name. The global iterators are in {@link IteratorFunctions}.
 */
enum BaseLibrary implements Builtin.Function {
    ASSERT,
    ERROR,
    GETFENV,
    GETMETATABLE,
    LOAD,
    LOADSTRING,
    PCALL,
    RAWEQUAL,
    RAWGET,
    RAWLEN,
    RAWSET,
    SELECT,
    SETFENV,
    SETMETATABLE,
    TONUMBER,
    TOSTRING,
    TYPE,
    XPCALL;

    private static final LuaString[] TYPE_NAMES = new LuaString[LuaValue.TVALUE];

    static {
        for (int type = 0; type < TYPE_NAMES.length; type++) {
            TYPE_NAMES[type] = Latin1.lua(LuaValue.TYPE_NAMES[type]);
        }
    }

    @Override
    public Varargs call(LuaState state, BuiltinParameters args) {
        return switch (this) {
            case ASSERT -> check(args);
            case ERROR ->
                throw new LuaFailure(
                        CallStack.withPosition(args.get(1), CallStack.at(state.top(), args.integer(2, 1))), 0);
            case GETFENV -> environment(state, targetFunction(state, args));
            case GETMETATABLE -> metatable(state, args.any(1));
            case LOAD ->
                load(state, args, args.string(3, Latin1.lua("bt")), args.has(4) ? args.table(4) : state.globals);
            case LOADSTRING -> compile(state, args.string(1), args.string(2, args.string(1)), "bt", state.globals);
            case PCALL -> protectedCall(state, args.any(1), null, args, 2);
            case RAWEQUAL -> LuaValue.valueOf(args.any(1).raweq(args.any(2)));
            case RAWGET -> args.table(1).rawget(args.any(2));
            case RAWLEN -> rawLength(args.get(1));
            case RAWSET -> {
                Table.store(args.table(1), args.any(2), args.any(3));
                yield args.get(1);
            }
            case SELECT -> select(args);
            case SETFENV -> {
                LuaTable environment = args.table(2);
                yield setEnvironment(targetFunction(state, args), environment);
            }
            case SETMETATABLE -> setMetatable(state, args);
            case TONUMBER -> toNumber(args);
            case TOSTRING -> state.operators.toDisplayString(args.any(1));
            case TYPE -> TYPE_NAMES[args.any(1).type()];
            case XPCALL -> protectedCall(state, args.any(1), args.any(2), args, 3);
        };
    }

    private static Varargs check(BuiltinParameters args) {
        if (RawValues.isTrue(args.any(1))) {
            return args.from(1);
        }
        throw args.count() > 1 ? new LuaFailure(args.get(2), 1) : new LuaFailure("assertion failed!");
    }

    private static Varargs protectedCall(
            LuaState state, LuaValue function, @Nullable LuaValue handler, BuiltinParameters args, int first) {
        state.setTop(new StackFrame.Protected(state.top(), handler));
        if (function instanceof Closure closure) {
            state.push(args.enter(state.top(), closure, first));
            state.setResults(null);
        } else {
            state.beginCall(function, args.from(first));
        }
        return LuaState.DEFERRED;
    }

    /**
     * Returns the function that {@code getfenv} or {@code setfenv} acts on, which the first argument gives directly or
     * as a stack level. Level 0 gives nil.
     */
    private static LuaValue targetFunction(LuaState state, BuiltinParameters args) {
        if (args.get(1).isfunction()) {
            return args.get(1);
        }
        int level = args.integer(1, 1);
        if (level < 0) {
            throw Args.bad(1, "level must be non-negative");
        } else if (level == 0) {
            return NIL;
        }
        StackFrame frame = CallStack.at(state.top(), level);
        if (frame == null) {
            throw Args.bad(1, "invalid level");
        }
        return CallStack.function(frame);
    }

    static LuaValue environment(LuaState state, LuaValue function) {
        return function instanceof Closure closure && closure.environmentIndex() >= 0
                ? closure.upvalues[closure.environmentIndex()].read()
                : state.globals;
    }

    static LuaValue setEnvironment(LuaValue function, LuaTable environment) {
        if (!(function instanceof Closure closure)) {
            throw new LuaFailure("'setfenv' cannot change environment of given object");
        }
        if (closure.environmentIndex() >= 0) {
            // Replace the upvalue instead of writing to it, because other functions of the chunk share the old one.
            closure.upvalues[closure.environmentIndex()] = new Upvalue(environment);
        }
        return closure;
    }

    private static LuaValue metatable(LuaState state, LuaValue value) {
        LuaValue metatable = state.operators.metatable(value);
        if (metatable == null) {
            return NIL;
        }
        LuaValue shown = metatable.rawget(LuaValue.METATABLE);
        return shown.isnil() ? metatable : shown;
    }

    private static LuaValue setMetatable(LuaState state, BuiltinParameters args) {
        LuaTable table = args.table(1);
        LuaValue metatable = metatableArgument(args);
        if (!state.operators.metamethod(table, LuaValue.METATABLE).isnil()) {
            throw new LuaFailure("cannot change a protected metatable");
        }
        return table.setmetatable(metatable);
    }

    static @Nullable LuaValue metatableArgument(BuiltinParameters args) {
        LuaValue metatable = args.any(2);
        if (!metatable.istable() && !metatable.isnil()) {
            throw BuiltinParameters.expected("nil or table", metatable);
        }
        return metatable.isnil() ? null : metatable;
    }

    private static Varargs load(LuaState state, BuiltinParameters args, LuaString mode, LuaValue environment) {
        if (RawValues.isText(args.get(1))) {
            return compile(state, args.string(1), args.string(2, args.string(1)), Latin1.java(mode), environment);
        }
        LuaValue reader = args.function(1);
        LuaString name = args.string(2, Latin1.lua("=(load)"));
        try {
            return compile(state, readAll(state, reader), name, Latin1.java(mode), environment);
        } catch (LuaFailure failure) {
            return LuaValue.varargsOf(
                    NIL, LuaFailure.located(failure, state.top()).value());
        }
    }

    private static LuaString readAll(LuaState state, LuaValue reader) {
        ByteBuilder source = new ByteBuilder();
        while (true) {
            LuaValue piece = state.call(reader, LuaValue.NONE).arg1();
            if (piece.isnil() || piece.raweq(LuaValue.EMPTYSTRING)) {
                return source.build();
            } else if (!RawValues.isText(piece)) {
                throw new LuaFailure("reader function must return a string");
            }
            source.add(RawValues.text(piece));
        }
    }

    private static Varargs compile(
            LuaState state, LuaString source, LuaString name, String mode, LuaValue environment) {
        try {
            return ChunkLoader.load(state, source, name, mode, environment);
        } catch (LuaFailure failure) {
            return LuaValue.varargsOf(NIL, failure.value());
        }
    }

    private static LuaValue rawLength(LuaValue value) {
        if (!(value instanceof LuaString) && !value.istable()) {
            throw Args.bad(1, "table or string expected");
        }
        return LuaValue.valueOf(value.rawlen());
    }

    private static Varargs select(BuiltinParameters args) {
        if (args.get(1) instanceof LuaString text && text.m_length == 1 && RawValues.byteAt(text, 0) == '#') {
            return LuaValue.valueOf(args.count() - 1);
        }
        int index = args.integer(1);
        int skipped = index < 0 ? args.count() + index : Math.min(index, args.count());
        if (skipped < 1) {
            throw Args.bad(1, "index out of range");
        }
        return args.from(skipped + 1);
    }

    private static LuaValue toNumber(BuiltinParameters args) {
        LuaValue value = args.any(1);
        int base = args.integer(2, 10);
        if (base < 2 || base > 36) {
            throw Args.bad(2, "base out of range");
        }
        LuaValue number = base == 10 ? NumberConversion.coerce(value) : NumberConversion.parse(args.string(1), base);
        return number == null ? NIL : number;
    }
}
