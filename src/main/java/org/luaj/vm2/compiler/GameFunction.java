package org.luaj.vm2.compiler;

import java.util.IdentityHashMap;
import org.jspecify.annotations.NullMarked;
import org.luaj.vm2.LuaString;
import org.luaj.vm2.LuaValue;
import org.luaj.vm2.compiler.LexState.Labeldesc;
import org.luaj.vm2.compiler.LexState.expdesc;

/**
 * Generates the bytecode of one function. It corrects LuaJ's code generator in two main ways: constants are folded
 * exactly, and each instruction gets the line number that the game would report in an error.
 */
@NullMarked
final class GameFunction extends FuncState {
    /** The source line of each indexing expression whose instruction LuaJ has not emitted yet. */
    private final IdentityHashMap<expdesc, Integer> indexLines = new IdentityHashMap<>(4);

    @Override
    void indexed(expdesc table, expdesc key) {
        super.indexed(table, key);
        indexLines.put(table, ls.lastline);
    }

    @Override
    void dischargevars(expdesc value) {
        boolean indexed = value.k == LexState.VINDEXED;
        super.dischargevars(value);
        if (indexed) {
            restoreIndexLine(value);
        }
    }

    @Override
    void storevar(expdesc target, expdesc value) {
        super.storevar(target, value);
        restoreIndexLine(target);
    }

    private void restoreIndexLine(expdesc index) {
        Integer line = indexLines.remove(index);
        if (line != null) {
            fixline(line);
        }
    }

    @Override
    void posfix(int operator, expdesc left, expdesc right, int line) {
        super.posfix(operator, left, right, line);
        if (operator >= LexState.OPR_NE && operator <= LexState.OPR_GE) {
            // Give the operator's line to both the comparison and the jump that follows it.
            f.lineinfo[pc - 2] = line;
            fixline(line);
        }
    }

    /** Folds {@code ^} and {@code %} itself, because LuaJ's are inexact for powers and for large numbers. */
    @Override
    boolean constfolding(int opcode, expdesc left, expdesc right) {
        if ((opcode != OP_MOD && opcode != OP_POW) || !left.isnumeral() || !right.isnumeral()) {
            return super.constfolding(opcode, left, right);
        }
        double x = left.u.nval().todouble();
        double y = right.u.nval().todouble();
        double result = opcode == OP_MOD ? GameCompiler.modulo(x, y) : Math.pow(x, y);
        if (Double.isNaN(result)) {
            return false;
        }
        left.u.setNval(LuaValue.valueOf(result));
        return true;
    }

    @Override
    int addk(LuaValue constant) {
        checklimit(nk, MAXARG_Bx, "constants");
        return super.addk(constant);
    }

    /** As in Lua 5.4, a label may not hide one of an enclosing block. */
    @Override
    void checkrepeated(Labeldesc[] labels, int count, LuaString name) {
        BlockCnt outermost = bl;
        while (outermost.previous != null) {
            outermost = outermost.previous;
        }
        for (int i = outermost.firstlabel; i < count; i++) {
            if (name.raweq(labels[i].name)) {
                ls.semerror("label '" + name + "' already defined on line " + labels[i].line);
            }
        }
    }
}
