package grin.vm;

import org.luaj.vm2.Lua;
import org.luaj.vm2.LuaValue;

/**
 * Holds the hook that {@code debug.sethook} gave a coroutine, and calls it on the call, return, line and count events
 * that it asked for. Native functions cause no events, and neither does the hook's own code.
 */
final class DebugHook {
    /**
     * Stands in for no hook while coverage is measured. The interpreter then reports each instruction, and needs no check
     * of its own that would slow other runs.
     */
    static final DebugHook COVERAGE_ONLY = new DebugHook(LuaValue.NIL, "", 0);

    final LuaValue function;
    final String mask;
    final int count;

    private int sinceCount;
    private boolean running;

    DebugHook(LuaValue function, String mask, int count) {
        this.function = function;
        this.mask = mask;
        this.count = count;
    }

    @SuppressWarnings("ReferenceEquality")
    static void beforeInstruction(LuaState state, LuaFrame frame) {
        if (state.coverage != null) {
            state.coverage.countInstruction(frame);
        }
        DebugHook hook = state.current.hook;
        if (hook != null && hook != COVERAGE_ONLY && !hook.running) {
            hook.running = true;
            try {
                hook.fire(state, frame);
            } finally {
                hook.running = false;
            }
        }
    }

    private void fire(LuaState state, LuaFrame frame) {
        // A frame that was running before the hook was set has just finished the instruction before this one.
        int previous = frame.hookedPc == 0 ? frame.pc - 1 : frame.hookedPc;
        frame.hookedPc = frame.pc;
        if (previous == 0 && mask.contains("c")) {
            report(state, frame.tailCalled ? "tail call" : "call", LuaValue.NIL);
        }
        if (count > 0 && ++sinceCount == count) {
            sinceCount = 0;
            report(state, "count", LuaValue.NIL);
        }
        int[] lines = frame.closure.prototype.lineinfo;
        if (mask.contains("l") && (previous == 0 || frame.pc <= previous || lines[previous - 1] != frame.line())) {
            report(state, "line", LuaValue.valueOf(frame.line()));
        }
        if (mask.contains("r") && Lua.GET_OPCODE(frame.instruction()) == Lua.OP_RETURN) {
            report(state, "return", LuaValue.NIL);
        }
    }

    private void report(LuaState state, String event, LuaValue line) {
        state.callMetamethod(function, Latin1.lua(event), line);
    }
}
