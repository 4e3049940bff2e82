package grin.vm;

import org.luaj.vm2.LuaString;
import org.luaj.vm2.LuaValue;
import org.luaj.vm2.Prototype;
import org.luaj.vm2.compiler.GameCompiler;

/**
 * Compiles Lua source into a function, or takes the bytecode that the build precompiled for the same source. Binary
 * chunks from programs are always refused. A syntax error is thrown as a Lua error in the game's wording.
 */
final class ChunkLoader {
    private static final int BINARY_SIGNATURE = 27;

    private ChunkLoader() {}

    /** Loads the host's own code. The time limit does not apply, so this works between resumes and after a halt. */
    static Closure loadTrusted(LuaState state, LuaString source, LuaString name) {
        return new Closure(state, compile(source, name, "bt", () -> {}), state.globals);
    }

    static Closure load(LuaState state, LuaString source, LuaString name, String mode, LuaValue environment) {
        Prototype main = compile(source, name, mode, state.watchdog);
        if (state.coverage != null) {
            state.coverage.loaded(source, main);
        }
        return new Closure(state, main, environment);
    }

    private static Prototype compile(
            LuaString source, LuaString name, String mode, GameCompiler.Interrupts interrupts) {
        boolean binary = source.m_length > 0 && RawValues.byteAt(source, 0) == BINARY_SIGNATURE;
        if (!mode.contains(binary ? "b" : "t")) {
            throw loadError("attempt to load a " + (binary ? "binary" : "text") + " chunk (mode is " + mode + ")");
        } else if (binary) {
            throw loadError("attempt to load a binary chunk (binary chunks are not supported)");
        }
        try {
            Prototype precompiled = Precompiled.builtIn(source, name);
            return precompiled != null ? precompiled : GameCompiler.compile(source, name, interrupts);
        } catch (GameCompiler.SyntaxError e) {
            throw loadError(ChunkName.shorten(name) + ":" + e.getMessage());
        }
    }

    private static LuaFailure loadError(String message) {
        return new LuaFailure(Latin1.lua(message), 0);
    }
}
