package grin.vm;

import org.jspecify.annotations.Nullable;
import org.luaj.vm2.LuaValue;

/**
 * A local variable that closures have captured. While its block runs it is <em>open</em>, and refers to the frame's
 * register. Afterwards it is <em>closed</em>, and holds the value itself. It is a userdata, so that
 * {@code debug.upvalueid} can return it.
 */
final class Upvalue extends LuaValue {
    final int register;

    /** The frame's next open upvalue. */
    @Nullable
    Upvalue next;

    private LuaValue @Nullable [] registers;
    private LuaValue value = NIL;

    Upvalue(LuaValue[] registers, int register, @Nullable Upvalue next) {
        this.registers = registers;
        this.register = register;
        this.next = next;
    }

    Upvalue(LuaValue value) {
        this.register = -1;
        this.value = value;
    }

    LuaValue read() {
        return registers == null ? value : registers[register];
    }

    void write(LuaValue newValue) {
        if (registers == null) {
            value = newValue;
        } else {
            registers[register] = newValue;
        }
    }

    /** Detaches from the frame, and returns its next open upvalue. */
    @Nullable
    Upvalue close() {
        Upvalue following = next;
        value = read();
        registers = null;
        next = null;
        return following;
    }

    @Override
    public int type() {
        return TUSERDATA;
    }

    @Override
    public String typename() {
        return "userdata";
    }
}
