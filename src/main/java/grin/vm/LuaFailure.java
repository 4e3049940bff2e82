package grin.vm;

import static java.util.Objects.requireNonNull;

import java.lang.reflect.Field;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;
import org.luaj.vm2.LuaError;
import org.luaj.vm2.LuaValue;

/**
 * A Lua error. A native function throws it to raise an error that {@code pcall} can catch. As in Lua, the error may be
 * any value, not only a string.
 */
@API(status = API.Status.INTERNAL)
public final class LuaFailure extends LuaError {
    private static final long serialVersionUID = 1L;

    private final transient LuaValue value;

    /** The frame that was on top when the error was raised. It is null until the VM has caught the error. */
    private final transient @Nullable StackFrame site;

    /** Creates an error whose message will be prefixed with the file and line of the calling Lua code. */
    public LuaFailure(String message) {
        this(Latin1.lua(message), 1);
    }

    /** Creates an error as Lua's {@code error(value, level)} does. Level 0 adds no position. */
    public LuaFailure(LuaValue value, int level) {
        this(value, level, null);
    }

    private LuaFailure(LuaValue value, int level, @Nullable StackFrame site) {
        super("", level);
        this.value = value;
        this.site = site;
    }

    /** Converts anything that was thrown while {@code top} ran into a Lua error with its position added. */
    static LuaFailure located(Throwable thrown, StackFrame top) {
        if (thrown instanceof LuaFailure failure) {
            return failure.site != null ? failure : located(failure.value, failure.level, top);
        } else if (thrown instanceof LuaError error) {
            LuaValue value = error.getMessageObject();
            return located(value == null ? LuaValue.NIL : value, levelOf(error), top);
        }
        String message = thrown instanceof StackOverflowError ? "stack overflow" : "Java Exception Thrown: " + thrown;
        return located(Latin1.lua(message), 1, top);
    }

    private static LuaFailure located(LuaValue value, int level, StackFrame top) {
        StackFrame blamed = level == 1 ? CallStack.nearestLua(top) : CallStack.at(top, level);
        return new LuaFailure(CallStack.withPosition(value, blamed), 0, top);
    }

    /** Reads the error's level by reflection, because LuaJ has no getter for it. */
    private static int levelOf(LuaError error) {
        try {
            Field level = LuaError.class.getDeclaredField("level");
            level.setAccessible(true);
            return level.getInt(error);
        } catch (ReflectiveOperationException e) {
            throw new LinkageError("LuaJ 3.0.1 is required", e);
        }
    }

    /** Whether what was thrown becomes a Lua error with its value unchanged, as from {@code error(value, 0)}. */
    static boolean keepsItsValue(Throwable thrown) {
        return thrown instanceof LuaFailure failure && (failure.level == 0 || !failure.value.isstring());
    }

    public LuaValue value() {
        return value;
    }

    StackFrame site() {
        return requireNonNull(site);
    }

    @Override
    public LuaValue getMessageObject() {
        return value;
    }

    @Override
    public String getMessage() {
        return Latin1.java(RawValues.text(value));
    }

    /** Records no Java stack trace: Lua programs raise errors often, and the trace would say nothing about them. */
    @Override
    public synchronized Throwable fillInStackTrace() {
        return this;
    }
}
