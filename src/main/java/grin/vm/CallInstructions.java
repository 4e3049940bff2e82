package grin.vm;

import static java.util.Objects.requireNonNull;

import org.jspecify.annotations.Nullable;
import org.luaj.vm2.Lua;
import org.luaj.vm2.LuaValue;
import org.luaj.vm2.Varargs;

/**
 * Executes the bytecode instructions that call a function or return from one. Each method returns the Lua frame to run
 * next, which after a native call is the caller again. It returns null if the main loop in {@link LuaState} must decide
 * what runs next.
 */
final class CallInstructions {
    private CallInstructions() {}

    /**
     * Executes a call, a tail call or the call of a {@code for} iterator. The last three arguments are its operands.
     */
    @SuppressWarnings("ReferenceEquality")
    static @Nullable LuaFrame call(LuaState state, LuaFrame frame, int opcode, int a, int b, int c) {
        state.watchdog.poll();
        boolean iterating = opcode == Lua.OP_TFORCALL;
        int count = iterating ? 2 : b - 1;
        LuaValue function = frame.registers[a];
        if (function instanceof Builtin builtin) {
            BuiltinParameters args = count < 0
                    ? BuiltinParameters.of(frame.collect(a + 1, -1))
                    : new BuiltinParameters(frame.registers, a + 1, count);
            Varargs results = builtin.function.call(state, args);
            if (results == LuaState.DEFERRED) {
                return null;
            }
            frame.store(results, iterating ? a + 3 : a, iterating ? c : c - 1);
            return frame;
        }
        if (!(function instanceof Closure closure)) {
            return callOther(state, frame, function, frame.collect(a + 1, count));
        }
        StackFrame parent = opcode == Lua.OP_TAILCALL ? frame.parent : frame;
        LuaFrame callee = count < 0
                ? LuaFrame.enter(parent, closure, frame.collect(a + 1, -1))
                : LuaFrame.enter(parent, closure, frame.registers, a + 1, count);
        if (opcode == Lua.OP_TAILCALL) {
            frame.closeUpvalues(0);
            callee.tailCalled = true;
        }
        state.push(callee);
        return callee;
    }

    private static @Nullable LuaFrame callOther(LuaState state, LuaFrame frame, LuaValue function, Varargs args) {
        if (function.isfunction()) {
            frame.receive(function.invoke(args));
            return frame;
        }
        LuaValue handler = state.operators.callHandler(function);
        if (handler instanceof Closure && Lua.GET_OPCODE(frame.instruction()) == Lua.OP_TAILCALL) {
            frame.closeUpvalues(0);
            state.setTop(requireNonNull(frame.parent));
        }
        state.beginCall(handler, Tuple.prepend(function, args));
        return null;
    }

    static LuaFrame returnOneValue(LuaState state, LuaFrame frame, LuaFrame caller, LuaValue result) {
        frame.closeUpvalues(0);
        state.setTop(caller);
        caller.receiveOne(result);
        return caller;
    }

    static @Nullable LuaFrame returnValues(LuaState state, LuaFrame frame, int first, int count) {
        Varargs results = count == 1 ? frame.registers[first] : frame.collect(first, count);
        frame.closeUpvalues(0);
        state.setTop(requireNonNull(frame.parent));
        if (frame.parent instanceof LuaFrame caller) {
            caller.receive(results);
            return caller;
        }
        state.setResults(results);
        return null;
    }
}
