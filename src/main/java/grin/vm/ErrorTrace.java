package grin.vm;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;
import org.luaj.vm2.LuaString;
import org.luaj.vm2.LuaValue;

/**
 * Remembers where the last error that ended a coroutine was raised. An error that is caught and thrown again, as by
 * {@code parallel} or {@code coroutine.wrap}, is followed back to its origin.
 */
@API(status = API.Status.INTERNAL)
public final class ErrorTrace {
    private static final Pattern POSITION = Pattern.compile(":\\d+:");

    /** Where the latest error was raised, and then where it entered each further coroutine. */
    private final List<StackFrame> sites = new ArrayList<>();

    private LuaValue latest = LuaValue.NIL;
    private @Nullable Coroutine latestCoroutine;
    private boolean deliberate;
    private List<StackFrame> uncaught = List.of();
    private boolean uncaughtWasDeliberate;

    /** Whether the program chose to stop, by calling {@code error} with no message or with one that has no position. */
    public boolean wasDeliberate() {
        return uncaughtWasDeliberate;
    }

    /** Returns the traceback, with whole file names. It is empty if no coroutine has failed. */
    public String traceback() {
        return uncaught.isEmpty() ? "" : CallStack.tracebackAcross(uncaught);
    }

    void clear() {
        uncaught = List.of();
    }

    /** Notes an error. One that adds no position to the value of the error before it is that error, thrown again. */
    @SuppressWarnings("ReferenceEquality")
    void raised(LuaFailure failure, boolean addsPosition, Coroutine coroutine) {
        LuaValue value = failure.value();
        if (addsPosition || sites.isEmpty() || !value.raweq(latest)) {
            sites.clear();
            sites.add(failure.site());
            deliberate = value.isnil()
                    || (value instanceof LuaString message
                            && isCallingError(failure.site())
                            && !POSITION.matcher(Latin1.java(message)).find());
        } else if (coroutine != latestCoroutine && sites.size() < CallStack.MAX_TRACED_COROUTINES) {
            sites.add(failure.site());
        }
        latest = value;
        latestCoroutine = coroutine;
    }

    void coroutineFailed() {
        uncaught = List.copyOf(sites);
        uncaughtWasDeliberate = deliberate;
    }

    private static boolean isCallingError(StackFrame site) {
        VariableName callee =
                CallStack.isCalling(site) ? VariableName.ofFunction(StackFrame.Boundary.placeholder(site)) : null;
        return callee != null && callee.name().equals("error");
    }
}
