package grin.vm;

import org.luaj.vm2.Lua;
import org.luaj.vm2.LuaValue;

/** A coroutine's debug hook. It sees Lua functions only. */
final class Hook {
    final LuaValue function;
    final String mask;
    final int count;

    private int sinceCount;
    private boolean running;

    Hook(LuaValue function, String mask, int count) {
        this.function = function;
        this.mask = mask;
        this.count = count;
    }

    static void beforeInstruction(Machine machine, LuaFrame frame) {
        Hook hook = machine.current.hook;
        if (hook != null && !hook.running) {
            hook.running = true;
            try {
                hook.fire(machine, frame);
            } finally {
                hook.running = false;
            }
        }
    }

    private void fire(Machine machine, LuaFrame frame) {
        // A frame that was running before the hook was set has just finished the instruction before this one.
        int previous = frame.hookedPc == 0 ? frame.pc - 1 : frame.hookedPc;
        frame.hookedPc = frame.pc;
        if (previous == 0 && mask.contains("c")) {
            report(machine, frame.tailCalled ? "tail call" : "call", LuaValue.NIL);
        }
        if (count > 0 && ++sinceCount == count) {
            sinceCount = 0;
            report(machine, "count", LuaValue.NIL);
        }
        int[] lines = frame.closure.prototype.lineinfo;
        if (mask.contains("l") && (previous == 0 || frame.pc <= previous || lines[previous - 1] != frame.line())) {
            report(machine, "line", LuaValue.valueOf(frame.line()));
        }
        if (mask.contains("r") && Lua.GET_OPCODE(frame.instruction()) == Lua.OP_RETURN) {
            report(machine, "return", LuaValue.NIL);
        }
    }

    private void report(Machine machine, String event, LuaValue line) {
        machine.callDirectly(function, Latin1.lua(event), line);
    }
}
