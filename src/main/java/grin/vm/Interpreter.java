package grin.vm;

import static java.util.Objects.requireNonNull;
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
import org.luaj.vm2.Varargs;

/** Executes Lua 5.2 bytecode, as LuaJ's compiler emits it. */
final class Interpreter {
    private Interpreter() {}

    /**
     * Runs the top frame until it calls a Lua function or returns.
     *
     * @return the Lua frame to run next, or null to go back to the machine's loop
     */
    static @Nullable LuaFrame execute(Machine machine, LuaFrame frame) {
        int[] code = frame.closure.prototype.code;
        LuaValue[] k = frame.closure.prototype.k;
        Upvalue[] upvalues = frame.closure.upvalues;
        LuaValue[] r = frame.registers;
        Operators ops = machine.operators;
        boolean hooked = machine.current.hook != null;
        int pc = frame.pc;
        while (true) {
            int i = code[pc++];
            frame.pc = pc;
            if (hooked) {
                Hook.beforeInstruction(machine, frame);
            }
            int a = (i >> 6) & 0xff;
            switch (i & 0x3f) {
                case Lua.OP_MOVE -> r[a] = r[b(i)];
                case Lua.OP_LOADK -> r[a] = k[i >>> 14];
                case Lua.OP_LOADBOOL -> {
                    r[a] = b(i) != 0 ? TRUE : FALSE;
                    pc += c(i);
                }
                case Lua.OP_LOADNIL -> Arrays.fill(r, a, a + b(i) + 1, NIL);
                case Lua.OP_GETUPVAL -> r[a] = upvalues[b(i)].read();
                case Lua.OP_SETUPVAL -> upvalues[b(i)].write(r[a]);
                case Lua.OP_GETTABUP -> r[a] = ops.index(upvalues[b(i)].read(), operand(r, k, c(i)));
                case Lua.OP_GETTABLE -> r[a] = ops.index(r[b(i)], operand(r, k, c(i)));
                case Lua.OP_SETTABUP -> ops.assign(upvalues[a].read(), operand(r, k, b(i)), operand(r, k, c(i)));
                case Lua.OP_SETTABLE -> ops.assign(r[a], operand(r, k, b(i)), operand(r, k, c(i)));
                case Lua.OP_NEWTABLE -> r[a] = new Table(size(b(i)), size(c(i)));
                case Lua.OP_SELF -> {
                    LuaValue receiver = r[b(i)];
                    r[a] = ops.index(receiver, operand(r, k, c(i)));
                    r[a + 1] = receiver;
                }
                case Lua.OP_ADD -> r[a] = Arithmetic.add(ops, operand(r, k, b(i)), operand(r, k, c(i)));
                case Lua.OP_SUB -> r[a] = Arithmetic.subtract(ops, operand(r, k, b(i)), operand(r, k, c(i)));
                case Lua.OP_MUL -> r[a] = Arithmetic.multiply(ops, operand(r, k, b(i)), operand(r, k, c(i)));
                case Lua.OP_MOD -> r[a] = Arithmetic.modulo(ops, operand(r, k, b(i)), operand(r, k, c(i)));
                case Lua.OP_DIV, Lua.OP_POW ->
                    r[a] = Arithmetic.apply(ops, i & 0x3f, operand(r, k, b(i)), operand(r, k, c(i)));
                case Lua.OP_UNM -> r[a] = Arithmetic.apply(ops, Lua.OP_UNM, r[b(i)], r[b(i)]);
                case Lua.OP_NOT -> r[a] = Values.isTrue(r[b(i)]) ? FALSE : TRUE;
                case Lua.OP_LEN -> r[a] = ops.length(r[b(i)]);
                case Lua.OP_CONCAT -> r[a] = ops.concatenate(r, b(i), c(i));
                case Lua.OP_JMP -> pc += jump(machine, frame, i);
                case Lua.OP_EQ ->
                    pc += branch(
                            machine, frame, ops.equal(operand(r, k, b(i)), operand(r, k, c(i))) == (a != 0), code[pc]);
                case Lua.OP_LT ->
                    pc += branch(
                            machine, frame, ops.less(operand(r, k, b(i)), operand(r, k, c(i))) == (a != 0), code[pc]);
                case Lua.OP_LE ->
                    pc += branch(
                            machine, frame, ops.atMost(operand(r, k, b(i)), operand(r, k, c(i))) == (a != 0), code[pc]);
                case Lua.OP_TEST -> pc += branch(machine, frame, Values.isTrue(r[a]) == (c(i) != 0), code[pc]);
                case Lua.OP_TESTSET -> {
                    if (Values.isTrue(r[b(i)]) == (c(i) != 0)) {
                        r[a] = r[b(i)];
                    } else {
                        pc++;
                    }
                }
                case Lua.OP_CALL, Lua.OP_TAILCALL, Lua.OP_TFORCALL -> {
                    LuaFrame next = call(machine, frame, i);
                    if (next != frame) {
                        return next;
                    }
                }
                case Lua.OP_RETURN -> {
                    return leave(machine, frame, a, b(i) - 1);
                }
                case Lua.OP_FORPREP -> {
                    prepareLoop(r, a);
                    pc += offset(i);
                }
                case Lua.OP_FORLOOP -> {
                    if (stepLoop(r, a)) {
                        machine.watchdog.poll();
                        pc += offset(i);
                    }
                }
                case Lua.OP_TFORLOOP -> {
                    if (!(r[a + 1] instanceof LuaNil)) {
                        r[a] = r[a + 1];
                        pc += offset(i);
                    }
                }
                case Lua.OP_SETLIST -> {
                    int batch = c(i) != 0 ? c(i) : code[pc++];
                    fillList(frame, a, b(i), batch);
                }
                case Lua.OP_CLOSURE -> r[a] = new Closure(frame, frame.closure.prototype.p[i >>> 14]);
                case Lua.OP_VARARG -> frame.store(frame.varargs, a, b(i) - 1);
                default -> throw new IllegalStateException("unknown opcode");
            }
        }
    }

    private static int b(int instruction) {
        return instruction >>> 23;
    }

    private static int c(int instruction) {
        return (instruction >> 14) & 0x1ff;
    }

    private static int offset(int instruction) {
        return (instruction >>> 14) - Lua.MAXARG_sBx;
    }

    private static LuaValue operand(LuaValue[] registers, LuaValue[] constants, int operand) {
        return operand > 0xff ? constants[operand & 0xff] : registers[operand];
    }

    /** Decodes a size hint, which is a byte in floating point: five bits of exponent, three of mantissa. */
    private static int size(int hint) {
        return hint < 8 ? hint : (8 | (hint & 7)) << ((hint >> 3) - 1);
    }

    /** A test is always followed by a jump; this takes or skips it at once, and returns how far to move. */
    private static int branch(Machine machine, LuaFrame frame, boolean taken, int jump) {
        return taken ? 1 + jump(machine, frame, jump) : 1;
    }

    private static int jump(Machine machine, LuaFrame frame, int instruction) {
        int closeFrom = (instruction >> 6) & 0xff;
        if (closeFrom != 0) {
            frame.closeUpvalues(closeFrom - 1);
        }
        machine.watchdog.poll();
        return offset(instruction);
    }

    /** Returns the frame to run next: {@code frame} itself if the call is already over. */
    @SuppressWarnings("ReferenceEquality")
    private static @Nullable LuaFrame call(Machine machine, LuaFrame frame, int instruction) {
        machine.watchdog.poll();
        int opcode = instruction & 0x3f;
        int a = (instruction >> 6) & 0xff;
        int count = opcode == Lua.OP_TFORCALL ? 2 : b(instruction) - 1;
        LuaValue function = frame.registers[a];
        if (function instanceof Builtin builtin) {
            Arguments args =
                    count < 0 ? Arguments.of(frame.collect(a + 1, -1)) : new Arguments(frame.registers, a + 1, count);
            Varargs results = builtin.function.call(machine, args);
            if (results == Machine.MOVED) {
                return null;
            }
            frame.receive(results);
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
        machine.top = callee;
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
            machine.top = requireNonNull(frame.parent);
        }
        machine.begin(handler, Tuple.prepend(function, args));
        return null;
    }

    private static @Nullable LuaFrame leave(Machine machine, LuaFrame frame, int first, int count) {
        Varargs results = count == 1 ? frame.registers[first] : frame.collect(first, count);
        frame.closeUpvalues(0);
        machine.top = requireNonNull(frame.parent);
        if (frame.parent instanceof LuaFrame caller) {
            caller.receive(results);
            return caller;
        }
        machine.results = results;
        return null;
    }

    private static void prepareLoop(LuaValue[] r, int a) {
        double start = loopNumber(r[a], "initial value");
        r[a + 1] = LuaDouble.valueOf(loopNumber(r[a + 1], "limit"));
        double step = loopNumber(r[a + 2], "step");
        r[a + 2] = LuaDouble.valueOf(step);
        r[a] = LuaDouble.valueOf(start - step);
    }

    private static double loopNumber(LuaValue value, String role) {
        LuaValue number = Numbers.coerce(value);
        if (number == null) {
            throw new LuaFailure("'for' " + role + " must be a number");
        }
        return Numbers.value(number);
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
