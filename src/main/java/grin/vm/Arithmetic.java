package grin.vm;

import org.luaj.vm2.Lua;
import org.luaj.vm2.LuaDouble;
import org.luaj.vm2.LuaInteger;
import org.luaj.vm2.LuaNumber;
import org.luaj.vm2.LuaString;
import org.luaj.vm2.LuaValue;
import org.luaj.vm2.compiler.GameCompiler;

/**
 * Evaluates Lua's arithmetic operators, with string coercion and metamethods. Every number is a double to Lua. LuaJ
 * stores those that fit an {@code int} as integers, and these take a faster path.
 */
final class Arithmetic {
    private Arithmetic() {}

    /** Applies the operator that {@code opcode} names. For negation, pass the one operand as both arguments. */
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
            return LuaDouble.valueOf(compute(opcode, NumberConversion.value(x), NumberConversion.value(y)));
        }
        return coerceOrCallMetamethod(ops, opcode, x, y);
    }

    private static LuaValue coerceOrCallMetamethod(Operators ops, int opcode, LuaValue x, LuaValue y) {
        LuaValue left = NumberConversion.coerce(x);
        LuaValue right = left == null ? null : NumberConversion.coerce(y);
        if (left != null && right != null) {
            return apply(ops, opcode, left, right);
        }
        return ops.callOperatorMetamethod(event(opcode), x, y, "perform arithmetic on", left == null ? x : y);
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
