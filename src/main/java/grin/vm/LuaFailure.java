package grin.vm;

import org.luaj.vm2.LuaError;
import org.luaj.vm2.LuaString;
import org.luaj.vm2.LuaValue;

/** A Lua error, which holds any value. */
public final class LuaFailure extends LuaError {
    private static final long serialVersionUID = 1L;

    private final transient LuaValue value;

    /** A message that gains the file and line of the Lua code that called the failing function. */
    public LuaFailure(String message) {
        this(Latin1.lua(message), 1);
    }

    /** As Lua's {@code error(value, level)}: level 0 adds no position. */
    public LuaFailure(LuaValue value, int level) {
        super("", level);
        this.value = value;
    }

    public LuaValue value() {
        return value;
    }

    @Override
    public String getMessage() {
        return value instanceof LuaString text ? Latin1.java(text) : value.tojstring();
    }
}
