package grin.vm;

import org.luaj.vm2.Lua;
import org.luaj.vm2.LuaDouble;
import org.luaj.vm2.LuaInteger;
import org.luaj.vm2.LuaNumber;
import org.luaj.vm2.LuaString;
import org.luaj.vm2.LuaValue;
import org.luaj.vm2.compiler.GameCompiler;

/** The arithmetic operators. Every number is a double to Lua; LuaJ keeps those that fit an int as integers. */
final class Arithmetic {
    private Arithmetic() {}

    /** Any operator on any values. Negation takes its operand twice. */
    static LuaValue apply(Operators ops, int opcode, LuaValue x, LuaValue y) {
        if (x instanceof LuaInteger left && y instanceof LuaInteger right) {
            long result;
            if (opcode == Lua.OP_ADD) {
                result = (long) left.v + right.v;
            } else if (opcode == Lua.OP_SUB) {
                result = (long) left.v - right.v;
            } else if (opcode == Lua.OP_MUL) {
                result = (long) left.v * right.v;
            } else if (opcode == Lua.OP_MOD && right.v != 0) {
                result = Math.floorMod(left.v, right.v);
            } else {
                return applyToDoubles(ops, opcode, x, y);
            }
            return LuaInteger.valueOf(result);
        }
        return applyToDoubles(ops, opcode, x, y);
    }

    private static LuaValue applyToDoubles(Operators ops, int opcode, LuaValue x, LuaValue y) {
        if (x instanceof LuaNumber && y instanceof LuaNumber) {
            return LuaDouble.valueOf(compute(opcode, Numbers.value(x), Numbers.value(y)));
        }
        return coerceOrDelegate(ops, opcode, x, y);
    }

    private static LuaValue coerceOrDelegate(Operators ops, int opcode, LuaValue x, LuaValue y) {
        LuaValue left = Numbers.coerce(x);
        LuaValue right = left == null ? null : Numbers.coerce(y);
        if (left != null && right != null) {
            return apply(ops, opcode, left, right);
        }
        return ops.delegate(event(opcode), x, y, "perform arithmetic on", left == null ? x : y);
    }

    private static double compute(int opcode, double x, double y) {
        return switch (opcode) {
            case Lua.OP_ADD -> x + y;
            case Lua.OP_SUB -> x - y;
            case Lua.OP_MUL -> x * y;
            case Lua.OP_DIV -> x / y;
            case Lua.OP_MOD -> GameCompiler.modulo(x, y);
            case Lua.OP_POW -> Math.pow(x, y);
            default -> -x;
        };
    }

    static LuaString event(int opcode) {
        return switch (opcode) {
            case Lua.OP_ADD -> LuaValue.ADD;
            case Lua.OP_SUB -> LuaValue.SUB;
            case Lua.OP_MUL -> LuaValue.MUL;
            case Lua.OP_DIV -> LuaValue.DIV;
            case Lua.OP_MOD -> LuaValue.MOD;
            case Lua.OP_POW -> LuaValue.POW;
            default -> LuaValue.UNM;
        };
    }
}
