package grin.vm;

import static org.luaj.vm2.LuaValue.FALSE;
import static org.luaj.vm2.LuaValue.NIL;
import static org.luaj.vm2.LuaValue.TRUE;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.luaj.vm2.Lua;
import org.luaj.vm2.LuaDouble;
import org.luaj.vm2.LuaInteger;
import org.luaj.vm2.LuaNil;
import org.luaj.vm2.LuaValue;

/**
 * Executes the Lua 5.2 bytecode that LuaJ's compiler emits, one frame at a time. A call to a Lua function does not
 * recurse in Java, and every loop polls the watchdog, so a program can always be stopped.
 *
 * <p>The short names follow Lua's own description of its instructions: {@code r} is the registers, {@code k} the
 * constants, {@code i} the instruction, and {@code a}, {@code b} and {@code c} its operands.
 */
final class Interpreter {
    /** An operand from here up names a constant rather than a register. */
    private static final int CONSTANT = Lua.BITRK;

    private Interpreter() {}

    /**
     * Runs the top frame until it calls a Lua function or returns.
     *
     * @return the Lua frame to run next, or null to go back to the main loop
     */
    static @Nullable LuaFrame execute(LuaState state, LuaFrame frame) {
        int[] code = frame.closure.prototype.code;
        LuaValue[] k = frame.closure.prototype.k;
        Upvalue[] upvalues = frame.closure.upvalues;
        LuaValue[] r = frame.registers;
        Operators ops = state.operators;
        boolean hooked = state.current.hook != null;
        int pc = frame.pc;
        while (true) {
            int i = code[pc++];
            frame.pc = pc;
            if (hooked) {
                DebugHook.beforeInstruction(state, frame);
            }
            int opcode = i & 0x3f;
            int a = (i >> 6) & 0xff;
            int b = i >>> 23;
            int c = (i >> 14) & 0x1ff;
            switch (opcode) {
                case Lua.OP_MOVE -> r[a] = r[b];
                case Lua.OP_LOADK -> r[a] = k[i >>> 14];
                case Lua.OP_GETUPVAL -> r[a] = upvalues[b].read();
                case Lua.OP_GETTABUP, Lua.OP_GETTABLE, Lua.OP_SELF -> {
                    LuaValue target = opcode == Lua.OP_GETTABUP ? upvalues[b].read() : r[b];
                    r[a] = ops.index(target, c >= CONSTANT ? k[c - CONSTANT] : r[c]);
                    if (opcode == Lua.OP_SELF) {
                        r[a + 1] = target;
                    }
                }
                case Lua.OP_SETTABUP, Lua.OP_SETTABLE ->
                    ops.assign(
                            opcode == Lua.OP_SETTABUP ? upvalues[a].read() : r[a],
                            b >= CONSTANT ? k[b - CONSTANT] : r[b],
                            c >= CONSTANT ? k[c - CONSTANT] : r[c]);
                case Lua.OP_ADD, Lua.OP_SUB, Lua.OP_MUL, Lua.OP_DIV, Lua.OP_MOD, Lua.OP_POW ->
                    r[a] = Arithmetic.apply(
                            ops,
                            opcode,
                            b >= CONSTANT ? k[b - CONSTANT] : r[b],
                            c >= CONSTANT ? k[c - CONSTANT] : r[c]);
                case Lua.OP_JMP -> pc += jump(state, frame, i);
                case Lua.OP_EQ, Lua.OP_LT, Lua.OP_LE -> {
                    LuaValue x = b >= CONSTANT ? k[b - CONSTANT] : r[b];
                    LuaValue y = c >= CONSTANT ? k[c - CONSTANT] : r[c];
                    boolean holds = opcode == Lua.OP_EQ ? ops.equal(x, y) : ops.less(x, y, opcode == Lua.OP_LE);
                    // A test is always followed by a jump, which is taken or skipped at once.
                    pc += holds == (a != 0) ? 1 + jump(state, frame, code[pc]) : 1;
                }
                case Lua.OP_TEST -> pc += RawValues.isTrue(r[a]) == (c != 0) ? 1 + jump(state, frame, code[pc]) : 1;
                case Lua.OP_CALL, Lua.OP_TAILCALL, Lua.OP_TFORCALL -> {
                    if (opcode == Lua.OP_CALL
                            && b != 0
                            && r[a] instanceof Closure closure
                            && closure.prototype.is_vararg == 0) {
                        // This is a fast path for the commonest call: a Lua function with a fixed number of arguments.
                        state.watchdog.poll();
                        LuaFrame callee = LuaFrame.enterFixed(frame, closure, r, a + 1, b - 1);
                        state.push(callee);
                        return callee;
                    }
                    LuaFrame next = CallInstructions.call(state, frame, opcode, a, b, c);
                    if (next != frame) {
                        return next;
                    }
                }
                case Lua.OP_RETURN -> {
                    return b == 2 && frame.parent instanceof LuaFrame caller
                            ? CallInstructions.returnOneValue(state, frame, caller, r[a])
                            : CallInstructions.returnValues(state, frame, a, b - 1);
                }
                case Lua.OP_FORLOOP -> {
                    if (stepLoop(r, a)) {
                        state.watchdog.poll();
                        pc += offset(i);
                    }
                }
                case Lua.OP_TFORLOOP -> {
                    if (!(r[a + 1] instanceof LuaNil)) {
                        r[a] = r[a + 1];
                        pc += offset(i);
                    }
                }
                default -> pc += executeUncommon(ops, frame, i);
            }
        }
    }

    /**
     * Executes one of the less common instructions, and returns how many instructions to skip. These are kept out of
     * {@link #execute}, and the common ones share their cases there, because the JIT stops inlining even trivial
     * methods into a method that has grown too large.
     */
    private static int executeUncommon(Operators ops, LuaFrame frame, int i) {
        LuaValue[] r = frame.registers;
        int a = Lua.GETARG_A(i);
        int b = Lua.GETARG_B(i);
        int c = Lua.GETARG_C(i);
        switch (Lua.GET_OPCODE(i)) {
            case Lua.OP_LOADBOOL -> {
                r[a] = b != 0 ? TRUE : FALSE;
                return c;
            }
            case Lua.OP_LOADNIL -> Arrays.fill(r, a, a + b + 1, NIL);
            case Lua.OP_SETUPVAL -> frame.closure.upvalues[b].write(r[a]);
            case Lua.OP_NEWTABLE -> r[a] = new Table(size(b), size(c));
            case Lua.OP_UNM -> r[a] = Arithmetic.apply(ops, Lua.OP_UNM, r[b], r[b]);
            case Lua.OP_NOT -> r[a] = RawValues.isTrue(r[b]) ? FALSE : TRUE;
            case Lua.OP_LEN -> r[a] = ops.length(r[b]);
            case Lua.OP_CONCAT -> r[a] = ops.concatenate(r, b, c);
            case Lua.OP_TESTSET -> {
                if (RawValues.isTrue(r[b]) != (c != 0)) {
                    return 1;
                }
                r[a] = r[b];
            }
            case Lua.OP_FORPREP -> {
                prepareLoop(r, a);
                return offset(i);
            }
            case Lua.OP_SETLIST -> {
                // A batch number too large for its field follows the instruction.
                fillList(frame, a, b, c != 0 ? c : frame.closure.prototype.code[frame.pc]);
                return c != 0 ? 0 : 1;
            }
            case Lua.OP_CLOSURE -> r[a] = new Closure(frame, frame.closure.prototype.p[Lua.GETARG_Bx(i)]);
            case Lua.OP_VARARG -> frame.store(frame.varargs, a, b - 1);
            default -> throw new IllegalStateException("unknown opcode");
        }
        return 0;
    }

    private static int offset(int instruction) {
        return (instruction >>> 14) - Lua.MAXARG_sBx;
    }

    /** Decodes a size hint, which is a byte in floating point: five bits of exponent, three of mantissa. */
    private static int size(int hint) {
        return hint < 8 ? hint : (8 | (hint & 7)) << ((hint >> 3) - 1);
    }

    private static int jump(LuaState state, LuaFrame frame, int instruction) {
        int closeFrom = (instruction >> 6) & 0xff;
        if (closeFrom != 0) {
            frame.closeUpvalues(closeFrom - 1);
        }
        state.watchdog.poll();
        return offset(instruction);
    }

    private static void prepareLoop(LuaValue[] r, int a) {
        double start = loopNumber(r[a], "initial value");
        r[a + 1] = LuaDouble.valueOf(loopNumber(r[a + 1], "limit"));
        double step = loopNumber(r[a + 2], "step");
        r[a + 2] = LuaDouble.valueOf(step);
        r[a] = LuaDouble.valueOf(start - step);
    }

    private static double loopNumber(LuaValue value, String role) {
        LuaValue number = NumberConversion.coerce(value);
        if (number == null) {
            throw new LuaFailure("'for' " + role + " must be a number");
        }
        return NumberConversion.value(number);
    }

    private static boolean stepLoop(LuaValue[] r, int a) {
        LuaValue next;
        if (r[a] instanceof LuaInteger index
                && r[a + 1] instanceof LuaInteger limit
                && r[a + 2] instanceof LuaInteger step) {
            long sum = (long) index.v + step.v;
            if (step.v > 0 ? sum > limit.v : sum < limit.v) {
                return false;
            }
            next = LuaInteger.valueOf(sum);
        } else {
            double step = r[a + 2].todouble();
            double sum = r[a].todouble() + step;
            if (!(step > 0 ? sum <= r[a + 1].todouble() : sum >= r[a + 1].todouble())) {
                return false;
            }
            next = LuaDouble.valueOf(sum);
        }
        r[a] = next;
        r[a + 3] = next;
        return true;
    }

    private static void fillList(LuaFrame frame, int a, int count, int batch) {
        Table table = (Table) frame.registers[a];
        int before = (batch - 1) * Lua.LFIELDS_PER_FLUSH;
        if (count == 0) {
            table.setList(before, frame.collect(a + 1, -1));
        } else {
            for (int i = 1; i <= count; i++) {
                table.rawset(before + i, frame.registers[a + i]);
            }
        }
    }
}
