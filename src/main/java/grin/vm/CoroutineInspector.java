package grin.vm;

import static org.luaj.vm2.LuaValue.NIL;

import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.luaj.vm2.LuaString;
import org.luaj.vm2.LuaValue;
import org.luaj.vm2.Prototype;
import org.luaj.vm2.Varargs;

/**
 * Implements the {@code debug} functions whose first argument may be a coroutine: {@code traceback}, {@code getinfo},
 * {@code getlocal}, {@code setlocal}, {@code gethook} and {@code sethook}. Without that argument they act on the
 * running coroutine. An instance serves one call.
 *
 * @param args the arguments after the coroutine
 * @param skipped 1 if the coroutine was named, else 0
 */
record CoroutineInspector(LuaState state, Coroutine coroutine, BuiltinParameters args, int skipped) {
    static CoroutineInspector of(LuaState state, BuiltinParameters args) {
        return args.get(1) instanceof Coroutine named
                ? new CoroutineInspector(state, named, args.shifted(), 1)
                : new CoroutineInspector(state, state.current, args, 0);
    }

    private boolean isCurrent() {
        return coroutine.status == Coroutine.Status.RUNNING;
    }

    /** Returns the frame at level 0. If the coroutine is in a native function, that is a placeholder for it. */
    private @Nullable StackFrame stack() {
        StackFrame top = isCurrent() ? state.top() : coroutine.top;
        return top instanceof StackFrame.Root || !CallStack.isCalling(top) ? top : StackFrame.Boundary.placeholder(top);
    }

    private @Nullable StackFrame frameAt(int level) {
        return CallStack.at(stack(), level + 1);
    }

    LuaValue traceback() {
        LuaValue message = args.get(1);
        if (!message.isnil() && !RawValues.isText(message)) {
            return message;
        }
        String heading = message.isnil() ? "" : Latin1.java(RawValues.text(message)) + "\n";
        return Latin1.lua(heading + CallStack.traceback(stack(), args.integer(2, isCurrent() ? 1 : 0) + 1));
    }

    LuaValue info() {
        String options = Latin1.java(args.string(2, Latin1.lua("flnStu")));
        LuaValue level = NumberConversion.coerce(args.get(1));
        StackFrame frame = level == null ? null : frameAt(level.toint());
        if (level != null && frame == null) {
            return NIL;
        }
        LuaValue function = frame == null ? args.function(1) : CallStack.function(frame);
        Prototype prototype = function instanceof Closure closure ? closure.prototype : null;
        Table info = new Table();
        for (int i = 0; i < options.length(); i++) {
            switch (options.charAt(i)) {
                case 'S' -> describeSource(prototype, info);
                case 'l' -> info.with("currentline", LuaValue.valueOf(frame instanceof LuaFrame lua ? lua.line() : -1));
                case 'u' ->
                    info.with("nups", LuaValue.valueOf(prototype == null ? 0 : prototype.upvalues.length))
                            .with("nparams", LuaValue.valueOf(prototype == null ? 0 : prototype.numparams))
                            .with("isvararg", LuaValue.valueOf(prototype == null || prototype.is_vararg != 0));
                case 'n' -> {
                    VariableName name = frame == null ? null : VariableName.ofFunction(frame);
                    info.with("name", name == null ? NIL : Latin1.lua(name.name()))
                            .with("namewhat", Latin1.lua(name == null ? "" : name.kind()));
                }
                case 't' -> info.with("istailcall", LuaValue.valueOf(frame instanceof LuaFrame lua && lua.tailCalled));
                case 'f' -> info.with("func", function);
                case 'L' -> info.with("activelines", prototype == null ? NIL : activeLines(prototype));
                default -> throw Args.bad(2 + skipped, "invalid option");
            }
        }
        return info;
    }

    private static void describeSource(@Nullable Prototype prototype, Table info) {
        LuaString source = prototype == null ? Latin1.lua("=[C]") : prototype.source;
        info.with("source", source)
                .with("short_src", Latin1.lua(ChunkName.shorten(source)))
                .with("linedefined", LuaValue.valueOf(prototype == null ? -1 : prototype.linedefined))
                .with("lastlinedefined", LuaValue.valueOf(prototype == null ? -1 : prototype.lastlinedefined))
                .with("what", Latin1.lua(prototype == null ? "C" : prototype.linedefined == 0 ? "main" : "Lua"));
    }

    private static Table activeLines(Prototype prototype) {
        Table lines = new Table();
        for (int line : prototype.lineinfo) {
            lines.rawset(line, LuaValue.TRUE);
        }
        return lines;
    }

    Varargs local() {
        int number = args.integer(2);
        if (args.get(1).isfunction()) {
            return args.get(1) instanceof Closure closure && number >= 1 && number <= closure.prototype.numparams
                    ? closure.prototype.locvars[number - 1].varname
                    : NIL;
        }
        if (!(namedFrame() instanceof LuaFrame frame)) {
            return NIL;
        }
        LuaString name = localName(frame, number);
        return name == null
                ? NIL
                : LuaValue.varargsOf(name, Objects.requireNonNullElse(frame.registers[number - 1], NIL));
    }

    LuaValue setLocal() {
        int number = args.integer(2);
        if (!(namedFrame() instanceof LuaFrame frame)) {
            return NIL;
        }
        LuaString name = localName(frame, number);
        if (name == null) {
            return NIL;
        }
        frame.registers[number - 1] = args.get(3);
        return name;
    }

    private StackFrame namedFrame() {
        StackFrame frame = frameAt(args.integer(1));
        if (frame == null) {
            throw Args.bad(1 + skipped, "level out of range");
        }
        return frame;
    }

    /** As in the game, every register of a frame can be named, also one that holds no variable. */
    private static @Nullable LuaString localName(LuaFrame frame, int number) {
        if (number < 1 || number > frame.closure.prototype.maxstacksize) {
            return null;
        }
        LuaString name = frame.closure.prototype.getlocalname(number, Math.max(frame.pc - 1, 0));
        return name != null ? name : Latin1.lua("(*temporary)");
    }

    Varargs hook() {
        DebugHook hook = coroutine.hook;
        return hook == null
                ? LuaValue.varargsOf(NIL, LuaValue.EMPTYSTRING, LuaValue.ZERO)
                : LuaValue.varargsOf(hook.function, Latin1.lua(hook.mask), LuaValue.valueOf(hook.count));
    }

    Varargs setHook() {
        coroutine.hook = args.has(1)
                ? new DebugHook(args.function(1), Latin1.java(args.string(2, LuaValue.EMPTYSTRING)), args.integer(3, 0))
                : state.coverage == null ? null : DebugHook.COVERAGE_ONLY;
        // The interpreter looks for a hook only when it enters a frame, so make it enter this one again.
        state.setResults(LuaValue.NONE);
        return LuaState.DEFERRED;
    }
}
