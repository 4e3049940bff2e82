package grin.vm;

import org.luaj.vm2.LuaInteger;
import org.luaj.vm2.LuaValue;
import org.luaj.vm2.Varargs;

/**
 * Implements Lua's {@code math} library, with the older functions that the game keeps, such as {@code pow} and
 * {@code log10}. Each constant is the function of the same name.
 */
enum MathLibrary implements Builtin.Function {
    ABS,
    ACOS,
    ASIN,
    ATAN,
    ATAN2,
    CEIL,
    COS,
    COSH,
    DEG,
    EXP,
    FLOOR,
    FMOD,
    FREXP,
    LDEXP,
    LOG,
    LOG10,
    MAX,
    MIN,
    MOD,
    MODF,
    POW,
    RAD,
    RANDOM,
    RANDOMSEED,
    SIN,
    SINH,
    SQRT,
    TAN,
    TANH;

    static Table constants() {
        return new Table()
                .with("pi", LuaValue.valueOf(Math.PI))
                .with("huge", LuaValue.valueOf(Double.POSITIVE_INFINITY));
    }

    @Override
    public Varargs call(LuaState state, BuiltinParameters args) {
        return switch (this) {
            case FREXP -> splitExponent(args.number(1));
            case MODF -> splitFraction(args.number(1));
            case RANDOM -> random(state.random, args);
            case RANDOMSEED -> seed(state, args);
            default -> LuaValue.valueOf(compute(args.number(1), args));
        };
    }

    private double compute(double x, BuiltinParameters args) {
        return switch (this) {
            case ABS -> Math.abs(x);
            case ACOS -> Math.acos(x);
            case ASIN -> Math.asin(x);
            case ATAN -> args.has(2) ? Math.atan2(x, args.number(2)) : Math.atan(x);
            case ATAN2 -> Math.atan2(x, args.number(2));
            case CEIL -> Math.ceil(x);
            case COS -> Math.cos(x);
            case COSH -> Math.cosh(x);
            case DEG -> Math.toDegrees(x);
            case EXP -> Math.exp(x);
            case FLOOR -> Math.floor(x);
            case FMOD, MOD -> x % args.number(2);
            case LDEXP -> Math.scalb(x, args.integer(2));
            case LOG -> logarithm(x, args);
            case LOG10 -> Math.log10(x);
            case MAX, MIN -> extreme(x, args);
            case POW -> Math.pow(x, args.number(2));
            case RAD -> Math.toRadians(x);
            case SIN -> Math.sin(x);
            case SINH -> Math.sinh(x);
            case SQRT -> Math.sqrt(x);
            case TAN -> Math.tan(x);
            case TANH -> Math.tanh(x);
            case FREXP, MODF, RANDOM, RANDOMSEED -> throw new AssertionError(this);
        };
    }

    private double extreme(double first, BuiltinParameters args) {
        double best = first;
        for (int i = 2; i <= args.count(); i++) {
            best = this == MAX ? Math.max(best, args.number(i)) : Math.min(best, args.number(i));
        }
        return best;
    }

    private static double logarithm(double x, BuiltinParameters args) {
        double natural = Math.log(x);
        return args.has(2) ? natural / Math.log(args.number(2)) : natural;
    }

    private static Varargs splitExponent(double number) {
        if (number == 0 || !Double.isFinite(number)) {
            return LuaValue.varargsOf(LuaValue.valueOf(number), LuaValue.ZERO);
        }
        boolean subnormal = Math.abs(number) < Double.MIN_NORMAL;
        int exponent = 1 + (subnormal ? Math.getExponent(number * 0x1p54) - 54 : Math.getExponent(number));
        return LuaValue.varargsOf(LuaValue.valueOf(Math.scalb(number, -exponent)), LuaValue.valueOf(exponent));
    }

    private static Varargs splitFraction(double number) {
        double whole = number < 0 ? Math.ceil(number) : Math.floor(number);
        return LuaValue.varargsOf(LuaValue.valueOf(whole), LuaValue.valueOf(number - whole));
    }

    private static Varargs seed(LuaState state, BuiltinParameters args) {
        long arbitrary = state.repeatable ? ++state.identities : System.nanoTime();
        long low = args.count() == 0 ? arbitrary : args.whole(1);
        long high = args.has(2) ? args.whole(2) : 0;
        state.random.seed(low, high);
        return LuaValue.varargsOf(LuaInteger.valueOf(low), LuaInteger.valueOf(high));
    }

    private static LuaValue random(RandomSource source, BuiltinParameters args) {
        if (args.count() == 0) {
            return LuaValue.valueOf(source.fraction());
        } else if (args.count() > 2) {
            throw new LuaFailure("wrong number of arguments");
        }
        long low = args.count() == 1 ? 1 : args.whole(1);
        long high = args.count() == 1 ? args.integer(1) : args.whole(2);
        if (low > high) {
            throw Args.bad(args.count(), "interval is empty");
        }
        return LuaInteger.valueOf(source.between(low, high));
    }
}
