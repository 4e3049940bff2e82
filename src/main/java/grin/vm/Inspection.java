package grin.vm;

import static org.luaj.vm2.LuaValue.NIL;

import org.jspecify.annotations.Nullable;
import org.luaj.vm2.LuaString;
import org.luaj.vm2.LuaValue;
import org.luaj.vm2.Prototype;
import org.luaj.vm2.Varargs;

/**
 * A call of one of the debug functions that may name a coroutine first.
 *
 * @param args the arguments after the coroutine
 * @param skipped 1 if the coroutine was named, else 0
 */
record Inspection(Machine machine, Coroutine coroutine, Arguments args, int skipped) {
    static Inspection of(Machine machine, Arguments args) {
        return args.get(1) instanceof Coroutine named
                ? new Inspection(machine, named, args.shifted(), 1)
                : new Inspection(machine, machine.current, args, 0);
    }

    private boolean isCurrent() {
        return coroutine.status == Coroutine.Status.RUNNING;
    }

    /** The stack from level 0, with a stand-in frame for the native function that the coroutine is in. */
    private @Nullable Frame stack() {
        Frame top = isCurrent() ? machine.top() : coroutine.top;
        return top instanceof Frame.Root || !CallStack.isCalling(top) ? top : Frame.Boundary.standIn(top);
    }

    private @Nullable Frame frameAt(int level) {
        return CallStack.at(stack(), level + 1);
    }

    LuaValue traceback() {
        LuaValue message = args.get(1);
        if (!message.isnil() && !Values.isText(message)) {
            return message;
        }
        String heading = message.isnil() ? "" : Latin1.java(Values.text(message)) + "\n";
        return Latin1.lua(heading + CallStack.traceback(stack(), args.integer(2, isCurrent() ? 1 : 0) + 1));
    }

    LuaValue info() {
        String options = Latin1.java(args.string(2, Latin1.lua("flnStu")));
        LuaValue level = Numbers.coerce(args.get(1));
        Frame frame = level == null ? null : frameAt(level.toint());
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
                .with("short_src", Latin1.lua(Chunks.shortName(source)))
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
        return name == null ? NIL : LuaValue.varargsOf(name, frame.registers[number - 1]);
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

    private Frame namedFrame() {
        Frame frame = frameAt(args.integer(1));
        if (frame == null) {
            throw Args.bad(1 + skipped, "level out of range");
        }
        return frame;
    }

    private static @Nullable LuaString localName(LuaFrame frame, int number) {
        return number < 1 ? null : frame.closure.prototype.getlocalname(number, Math.max(frame.pc - 1, 0));
    }

    Varargs hook() {
        Hook hook = coroutine.hook;
        return hook == null
                ? LuaValue.varargsOf(NIL, LuaValue.EMPTYSTRING, LuaValue.ZERO)
                : LuaValue.varargsOf(hook.function, Latin1.lua(hook.mask), LuaValue.valueOf(hook.count));
    }

    Varargs setHook() {
        coroutine.hook = args.has(1)
                ? new Hook(args.function(1), Latin1.java(args.string(2, LuaValue.EMPTYSTRING)), args.integer(3, 0))
                : null;
        // The interpreter looks for a hook only when it enters a frame, so make it enter this one again.
        machine.deliver(LuaValue.NONE);
        return Machine.MOVED;
    }
}
