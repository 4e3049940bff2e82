package grin.vm;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.luaj.vm2.Lua;
import org.luaj.vm2.LuaFunction;
import org.luaj.vm2.LuaString;
import org.luaj.vm2.LuaValue;

/**
 * Finds stack frames by level, and describes them for error positions and tracebacks. Levels count as in Lua's
 * {@code error}: level 0 is the running native function, which has no frame, and level 1 is its caller.
 */
final class CallStack {
    static final int MAX_TRACED_COROUTINES = 100;

    private static final int TRACEBACK_HEAD = 10;
    private static final int TRACEBACK_TAIL = 11;

    private CallStack() {}

    static @Nullable StackFrame at(@Nullable StackFrame top, int level) {
        int remaining = level;
        for (StackFrame frame = top; frame != null && remaining > 0; frame = frame.parent) {
            if (frame.isLevel() && --remaining == 0) {
                return frame;
            }
        }
        return null;
    }

    static @Nullable StackFrame nearestLua(StackFrame top) {
        StackFrame frame = top;
        while (frame != null && !(frame instanceof LuaFrame)) {
            frame = frame.parent;
        }
        return frame;
    }

    /** Whether a frame is calling a native function, rather than evaluating an operator or calling Lua. */
    static boolean isCalling(@Nullable StackFrame frame) {
        if (!(frame instanceof LuaFrame lua)) {
            return frame != null;
        }
        int opcode = Lua.GET_OPCODE(lua.instruction());
        return (opcode == Lua.OP_CALL || opcode == Lua.OP_TAILCALL || opcode == Lua.OP_TFORCALL)
                && lua.registers[Lua.GETARG_A(lua.instruction())] instanceof LuaFunction callee
                && !(callee instanceof Closure);
    }

    /** Prefixes a string with {@code file:line:} if the frame is a Lua function's. */
    static LuaValue withPosition(LuaValue message, @Nullable StackFrame frame) {
        if (message instanceof LuaString text && frame instanceof LuaFrame lua) {
            return Latin1.lua(position(lua) + ": " + Latin1.java(text));
        }
        return message;
    }

    private static String position(LuaFrame frame) {
        return ChunkName.shorten(frame.closure.prototype.source) + ":" + frame.line();
    }

    /**
     * Returns the function that a frame runs. A native function is read from its Lua caller's registers, so the result
     * is nil if Java called it.
     */
    static LuaValue function(StackFrame frame) {
        if (frame instanceof LuaFrame lua) {
            return lua.closure;
        }
        return frame.parent instanceof LuaFrame caller && isCalling(caller)
                ? caller.registers[Lua.GETARG_A(caller.instruction())]
                : LuaValue.NIL;
    }

    static String traceback(@Nullable StackFrame top, int firstLevel) {
        return format(levelsFrom(at(top, firstLevel)), ChunkName::shorten);
    }

    /** Describes the stacks of several coroutines as one, innermost first, without shortening the names of files. */
    static String tracebackAcross(List<StackFrame> tops) {
        List<StackFrame> levels = new ArrayList<>();
        for (StackFrame top : tops) {
            levels.addAll(levelsFrom(at(top, 1)));
        }
        return format(levels, ChunkName::withWholePath);
    }

    private static List<StackFrame> levelsFrom(@Nullable StackFrame first) {
        List<StackFrame> levels = new ArrayList<>();
        for (StackFrame frame = first; frame != null; frame = at(frame.parent, 1)) {
            levels.add(frame);
        }
        return levels;
    }

    private static String format(List<StackFrame> levels, Function<LuaString, String> chunkNames) {
        StringBuilder out = new StringBuilder("stack traceback:");
        for (int index = 0; index < levels.size(); index++) {
            if (index < TRACEBACK_HEAD || index >= levels.size() - TRACEBACK_TAIL) {
                out.append("\n\t").append(describe(levels.get(index), chunkNames));
            } else if (index == TRACEBACK_HEAD) {
                out.append("\n\t...");
            }
        }
        return out.toString();
    }

    private static String describe(StackFrame frame, Function<LuaString, String> chunkNames) {
        VariableName name = VariableName.ofFunction(frame);
        String what = name == null
                ? "?"
                : (name.kind().equals("global") ? "function" : name.kind()) + " '" + name.name() + "'";
        if (!(frame instanceof LuaFrame lua)) {
            return "[C]: in " + what;
        }
        String chunk = chunkNames.apply(lua.closure.prototype.source);
        if (name == null) {
            int defined = lua.closure.prototype.linedefined;
            what = defined == 0 ? "main chunk" : "function <" + chunk + ":" + defined + ">";
        }
        return chunk + ":" + lua.line() + ": in " + what + (lua.tailCalled ? "\n\t(...tail calls...)" : "");
    }
}
