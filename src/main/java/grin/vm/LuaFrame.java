package grin.vm;

import static org.luaj.vm2.LuaValue.NIL;
import static org.luaj.vm2.LuaValue.NONE;

import org.jspecify.annotations.Nullable;
import org.luaj.vm2.Lua;
import org.luaj.vm2.LuaValue;
import org.luaj.vm2.Prototype;
import org.luaj.vm2.Varargs;

/** One activation of a Lua function. */
final class LuaFrame extends Frame {
    final Closure closure;
    final LuaValue[] registers;
    Varargs varargs = NONE;

    /** The index of the instruction after the one under way. */
    int pc;

    /** What {@link #pc} was when a debug hook last looked; 0 before the first instruction. */
    int hookedPc;

    boolean tailCalled;

    /** The results of a call or {@code ...} that keeps them all. They follow register {@code spreadAt - 1}. */
    private Varargs spread = NONE;

    private int spreadAt;

    /** The open upvalues, highest register first. */
    private @Nullable Upvalue open;

    private LuaFrame(@Nullable Frame parent, Closure closure) {
        super(parent);
        this.closure = closure;
        this.registers = new LuaValue[closure.prototype.maxstacksize];
    }

    static LuaFrame enter(@Nullable Frame parent, Closure closure, Varargs args) {
        LuaFrame frame = new LuaFrame(parent, closure);
        Prototype prototype = closure.prototype;
        for (int i = 0; i < prototype.numparams; i++) {
            frame.registers[i] = args.arg(i + 1);
        }
        if (prototype.is_vararg != 0) {
            frame.varargs = args.subargs(prototype.numparams + 1);
        }
        return frame;
    }

    /** As the other {@code enter}, with the arguments taken straight from the caller's registers. */
    static LuaFrame enter(@Nullable Frame parent, Closure closure, LuaValue[] from, int first, int count) {
        LuaFrame frame = new LuaFrame(parent, closure);
        int parameters = closure.prototype.numparams;
        for (int i = 0; i < parameters; i++) {
            frame.registers[i] = i < count ? from[first + i] : NIL;
        }
        if (closure.prototype.is_vararg != 0) {
            frame.varargs = Tuple.copyOf(from, first + parameters, count - parameters);
        }
        return frame;
    }

    @Override
    void run(Machine machine) {
        if (machine.results != null) {
            receive(machine.takeResults());
        }
        proceed(machine);
    }

    /** Runs this frame, and the Lua frames that it calls or returns to, until some other kind is on top. */
    void proceed(Machine machine) {
        LuaFrame next = this;
        do {
            next = Interpreter.execute(machine, next);
        } while (next != null);
    }

    @Override
    boolean isLevel() {
        return true;
    }

    /** The instruction under way. */
    int instruction() {
        return closure.prototype.code[Math.max(pc - 1, 0)];
    }

    int line() {
        return closure.prototype.lineinfo[Math.max(pc - 1, 0)];
    }

    /** Stores the results of the call under way where its instruction wants them. */
    void receive(Varargs values) {
        int call = closure.prototype.code[pc - 1];
        if (Lua.GET_OPCODE(call) == Lua.OP_TFORCALL) {
            store(values, Lua.GETARG_A(call) + 3, Lua.GETARG_C(call));
        } else {
            store(values, Lua.GETARG_A(call), Lua.GETARG_C(call) - 1);
        }
    }

    /** Stores {@code count} values from a register on; a count of -1 keeps them all, for {@link #collect}. */
    void store(Varargs values, int first, int count) {
        if (count == 1) {
            registers[first] = Tuple.firstOf(values);
        } else if (count < 0) {
            spread = values;
            spreadAt = first;
        } else {
            for (int i = 0; i < count; i++) {
                registers[first + i] = values.arg(i + 1);
            }
        }
    }

    /** A copy of {@code count} registers; for a count of -1, of all up to and including the values last kept. */
    Varargs collect(int first, int count) {
        if (count >= 0) {
            return Tuple.copyOf(registers, first, count);
        }
        Varargs rest = spread;
        spread = NONE;
        return Tuple.join(registers, first, spreadAt - first, rest);
    }

    /** The one upvalue that all closures share for a register. */
    Upvalue capture(int register) {
        Upvalue above = null;
        Upvalue at = open;
        while (at != null && at.register > register) {
            above = at;
            at = at.next;
        }
        if (at != null && at.register == register) {
            return at;
        }
        Upvalue fresh = new Upvalue(registers, register, at);
        if (above == null) {
            open = fresh;
        } else {
            above.next = fresh;
        }
        return fresh;
    }

    void closeUpvalues(int fromRegister) {
        while (open != null && open.register >= fromRegister) {
            open = open.close();
        }
    }
}
