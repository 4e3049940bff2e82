package org.luaj.vm2.compiler;

import java.lang.reflect.Field;
import org.apiguardian.api.API;
import org.jspecify.annotations.NullMarked;
import org.jspecify.annotations.Nullable;
import org.luaj.vm2.LuaString;
import org.luaj.vm2.LuaValue;
import org.luaj.vm2.Prototype;

/**
 * Compiles the game's dialect of Lua to Lua 5.2 bytecode. It reuses LuaJ's parser and code generator, but replaces the
 * lexer, reports syntax errors in the game's wording, and folds constants exactly.
 */
@NullMarked
@API(status = API.Status.INTERNAL)
public final class GameCompiler extends LexState {
    /** Lets the caller end a long compilation by throwing. */
    public interface Interrupts {
        void poll();
    }

    /** Reports source that does not compile. The message has the form {@code line: problem}. */
    public static final class SyntaxError extends RuntimeException {
        private static final long serialVersionUID = 1L;

        /** This is public because the compiler that {@link CompilerLoader} defines calls it from another loader. */
        public SyntaxError(int line, String problem) {
            super(line + ": " + problem, null, false, false);
        }
    }

    private static final int MAX_LEVELS = 200;
    private static final LuaString GOTO = LuaString.valueOf("goto");

    /**
     * The names of the metamethods. Compiled code uses these same string objects, so a lookup finds a metamethod by
     * identity and compares no bytes.
     */
    private static final LuaString[] EVENTS = {
        LuaValue.INDEX,
        LuaValue.NEWINDEX,
        LuaValue.CALL,
        LuaValue.ADD,
        LuaValue.SUB,
        LuaValue.MUL,
        LuaValue.DIV,
        LuaValue.EQ,
        LuaValue.LT,
        LuaValue.LE,
        LuaValue.LEN,
        LuaValue.CONCAT
    };

    // LuaJ's token classes are private, so their fields can only be reached by reflection.
    private static final Field KIND = field("Token", "token");
    private static final Field DETAIL = field("Token", "seminfo");
    private static final Field NUMBER = field("SemInfo", "r");
    private static final Field STRING = field("SemInfo", "ts");

    private final GameLexer lexer;
    private final Interrupts interrupts;

    @SuppressWarnings("NullAway.Init") // LuaJ reads the first token before anything looks at it.
    private GameLexer.Lexeme token;

    private GameLexer.@Nullable Lexeme ahead;

    private GameCompiler(LuaString text, LuaString chunkName, Interrupts interrupts) {
        super(new LuaC.CompileState(), null);
        setinput(L, ' ', null, chunkName);
        for (LuaString event : EVENTS) {
            L.cachedLuaString(event);
        }
        this.lexer = new GameLexer(text);
        this.interrupts = interrupts;
    }

    public static Prototype compile(LuaString text, LuaString chunkName, Interrupts interrupts) {
        if (GameCompiler.class.getClassLoader() != LexState.class.getClassLoader()) {
            return CompilerLoader.compile(text, chunkName, interrupts);
        }
        GameCompiler compiler = new GameCompiler(text, chunkName, interrupts);
        FuncState main = new FuncState();
        main.f = new Prototype();
        try {
            compiler.mainfunc(main);
        } catch (IndexOutOfBoundsException e) {
            // LuaJ counts a function's local variables in a short.
            throw new SyntaxError(compiler.linenumber, "function or expression too complex");
        }
        return main.f;
    }

    /** Computes Lua's {@code %} operator, exactly for every pair of doubles. */
    public static double modulo(double x, double y) {
        long dividend = (long) x;
        long divisor = (long) y;
        if ((double) dividend == x && (double) divisor == y && divisor > 0 && Math.abs(x) < 0x1p63 && y < 0x1p63) {
            return (double) Math.floorMod(dividend, divisor);
        }
        double remainder = x % y;
        return remainder != 0 && (remainder < 0) != (y < 0) ? remainder + y : remainder;
    }

    private static Field field(String owner, String name) {
        try {
            return Class.forName(LexState.class.getName() + "$" + owner).getDeclaredField(name);
        } catch (ReflectiveOperationException e) {
            throw new LinkageError("LuaJ 3.0.1 is required", e);
        }
    }

    private void setToken(Object slot, int kind, @Nullable LuaValue value) {
        try {
            KIND.setInt(slot, kind);
            if (value instanceof LuaString text) {
                STRING.set(DETAIL.get(slot), L.newTString(text));
            } else if (value != null) {
                NUMBER.set(DETAIL.get(slot), value);
            }
        } catch (IllegalAccessException e) {
            throw new LinkageError("LuaJ must be on the class path", e);
        }
    }

    @Override
    void next() {
        interrupts.poll();
        lastline = linenumber;
        token = ahead == null ? lexer.next() : ahead;
        ahead = null;
        linenumber = token.line();
        setToken(t, token.kind(), token.value());
    }

    @Override
    void lookahead() {
        if (ahead == null) {
            ahead = lexer.next();
        }
        setToken(lookahead, ahead.kind(), ahead.value());
    }

    /** {@code goto} is a keyword only where a statement starts with it and a name follows, as older programs need. */
    @Override
    void statement() {
        if (token.kind() == TK_NAME && GOTO.raweq(token.value())) {
            lookahead();
            if (ahead != null && ahead.kind() == TK_NAME) {
                setToken(t, TK_GOTO, null);
            }
        }
        super.statement();
    }

    @Override
    void open_func(FuncState given, FuncState.BlockCnt block) {
        FuncState function = new GameFunction();
        function.f = given.f;
        function.L = L;
        super.open_func(function, block);
        function.f.source = source;
    }

    @Override
    void primaryexp(expdesc expression) {
        if (token.kind() != '(' && token.kind() != TK_NAME) {
            syntaxerror("unexpected symbol");
        }
        super.primaryexp(expression);
    }

    /** Gives a call the line of its arguments, so that an error in a chain of calls names the right line. */
    @Override
    void funcargs(expdesc function, int firstLine) {
        super.funcargs(function, linenumber);
    }

    /** LuaJ does not mark a label as a jump target, and would merge the {@code local} after it into one before. */
    @Override
    void labelstat(LuaString name, int line) {
        fs.getlabel();
        super.labelstat(name, line);
    }

    @Override
    void enterlevel() {
        fs.checklimit(++L.nCcalls, MAX_LEVELS, "syntax levels");
    }

    @Override
    void error_expected(int kind) {
        syntaxerror(GameLexer.describe(kind) + " expected");
    }

    @Override
    void undefgoto(Labeldesc jump) {
        semerror(
                jump.name.tojstring().equals("break")
                        ? "break outside loop at line " + jump.line
                        : "no visible label '" + jump.name + "' for <goto> at line " + jump.line);
    }

    @Override
    void semerror(String problem) {
        lexerror(problem, 0);
    }

    @Override
    void syntaxerror(String problem) {
        lexerror(problem + " near " + lexer.quote(token), 0);
    }

    @Override
    void lexerror(String problem, int unused) {
        throw new SyntaxError(linenumber, problem);
    }
}
