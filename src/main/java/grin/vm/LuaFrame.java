package grin.vm;

import static java.util.Objects.requireNonNull;
import static org.luaj.vm2.LuaValue.NIL;
import static org.luaj.vm2.LuaValue.NONE;

import org.jspecify.annotations.Nullable;
import org.luaj.vm2.Lua;
import org.luaj.vm2.LuaValue;
import org.luaj.vm2.Prototype;
import org.luaj.vm2.Varargs;

/**
 * The stack frame of one call of a Lua function. It holds the function's registers, its extra arguments, its program
 * counter and the upvalues that still point into its registers.
 */
final class LuaFrame extends StackFrame {
    final Closure closure;
    final LuaValue[] registers;
    final Varargs varargs;

    /** The index of the instruction after the one under way. */
    int pc;

    /** What {@link #pc} was when a debug hook last looked; 0 before the first instruction. */
    int hookedPc;

    boolean tailCalled;

    /**
     * The values of a call or {@code ...} whose count is not fixed, kept until the next instruction collects them. They
     * logically start at register {@link #multipleResultsRegister}.
     */
    private @Nullable Varargs multipleResults;

    private int multipleResultsRegister;

    /** The open upvalues, highest register first. */
    private @Nullable Upvalue openUpvalues;

    /** Takes registers that are already filled, since stores into the newest object need no GC write barrier. */
    private LuaFrame(@Nullable StackFrame parent, Closure closure, LuaValue[] registers, Varargs varargs) {
        super(parent);
        this.closure = closure;
        this.registers = registers;
        this.varargs = varargs;
    }

    static LuaFrame enter(@Nullable StackFrame parent, Closure closure, Varargs args) {
        Prototype prototype = closure.prototype;
        LuaValue[] registers = new LuaValue[prototype.maxstacksize];
        for (int i = 0; i < prototype.numparams; i++) {
            registers[i] = args.arg(i + 1);
        }
        return new LuaFrame(
                parent, closure, registers, prototype.is_vararg == 0 ? NONE : args.subargs(prototype.numparams + 1));
    }

    /** Creates a frame for a call whose arguments are copied straight from the caller's registers. */
    static LuaFrame enter(@Nullable StackFrame parent, Closure closure, LuaValue[] from, int first, int count) {
        Prototype prototype = closure.prototype;
        if (prototype.is_vararg == 0) {
            return enterFixed(parent, closure, from, first, count);
        }
        Varargs varargs = Tuple.copyOf(from, first + prototype.numparams, count - prototype.numparams);
        return new LuaFrame(parent, closure, withParameters(prototype, from, first, count), varargs);
    }

    /** Creates a frame from the caller's registers, for a function that does not take {@code ...}. */
    static LuaFrame enterFixed(@Nullable StackFrame parent, Closure closure, LuaValue[] from, int first, int count) {
        LuaValue[] registers = withParameters(closure.prototype, from, first, count);
        return new LuaFrame(parent, closure, registers, NONE);
    }

    private static LuaValue[] withParameters(Prototype prototype, LuaValue[] from, int first, int count) {
        int parameters = prototype.numparams;
        LuaValue[] registers = new LuaValue[prototype.maxstacksize];
        // Most functions have one or two parameters, which is too few to repay setting up a loop.
        if (parameters > 0) {
            registers[0] = count > 0 ? from[first] : NIL;
        }
        if (parameters > 1) {
            registers[1] = count > 1 ? from[first + 1] : NIL;
        }
        for (int i = 2; i < parameters; i++) {
            registers[i] = i < count ? from[first + i] : NIL;
        }
        return registers;
    }

    @Override
    void run(LuaState state) {
        if (state.hasResults()) {
            receive(state.takeResults());
        }
        proceed(state);
    }

    /** Runs this frame, and the Lua frames that it calls or returns to, until some other kind is on top. */
    void proceed(LuaState state) {
        LuaFrame next = this;
        do {
            next = Interpreter.execute(state, next);
        } while (next != null);
    }

    @Override
    boolean isLevel() {
        return true;
    }

    /** Returns the instruction that is being executed. */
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

    void receiveOne(LuaValue value) {
        int call = closure.prototype.code[pc - 1];
        if (Lua.GET_OPCODE(call) == Lua.OP_CALL && Lua.GETARG_C(call) == 2) {
            registers[Lua.GETARG_A(call)] = value;
        } else {
            receive(value);
        }
    }

    /** Stores {@code count} values from a register on; a count of -1 keeps them all, for {@link #collect}. */
    void store(Varargs values, int first, int count) {
        if (count == 1) {
            registers[first] = Tuple.firstOf(values);
        } else if (count < 0) {
            multipleResults = values;
            multipleResultsRegister = first;
        } else {
            for (int i = 0; i < count; i++) {
                registers[first + i] = values.arg(i + 1);
            }
        }
    }

    /**
     * Copies {@code count} registers. A count of -1 takes all from {@code first} on, and then the values that
     * {@link #store} kept.
     */
    Varargs collect(int first, int count) {
        if (count >= 0) {
            return Tuple.copyOf(registers, first, count);
        }
        Varargs rest = requireNonNull(multipleResults);
        multipleResults = null;
        return Tuple.join(registers, first, multipleResultsRegister - first, rest);
    }

    /** Returns the upvalue for a register. Every closure that captures the register gets the same one. */
    Upvalue capture(int register) {
        Upvalue above = null;
        Upvalue at = openUpvalues;
        while (at != null && at.register > register) {
            above = at;
            at = at.next;
        }
        if (at != null && at.register == register) {
            return at;
        }
        Upvalue fresh = new Upvalue(registers, register, at);
        if (above == null) {
            openUpvalues = fresh;
        } else {
            above.next = fresh;
        }
        return fresh;
    }

    void closeUpvalues(int fromRegister) {
        while (openUpvalues != null && openUpvalues.register >= fromRegister) {
            openUpvalues = openUpvalues.close();
        }
    }
}
