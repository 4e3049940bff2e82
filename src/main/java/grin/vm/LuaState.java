package grin.vm;

import static java.util.Objects.requireNonNull;

import org.jspecify.annotations.Nullable;
import org.luaj.vm2.LuaValue;
import org.luaj.vm2.Varargs;

/**
 * Holds everything that belongs to one VM, such as its globals and its running coroutine, and runs the main loop that
 * executes whichever frame is on top.
 *
 * <p>Frames live on the heap, so a Lua call, {@code pcall}, resume or yield only changes {@link #top}. The Java stack
 * grows only where Java calls back into Lua, which a {@link StackFrame.Boundary} marks. A coroutine with such a call in
 * progress is pinned to its thread, and when control leaves it the loop continues on another thread.
 */
final class LuaState {
    /** A library function returns this marker when it has changed the stack, and its results will come later. */
    static final Varargs DEFERRED = new Tuple(new LuaValue[0], 0);

    private static final int MAX_JAVA_NESTING = 200;

    final Table globals = new Table();
    final Table registry = new Table();
    final Watchdog watchdog = new Watchdog(this);
    final ThreadScheduler scheduler = new ThreadScheduler(this);
    final Operators operators = new Operators(this);
    final RandomSource random = new RandomSource();

    private final Coroutine host = Coroutine.host(scheduler.host);

    /** Whether nothing may depend on the time or on the JVM, so that a run repeats exactly. */
    boolean repeatable;

    /** The number from which a repeatable VM made its latest identity. */
    int identities;

    Coroutine current = host;
    private HotState hot = new HotState(requireNonNull(host.top), null);

    /** The error that the top frame is to catch. */
    @Nullable
    LuaFailure failure;

    @Nullable
    LineCoverage coverage;

    @Nullable
    ErrorTrace errorTrace;

    StackFrame top() {
        return hot.top;
    }

    void setTop(StackFrame frame) {
        hot.top = frame;
    }

    /** Makes a newly created frame the top of the stack. */
    void push(LuaFrame frame) {
        if (--hot.pushesLeft < 0) {
            hot = new HotState(frame, hot.results);
        }
        hot.top = frame;
    }

    /** Sets the results that the top frame will receive from its call. Pass null if the frame has only just started. */
    void setResults(@Nullable Varargs results) {
        hot.results = results;
    }

    boolean hasResults() {
        return hot.results != null;
    }

    /** Starts a call on top of the stack. A native function runs at once, and a Lua one when the loop continues. */
    void beginCall(LuaValue function, Varargs args) {
        watchdog.poll();
        if (function instanceof Closure closure) {
            push(LuaFrame.enter(top(), closure, args));
            setResults(null);
        } else if (function instanceof Builtin builtin) {
            deliverUnlessDeferred(builtin.function.call(this, BuiltinParameters.of(args)));
        } else if (function.isfunction()) {
            setResults(function.invoke(args));
        } else {
            beginCall(operators.callHandler(function), Tuple.prepend(function, args));
        }
    }

    @SuppressWarnings("ReferenceEquality")
    private void deliverUnlessDeferred(Varargs returned) {
        if (returned != DEFERRED) {
            setResults(returned);
        }
    }

    /** Calls a function from a native one, which shows in tracebacks and counts as a level. */
    Varargs call(LuaValue function, Varargs args) {
        return current.isHost() ? callFromHost(function, args) : callNested(function, args, true);
    }

    /** Calls a metamethod or debug hook for the top frame. The call adds no stack level between the two. */
    LuaValue callMetamethod(LuaValue function, LuaValue... args) {
        return callForOneResult(function, args, false);
    }

    /** Does what {@link #call} does, but faster, and returns only the first result. The caller may reuse the array. */
    LuaValue callForOneResult(LuaValue function, LuaValue[] args, boolean visible) {
        if (!(function instanceof Closure closure)) {
            return callNested(function, Tuple.copyOf(args, 0, args.length), visible)
                    .arg1();
        }
        watchdog.poll();
        StackFrame boundary = pushBoundary(visible);
        try {
            LuaFrame frame = LuaFrame.enter(boundary, closure, args, 0, args.length);
            push(frame);
            frame.proceed(this);
        } catch (RuntimeException | StackOverflowError e) {
            unwind(e);
        }
        return Tuple.firstOf(awaitResults(boundary));
    }

    private Varargs callNested(LuaValue function, Varargs args, boolean visible) {
        StackFrame boundary = pushBoundary(visible);
        try {
            beginCall(function, args);
        } catch (RuntimeException | StackOverflowError e) {
            unwind(e);
        }
        return awaitResults(boundary);
    }

    /**
     * Marks a call from Java into Lua, and pins the running coroutine. Callers must not hold a coroutine in a local
     * variable, because their Java stack would keep it from being collected.
     */
    private StackFrame pushBoundary(boolean visible) {
        if (current.nesting >= MAX_JAVA_NESTING) {
            throw new LuaFailure("stack overflow");
        }
        StackFrame boundary = new StackFrame.Boundary(top(), visible);
        setTop(boundary);
        current.pinTo(scheduler.running());
        return boundary;
    }

    /** Runs until the call above a boundary has ended, and then returns its results or throws its error. */
    private Varargs awaitResults(StackFrame boundary) {
        if (top() != boundary) {
            run(boundary, scheduler.running());
        }
        current.unpin();
        setTop(requireNonNull(boundary.parent));
        if (failure != null) {
            throw requireNonNull(takeFailure());
        }
        return takeResults();
    }

    /**
     * Runs frames until {@code until} is on top.
     *
     * @param pinned the calling thread, if a coroutine is pinned to it; null if it may run any unpinned coroutine
     */
    void run(@Nullable StackFrame until, @Nullable CarrierThread pinned) {
        while (true) {
            if (current.carrier() != pinned) {
                scheduler.handOver(pinned, current.carrier());
            } else if (top() == until) {
                return;
            } else {
                try {
                    top().run(this);
                } catch (RuntimeException | StackOverflowError e) {
                    unwind(e);
                }
            }
        }
    }

    private void unwind(Throwable thrown) {
        watchdog.checkHalted();
        failure = LuaFailure.located(thrown, top());
        if (errorTrace != null) {
            errorTrace.raised(failure, !LuaFailure.keepsItsValue(thrown), current);
        }
        while (top() instanceof LuaFrame frame) {
            frame.closeUpvalues(0);
            setTop(requireNonNull(frame.parent));
        }
    }

    Varargs takeResults() {
        Varargs taken = requireNonNull(hot.results);
        setResults(null);
        return taken;
    }

    @Nullable
    LuaFailure takeFailure() {
        LuaFailure taken = failure;
        failure = null;
        return taken;
    }

    /**
     * Switches to a suspended coroutine. If {@code wrapped}, it behaves as under {@code coroutine.wrap}: its results
     * have no leading {@code true}, and its errors are raised in the resumer.
     */
    void resume(Coroutine coroutine, Varargs args, boolean wrapped) {
        Coroutine resumer = current;
        switchTo(coroutine, args);
        if (coverage != null && coroutine.hook == null) {
            coroutine.hook = DebugHook.COVERAGE_ONLY;
        }
        resumer.status = Coroutine.Status.NORMAL;
        coroutine.resumer = resumer;
        coroutine.wrapped = wrapped;
    }

    /** Returns control to the current coroutine's resumer. */
    void returnToResumer(Coroutine.Status status, Varargs values) {
        Coroutine leaving = current;
        switchTo(requireNonNull(leaving.resumer), leaving.wrapped ? values : Tuple.prepend(LuaValue.TRUE, values));
        leaving.status = status;
        leaving.resumer = null;
    }

    /** Ends the current coroutine with an error. It keeps its stack, for {@code debug.traceback}. */
    void failCoroutine(LuaFailure error) {
        Coroutine dying = current;
        if (errorTrace != null) {
            errorTrace.coroutineFailed();
        }
        returnToResumer(Coroutine.Status.DEAD, LuaValue.NONE);
        dying.top = error.site();
        if (dying.wrapped) {
            throw new LuaFailure(error.value(), 0);
        }
        setResults(LuaValue.varargsOf(LuaValue.FALSE, error.value()));
    }

    private void switchTo(Coroutine next, Varargs values) {
        if (current.carrier() != null) {
            scheduler.prepareToSwitch(current, next.carrier() == null);
        }
        current.top = top();
        setTop(requireNonNull(next.top));
        next.top = null;
        next.status = Coroutine.Status.RUNNING;
        current = next;
        setResults(values);
    }

    Step resumeFromHost(Coroutine coroutine, Varargs args) {
        try {
            watchdog.checkHalted();
            if (!current.isHost()) {
                throw new IllegalStateException("The VM is already running");
            }
            if (coroutine.status != Coroutine.Status.SUSPENDED) {
                return new Step.Failed(Latin1.lua(coroutine.resumeError()));
            }
            scheduler.host.thread = Thread.currentThread();
            watchdog.startClock();
            resume(coroutine, args, false);
            scheduler.handOver(scheduler.host, current.carrier());
        } catch (Halt halt) {
            releaseMemory();
            return new Step.Halted(requireNonNull(halt.getMessage()));
        }
        Varargs outcome = takeResults();
        if (!outcome.arg1().toboolean()) {
            return new Step.Failed(outcome.arg(2));
        }
        return coroutine.status == Coroutine.Status.DEAD
                ? new Step.Returned(outcome.subargs(2))
                : new Step.Yielded(outcome.subargs(2));
    }

    private Varargs callFromHost(LuaValue function, Varargs args) {
        Step step = resumeFromHost(new Coroutine(function), args);
        if (step instanceof Step.Returned returned) {
            return returned.values();
        } else if (step instanceof Step.Failed failed) {
            throw new LuaFailure(failed.error(), 0);
        }
        throw new LuaFailure(
                step instanceof Step.Halted halted ? halted.reason() : "attempt to yield from outside a coroutine");
    }

    /** Drops the references to a halted program's data, so that the host has enough memory to report the halt. */
    private void releaseMemory() {
        scheduler.close();
        for (Coroutine active = current; active != null; active = active.resumer) {
            active.top = null;
        }
        setTop(new StackFrame.Boundary(null, false));
        setResults(null);
        failure = null;
        globals.presize(0, 0);
        registry.presize(0, 0);
        operators.clearTypeMetatables();
    }

    /**
     * The two references that change at every call. They are kept in an object that is replaced before it grows old,
     * because G1 makes each store into an old object pay for a memory fence.
     */
    private static final class HotState {
        StackFrame top;

        @Nullable
        Varargs results;

        int pushesLeft = 4096;

        HotState(StackFrame top, @Nullable Varargs results) {
            this.top = top;
            this.results = results;
        }
    }
}
