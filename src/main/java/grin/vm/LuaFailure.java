package grin.vm;

import static java.util.Objects.requireNonNull;

import java.lang.reflect.Field;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;
import org.luaj.vm2.LuaError;
import org.luaj.vm2.LuaValue;

/** A Lua error, which holds any value. */
@API(status = API.Status.INTERNAL)
public final class LuaFailure extends LuaError {
    private static final long serialVersionUID = 1L;

    private final transient LuaValue value;

    /** The top of the stack when it was raised; null until the VM has seen it. */
    private final transient @Nullable Frame site;

    /** A message that gains the file and line of the Lua code that called the failing function. */
    public LuaFailure(String message) {
        this(Latin1.lua(message), 1);
    }

    /** As Lua's {@code error(value, level)}: level 0 adds no position. */
    public LuaFailure(LuaValue value, int level) {
        this(value, level, null);
    }

    private LuaFailure(LuaValue value, int level, @Nullable Frame site) {
        super("", level);
        this.value = value;
        this.site = site;
    }

    /** Whatever was thrown while {@code top} ran, as a Lua error with its position added. */
    static LuaFailure located(Throwable thrown, Frame top) {
        if (thrown instanceof LuaFailure failure) {
            return failure.site != null ? failure : located(failure.value, failure.level, top);
        } else if (thrown instanceof LuaError error) {
            LuaValue value = error.getMessageObject();
            return located(value == null ? LuaValue.NIL : value, levelOf(error), top);
        }
        String message = thrown instanceof StackOverflowError ? "stack overflow" : "Java Exception Thrown: " + thrown;
        return located(Latin1.lua(message), 1, top);
    }

    private static LuaFailure located(LuaValue value, int level, Frame top) {
        Frame blamed = level == 1 ? CallStack.nearestLua(top) : CallStack.at(top, level);
        return new LuaFailure(CallStack.withPosition(value, blamed), 0, top);
    }

    /** LuaJ takes a level but has no getter for it. */
    private static int levelOf(LuaError error) {
        try {
            Field level = LuaError.class.getDeclaredField("level");
            level.setAccessible(true);
            return level.getInt(error);
        } catch (ReflectiveOperationException e) {
            throw new LinkageError("LuaJ 3.0.1 is required", e);
        }
    }

    public LuaValue value() {
        return value;
    }

    Frame site() {
        return requireNonNull(site);
    }

    @Override
    public LuaValue getMessageObject() {
        return value;
    }

    @Override
    public String getMessage() {
        return Latin1.java(Values.text(value));
    }

    /** Lua programs raise errors freely, and the Java stack says nothing about them. */
    @Override
    public synchronized Throwable fillInStackTrace() {
        return this;
    }
}
