package grin.assemble;

import grin.assemble.LuaToken.Kind;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Parses a chunk, and keeps what the build needs in order to rewrite it safely: whether each name is a global or which
 * local it is, where the outermost statements are, and what runs while the chunk loads. Positions are indexes into the
 * tokens.
 */
final class LuaScopes {
    private static final Set<String> BINARY =
            Set.of("+", "-", "*", "/", "%", "^", "..", "==", "~=", "<", "<=", ">", ">=", "and", "or");

    /** A local variable. */
    static final class Local {
        final String name;
        /** Where it is declared, or -1 for the {@code self} of a method. */
        final int declaration;

        final List<Integer> uses = new ArrayList<>();
        int visibleFrom;
        int visibleTo;
        /** Whether it is given another value after its declaration. */
        boolean isAssigned;

        Local(String name, int declaration) {
            this.name = name;
            this.declaration = declaration;
        }
    }

    /** A statement that lies in no block, from its first token up to the first of the next. */
    record Statement(int start, int end) {}

    /** In the order in which they come into scope, so that a later one hides an earlier one of its name. */
    final List<Local> locals = new ArrayList<>();

    final Set<String> globals = new HashSet<>();

    final List<Statement> statements = new ArrayList<>();

    /** The tokens inside functions, which do not run merely because the chunk is loaded. */
    final BitSet inFunction = new BitSet();

    /** The names of fields: after a dot or a colon, and as keys in a table's constructor. */
    final BitSet fields = new BitSet();

    /** The first token of the arguments of each call. */
    final BitSet calls = new BitSet();

    /** The parentheses around a call's only argument, where that is a string or a table. */
    final BitSet needlessParentheses = new BitSet();

    private final @Nullable Local[] localsByPosition;
    private final String file;
    private final List<LuaToken> tokens;
    private final List<Local> visible = new ArrayList<>();
    private final BitSet globalUses = new BitSet();
    private int at;
    private int lastTableStart;
    private int lastTableEnd;

    LuaScopes(String file, List<LuaToken> tokens) {
        this.file = file;
        this.tokens = tokens;
        this.localsByPosition = new Local[tokens.size()];
        while (!endsBlock()) {
            int start = at;
            statement();
            statements.add(new Statement(start, at));
        }
        leave(0);
        if (next().kind() != Kind.END) {
            throw unexpected();
        }
    }

    /** The local that the token declares or uses, or null if it is no such token. */
    @Nullable
    Local localAt(int position) {
        return localsByPosition[position];
    }

    /** Whether the token is the use of the global of this name. */
    boolean isGlobal(int position, String name) {
        return globalUses.get(position) && tokens.get(position).text().equals(name);
    }

    private void block() {
        int depth = visible.size();
        statements();
        leave(depth);
    }

    private void statements() {
        while (!endsBlock()) {
            statement();
        }
    }

    private boolean endsBlock() {
        LuaToken next = next();
        return next.kind() == Kind.END || next.is("end") || next.is("else") || next.is("elseif") || next.is("until");
    }

    private void statement() {
        int depth = visible.size();
        if (take(";") || take("break")) {
            return;
        }
        if (take("::")) {
            name();
            expect("::");
        } else if (next().text().equals("goto") && tokens.get(at + 1).kind() == Kind.NAME) {
            at += 2;
        } else if (take("return")) {
            if (!endsBlock() && !next().is(";")) {
                expressions();
            }
        } else if (take("if")) {
            branches();
        } else if (take("while")) {
            expression();
            doBlock();
        } else if (next().is("do")) {
            doBlock();
        } else if (take("for")) {
            List<Integer> names = names();
            if (!take("=")) {
                expect("in");
            }
            expressions();
            names.forEach(this::declare);
            doBlock();
            leave(depth);
        } else if (take("repeat")) {
            statements();
            expect("until");
            expression();
            leave(depth);
        } else if (take("function")) {
            namedFunction();
        } else if (take("local")) {
            localDeclaration();
        } else {
            callOrAssignment();
        }
    }

    private void callOrAssignment() {
        do {
            int start = at;
            expression();
            if (at == start + 1) {
                markAssigned(start);
            }
        } while (take(","));
        if (take("=")) {
            expressions();
        }
    }

    private void markAssigned(int position) {
        Local local = localAt(position);
        if (local != null) {
            local.isAssigned = true;
        }
    }

    private void branches() {
        do {
            expression();
            expect("then");
            block();
        } while (take("elseif"));
        if (take("else")) {
            block();
        }
        expect("end");
    }

    private void doBlock() {
        expect("do");
        block();
        expect("end");
    }

    private void namedFunction() {
        use(name());
        if (next().is("(")) {
            markAssigned(at - 1);
        }
        while (take(".")) {
            fields.set(name());
        }
        boolean method = take(":");
        if (method) {
            fields.set(name());
        }
        functionBody(method);
    }

    private void localDeclaration() {
        if (take("function")) {
            declare(name());
            functionBody(false);
            return;
        }
        List<Integer> names = names();
        if (take("=")) {
            expressions();
        }
        names.forEach(this::declare);
    }

    private void functionBody(boolean method) {
        int depth = visible.size();
        int start = at;
        if (method) {
            declare(-1);
        }
        expect("(");
        if (!next().is(")")) {
            do {
                if (!take("...")) {
                    declare(name());
                }
            } while (take(","));
        }
        expect(")");
        statements();
        expect("end");
        leave(depth);
        inFunction.set(start, at);
    }

    private void expressions() {
        do {
            expression();
        } while (take(","));
    }

    /** Precedence changes no name's meaning, so operands and operators are simply read in turn. */
    private void expression() {
        operand();
        while (BINARY.contains(next().text())) {
            at++;
            operand();
        }
    }

    private void operand() {
        Kind kind = next().kind();
        if (take("-") || take("not") || take("#")) {
            operand();
        } else if (kind == Kind.NUMBER || kind == Kind.STRING) {
            at++;
        } else if (take("function")) {
            functionBody(false);
        } else if (next().is("{")) {
            table();
        } else if (!(take("nil") || take("true") || take("false") || take("..."))) {
            if (take("(")) {
                expression();
                expect(")");
            } else {
                use(name());
            }
            suffixes();
        }
    }

    private void suffixes() {
        while (true) {
            if (take(".") || take(":")) {
                fields.set(name());
            } else if (take("[")) {
                expression();
                expect("]");
            } else if (next().is("(") || next().is("{") || next().kind() == Kind.STRING) {
                arguments();
            } else {
                return;
            }
        }
    }

    private void arguments() {
        int start = at;
        calls.set(start);
        if (next().is("{")) {
            table();
        } else if (!take("(")) {
            at++;
        } else {
            if (!next().is(")")) {
                expressions();
            }
            boolean isOneString = at == start + 2 && tokens.get(start + 1).kind() == Kind.STRING;
            if (isOneString || (lastTableStart == start + 1 && lastTableEnd == at)) {
                needlessParentheses.set(start);
                needlessParentheses.set(at);
            }
            expect(")");
        }
    }

    private void table() {
        int start = at;
        expect("{");
        while (!next().is("}")) {
            if (take("[")) {
                expression();
                expect("]");
                expect("=");
            } else if (next().kind() == Kind.NAME && tokens.get(at + 1).is("=")) {
                fields.set(at);
                at += 2;
            }
            expression();
            if (!take(",") && !take(";")) {
                break;
            }
        }
        expect("}");
        lastTableStart = start;
        lastTableEnd = at;
    }

    private void declare(int position) {
        Local local = new Local(position < 0 ? "self" : tokens.get(position).text(), position);
        local.visibleFrom = at;
        visible.add(local);
        locals.add(local);
        if (position >= 0) {
            localsByPosition[position] = local;
        }
    }

    private void use(int position) {
        String name = tokens.get(position).text();
        for (int i = visible.size() - 1; i >= 0; i--) {
            if (visible.get(i).name.equals(name)) {
                visible.get(i).uses.add(position);
                localsByPosition[position] = visible.get(i);
                return;
            }
        }
        globals.add(name);
        globalUses.set(position);
    }

    private void leave(int depth) {
        while (visible.size() > depth) {
            visible.remove(visible.size() - 1).visibleTo = at;
        }
    }

    private List<Integer> names() {
        List<Integer> names = new ArrayList<>();
        do {
            names.add(name());
        } while (take(","));
        return names;
    }

    private int name() {
        if (next().kind() != Kind.NAME) {
            throw unexpected();
        }
        return at++;
    }

    private boolean take(String word) {
        boolean found = next().is(word);
        at += found ? 1 : 0;
        return found;
    }

    private void expect(String word) {
        if (!take(word)) {
            throw unexpected();
        }
    }

    private LuaToken next() {
        return tokens.get(at);
    }

    private RuntimeException unexpected() {
        String what = next().kind() == Kind.END ? "end of file" : "'" + next().text() + "'";
        return LuaLexer.syntaxError(file, next().line(), "unexpected " + what);
    }
}
