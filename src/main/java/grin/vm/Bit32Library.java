package grin.vm;

import org.luaj.vm2.LuaInteger;
import org.luaj.vm2.LuaValue;
import org.luaj.vm2.Varargs;

/**
 * Implements Lua 5.2's {@code bit32} library, whose results are unsigned 32-bit integers. Each constant is the function
 * of the same name.
 */
enum Bit32Library implements Builtin.Function {
    ARSHIFT,
    BAND,
    BNOT,
    BOR,
    BTEST,
    BXOR,
    EXTRACT,
    LROTATE,
    LSHIFT,
    REPLACE,
    RROTATE,
    RSHIFT;

    @Override
    public Varargs call(LuaState state, BuiltinParameters args) {
        int bits =
                switch (this) {
                    case ARSHIFT -> arithmeticShift(args.integer(1), args.integer(2));
                    case BAND, BTEST -> args.count() == 2 ? args.integer(1) & args.integer(2) : fold(args);
                    case BOR, BXOR -> fold(args);
                    case BNOT -> ~args.integer(1);
                    case EXTRACT -> (args.integer(1) & field(args, 2)) >>> args.integer(2);
                    case LROTATE -> Integer.rotateLeft(args.integer(1), args.integer(2));
                    case LSHIFT -> shiftLeft(args.integer(1), args.integer(2));
                    case REPLACE -> replace(args.integer(1), args.integer(2) << args.integer(3), field(args, 3));
                    case RROTATE -> Integer.rotateRight(args.integer(1), args.integer(2));
                    case RSHIFT -> shiftLeft(args.integer(1), -args.integer(2));
                };
        return this == BTEST ? LuaValue.valueOf(bits != 0) : LuaInteger.valueOf(Integer.toUnsignedLong(bits));
    }

    private int fold(BuiltinParameters args) {
        int bits = this == BOR || this == BXOR ? 0 : -1;
        for (int i = 1; i <= args.count(); i++) {
            int next = args.integer(i);
            bits = this == BOR ? bits | next : this == BXOR ? bits ^ next : bits & next;
        }
        return bits;
    }

    private static int shiftLeft(int bits, int by) {
        if (by <= -32 || by >= 32) {
            return 0;
        }
        return by >= 0 ? bits << by : bits >>> -by;
    }

    private static int arithmeticShift(int bits, int by) {
        return by >= 0 ? bits >> Math.min(by, 31) : shiftLeft(bits, -by);
    }

    private static int replace(int bits, int with, int mask) {
        return (bits & ~mask) | (with & mask);
    }

    /** Returns the mask of a bit field. Argument {@code index} is its position, and the next is its width. */
    private static int field(BuiltinParameters args, int index) {
        int position = args.integer(index);
        int width = args.integer(index + 1, 1);
        if (position < 0) {
            throw Args.bad(index, "field cannot be negative");
        } else if (width <= 0) {
            throw Args.bad(index + 1, "width must be positive");
        } else if (position > 32 - width) {
            throw new LuaFailure("trying to access non-existent bits");
        }
        return (-1 >>> (32 - width)) << position;
    }
}
