package grin.vm;

import org.luaj.vm2.LuaString;
import org.luaj.vm2.LuaValue;
import org.luaj.vm2.Prototype;
import org.luaj.vm2.compiler.GameCompiler;

/** Turns source text into functions, and chunk names into what messages show. */
final class Chunks {
    private static final int BINARY_MARK = 27;
    // How much of a name the game keeps in messages, for each kind of name.
    private static final int KEPT_OF_LABEL = 29;
    private static final int KEPT_OF_FILE = 22;
    private static final int KEPT_OF_SOURCE = 13;

    private Chunks() {}

    /** For the host's own code, to which the limits do not apply: it may be loaded between resumes, or after a halt. */
    static Closure loadTrusted(Machine machine, LuaString source, LuaString name) {
        return new Closure(machine, compile(source, name, "bt", () -> {}), machine.globals);
    }

    static Closure load(Machine machine, LuaString source, LuaString name, String mode, LuaValue environment) {
        return new Closure(machine, compile(source, name, mode, machine.watchdog), environment);
    }

    private static Prototype compile(
            LuaString source, LuaString name, String mode, GameCompiler.Interrupts interrupts) {
        boolean binary = source.m_length > 0 && Values.byteAt(source, 0) == BINARY_MARK;
        if (!mode.contains(binary ? "b" : "t")) {
            throw refusal("attempt to load a " + (binary ? "binary" : "text") + " chunk (mode is " + mode + ")");
        } else if (binary) {
            throw refusal("attempt to load a binary chunk (binary chunks are not supported)");
        }
        try {
            Prototype ready = Precompiled.builtIn(source, name);
            return ready != null ? ready : GameCompiler.compile(source, name, interrupts);
        } catch (GameCompiler.SyntaxError e) {
            throw refusal(shortName(name) + ":" + e.getMessage());
        }
    }

    private static LuaFailure refusal(String message) {
        return new LuaFailure(Latin1.lua(message), 0);
    }

    /** {@code =name} keeps its start, {@code @file} its end, and anything else is quoted as source text. */
    static String shortName(LuaString chunkName) {
        String name = Latin1.java(chunkName);
        if (name.startsWith("=")) {
            return name.substring(1, Math.min(name.length(), 1 + KEPT_OF_LABEL));
        } else if (name.startsWith("@")) {
            return name.length() - 1 > KEPT_OF_FILE
                    ? "..." + name.substring(name.length() - KEPT_OF_FILE)
                    : name.substring(1);
        }
        int end = 0;
        while (end < Math.min(name.length(), KEPT_OF_SOURCE) && name.charAt(end) != '\n' && name.charAt(end) != '\r') {
            end++;
        }
        return "[string \"" + name.substring(0, end) + (end < name.length() ? "..." : "") + "\"]";
    }
}
