package grin.vm;

import static java.util.Objects.requireNonNull;

import org.jspecify.annotations.Nullable;
import org.luaj.vm2.Lua;
import org.luaj.vm2.LuaValue;
import org.luaj.vm2.Varargs;

/**
 * The instructions that call and return. Each gives the Lua frame to run next, which is the same one after a native
 * call, or null to go back to the machine's loop.
 */
final class Calls {
    private Calls() {}

    /** {@code a}, {@code b} and {@code c} are the instruction's fields. */
    @SuppressWarnings("ReferenceEquality")
    static @Nullable LuaFrame call(Machine machine, LuaFrame frame, int opcode, int a, int b, int c) {
        machine.watchdog.poll();
        boolean iterating = opcode == Lua.OP_TFORCALL;
        int count = iterating ? 2 : b - 1;
        LuaValue function = frame.registers[a];
        if (function instanceof Builtin builtin) {
            Arguments args =
                    count < 0 ? Arguments.of(frame.collect(a + 1, -1)) : new Arguments(frame.registers, a + 1, count);
            Varargs results = builtin.function.call(machine, args);
            if (results == Machine.MOVED) {
                return null;
            }
            frame.store(results, iterating ? a + 3 : a, iterating ? c : c - 1);
            return frame;
        }
        if (!(function instanceof Closure closure)) {
            return callOther(machine, frame, function, frame.collect(a + 1, count));
        }
        Frame parent = opcode == Lua.OP_TAILCALL ? frame.parent : frame;
        LuaFrame callee = count < 0
                ? LuaFrame.enter(parent, closure, frame.collect(a + 1, -1))
                : LuaFrame.enter(parent, closure, frame.registers, a + 1, count);
        if (opcode == Lua.OP_TAILCALL) {
            frame.closeUpvalues(0);
            callee.tailCalled = true;
        }
        machine.push(callee);
        return callee;
    }

    private static @Nullable LuaFrame callOther(Machine machine, LuaFrame frame, LuaValue function, Varargs args) {
        if (function.isfunction()) {
            frame.receive(function.invoke(args));
            return frame;
        }
        LuaValue handler = machine.operators.callHandler(function);
        if (handler instanceof Closure && Lua.GET_OPCODE(frame.instruction()) == Lua.OP_TAILCALL) {
            frame.closeUpvalues(0);
            machine.moveTo(requireNonNull(frame.parent));
        }
        machine.begin(handler, Tuple.prepend(function, args));
        return null;
    }

    static LuaFrame leaveWithOne(Machine machine, LuaFrame frame, LuaFrame caller, LuaValue result) {
        frame.closeUpvalues(0);
        machine.moveTo(caller);
        caller.receiveOne(result);
        return caller;
    }

    static @Nullable LuaFrame leave(Machine machine, LuaFrame frame, int first, int count) {
        Varargs results = count == 1 ? frame.registers[first] : frame.collect(first, count);
        frame.closeUpvalues(0);
        machine.moveTo(requireNonNull(frame.parent));
        if (frame.parent instanceof LuaFrame caller) {
            caller.receive(results);
            return caller;
        }
        machine.deliver(results);
        return null;
    }
}
