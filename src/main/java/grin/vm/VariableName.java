package grin.vm;

import org.jspecify.annotations.Nullable;
import org.luaj.vm2.Lua;
import org.luaj.vm2.LuaNumber;
import org.luaj.vm2.LuaString;
import org.luaj.vm2.LuaValue;
import org.luaj.vm2.Prototype;

/**
 * The name that the source code gave a value, for error messages and tracebacks. It is recovered from the bytecode, by
 * finding the instruction that produced the value. The factory methods return null if there is no certain name.
 *
 * @param kind such as {@code local}, {@code global}, {@code field}, {@code method} or {@code upvalue}
 */
record VariableName(String kind, String name) {
    /** Returns the name of the current instruction's operand that holds {@code value}. */
    static @Nullable VariableName ofOperand(LuaFrame frame, LuaValue value) {
        for (int register : operands(frame.instruction())) {
            if (!Lua.ISK(register) && frame.registers[register].raweq(value)) {
                return ofRegister(frame.closure.prototype, frame.pc - 1, register);
            }
        }
        return null;
    }

    /** Returns the registers that an instruction can fail on, in the order that it checks them. */
    private static int[] operands(int instruction) {
        int b = Lua.GETARG_B(instruction);
        int c = Lua.GETARG_C(instruction);
        return switch (Lua.GET_OPCODE(instruction)) {
            case Lua.OP_SETTABLE, Lua.OP_CALL, Lua.OP_TAILCALL, Lua.OP_TFORCALL ->
                new int[] {Lua.GETARG_A(instruction)};
            case Lua.OP_GETTABLE, Lua.OP_SELF, Lua.OP_UNM, Lua.OP_LEN -> new int[] {b};
            case Lua.OP_ADD, Lua.OP_SUB, Lua.OP_MUL, Lua.OP_DIV, Lua.OP_MOD, Lua.OP_POW -> new int[] {b, c};
            case Lua.OP_CONCAT -> {
                int[] fromTheRight = new int[c - b + 1];
                for (int i = 0; i < fromTheRight.length; i++) {
                    fromTheRight[i] = i < 2 ? c - 1 + i : c - i;
                }
                yield fromTheRight;
            }
            default -> new int[0];
        };
    }

    /** Returns the name by which a frame's function was called. */
    static @Nullable VariableName ofFunction(StackFrame frame) {
        if (frame instanceof LuaFrame lua && lua.tailCalled) {
            return null;
        }
        if (frame.parent instanceof StackFrame.Boundary boundary && boundary.parent instanceof LuaFrame user) {
            String event = boundary.isLevel() ? null : event(user.instruction());
            return event == null ? null : new VariableName("metamethod", event);
        }
        if (!(frame.parent instanceof LuaFrame caller)) {
            return null;
        }
        int opcode = Lua.GET_OPCODE(caller.instruction());
        return opcode == Lua.OP_CALL || opcode == Lua.OP_TAILCALL
                ? ofRegister(caller.closure.prototype, caller.pc - 1, Lua.GETARG_A(caller.instruction()))
                : null;
    }

    private static @Nullable String event(int instruction) {
        int opcode = Lua.GET_OPCODE(instruction);
        return switch (opcode) {
            case Lua.OP_GETTABUP, Lua.OP_GETTABLE, Lua.OP_SELF -> "__index";
            case Lua.OP_SETTABUP, Lua.OP_SETTABLE -> "__newindex";
            case Lua.OP_ADD, Lua.OP_SUB, Lua.OP_MUL, Lua.OP_DIV, Lua.OP_MOD, Lua.OP_POW, Lua.OP_UNM ->
                Latin1.java(Arithmetic.event(opcode));
            case Lua.OP_LEN -> "__len";
            case Lua.OP_CONCAT -> "__concat";
            case Lua.OP_EQ -> "__eq";
            case Lua.OP_LT -> "__lt";
            case Lua.OP_LE -> "__le";
            default -> null;
        };
    }

    private static @Nullable VariableName ofRegister(Prototype function, int pc, int register) {
        LuaString local = function.getlocalname(register + 1, pc);
        if (local != null) {
            return new VariableName("local", Latin1.java(local));
        }
        int writer = lastWrite(function.code, pc, register);
        if (writer < 0) {
            return null;
        }
        int instruction = function.code[writer];
        int b = Lua.GETARG_B(instruction);
        int c = Lua.GETARG_C(instruction);
        return switch (Lua.GET_OPCODE(instruction)) {
            case Lua.OP_MOVE -> b < register ? ofRegister(function, writer, b) : null;
            case Lua.OP_GETUPVAL -> new VariableName("upvalue", Latin1.java(function.upvalues[b].name));
            case Lua.OP_GETTABUP -> ofField(function.upvalues[b].name, key(function, writer, c));
            case Lua.OP_GETTABLE -> ofField(function.getlocalname(b + 1, writer), key(function, writer, c));
            case Lua.OP_SELF -> new VariableName("method", key(function, writer, c));
            default -> null;
        };
    }

    private static VariableName ofField(@Nullable LuaString table, String key) {
        return new VariableName(LuaValue.ENV.equals(table) ? "global" : "field", key);
    }

    private static String key(Prototype function, int pc, int operand) {
        LuaValue key = LuaValue.NIL;
        if (Lua.ISK(operand)) {
            key = function.k[Lua.INDEXK(operand)];
        } else if (function.getlocalname(operand + 1, pc) == null) {
            // Past the 256th constant, a key is loaded into a register first.
            int writer = lastWrite(function.code, pc, operand);
            if (writer >= 0 && Lua.GET_OPCODE(function.code[writer]) == Lua.OP_LOADK) {
                key = function.k[Lua.GETARG_Bx(function.code[writer])];
            }
        }
        return key instanceof LuaString || key instanceof LuaNumber ? Latin1.java(RawValues.text(key)) : "?";
    }

    /** Returns the index of the last instruction before {@code pc} to set a register, or -1 if a branch decides it. */
    private static int lastWrite(int[] code, int pc, int register) {
        int writer = pc - 1;
        while (writer >= 0 && !writes(code[writer], register)) {
            writer--;
        }
        for (int at = 0; at < writer; at++) {
            int target = at + 1 + Lua.GETARG_sBx(code[at]);
            if (Lua.GET_OPCODE(code[at]) == Lua.OP_JMP && target > writer && target <= pc) {
                return -1;
            }
        }
        return writer;
    }

    private static boolean writes(int instruction, int register) {
        int opcode = Lua.GET_OPCODE(instruction);
        int a = Lua.GETARG_A(instruction);
        return switch (opcode) {
            case Lua.OP_LOADNIL -> register >= a && register <= a + Lua.GETARG_B(instruction);
            case Lua.OP_CALL, Lua.OP_TAILCALL, Lua.OP_TFORCALL -> register >= a;
            default -> register == a && opcode < Lua.NUM_OPCODES && Lua.testAMode(opcode);
        };
    }
}
