package grin.vm;

import static java.util.Objects.requireNonNull;

import org.jspecify.annotations.Nullable;
import org.luaj.vm2.LuaValue;
import org.luaj.vm2.Varargs;

/**
 * The running state of a VM, and the loop that runs whichever frame is on top.
 *
 * <p>Frames live on the heap, so a Lua call, {@code pcall}, resume or yield only moves {@link #top}. The Java stack
 * grows only where Java calls back into Lua, at a {@link Frame.Boundary}. A coroutine that has such a call under way is
 * tied to its thread; when control leaves it, the loop continues on another (see {@link Carriers}).
 */
final class Machine {
    /** What a library function returns when it has moved {@link #top} and its results come later. */
    static final Varargs MOVED = new Tuple(new LuaValue[0], 0);

    private static final int MAX_JAVA_NESTING = 200;

    final Table globals = new Table();
    final Table registry = new Table();
    final Watchdog watchdog = new Watchdog(this);
    final Carriers carriers = new Carriers(this);
    final Operators operators = new Operators(this);
    final RandomSource random = new RandomSource();

    private final Coroutine host = Coroutine.host(carriers.host);

    Coroutine current = host;
    private Cursor cursor = new Cursor(requireNonNull(host.top), null);

    /** The error that the top frame is to catch. */
    @Nullable
    LuaFailure failure;

    Frame top() {
        return cursor.top;
    }

    void moveTo(Frame frame) {
        cursor.top = frame;
    }

    /** As {@link #moveTo}, for a frame that was just made. */
    void push(LuaFrame frame) {
        if (--cursor.pushesLeft < 0) {
            cursor = new Cursor(frame, cursor.results);
        }
        cursor.top = frame;
    }

    /** Sets what the top frame is to receive from the call it made; null if it has just been entered. */
    void deliver(@Nullable Varargs results) {
        cursor.results = results;
    }

    boolean hasResults() {
        return cursor.results != null;
    }

    /** Starts a call on top of the stack. A native function runs at once; a Lua one when the loop goes on. */
    void begin(LuaValue function, Varargs args) {
        watchdog.poll();
        if (function instanceof Closure closure) {
            push(LuaFrame.enter(top(), closure, args));
            deliver(null);
        } else if (function instanceof Builtin builtin) {
            settle(builtin.function.call(this, Arguments.of(args)));
        } else if (function.isfunction()) {
            deliver(function.invoke(args));
        } else {
            begin(operators.callHandler(function), Tuple.prepend(function, args));
        }
    }

    @SuppressWarnings("ReferenceEquality")
    private void settle(Varargs returned) {
        if (returned != MOVED) {
            deliver(returned);
        }
    }

    /** Calls a function from a native one, which shows in tracebacks and counts as a level. */
    Varargs call(LuaValue function, Varargs args) {
        return current.isHost() ? callFromHost(function, args) : nest(function, args, true);
    }

    /** Calls a metamethod or hook on behalf of the top frame, with no level between the two. */
    LuaValue callDirectly(LuaValue function, LuaValue... args) {
        return evaluate(function, args, false);
    }

    /** A quicker {@link #call} for one result. It keeps no reference to the array. */
    LuaValue evaluate(LuaValue function, LuaValue[] args, boolean visible) {
        if (!(function instanceof Closure closure)) {
            return nest(function, Tuple.copyOf(args, 0, args.length), visible).arg1();
        }
        watchdog.poll();
        Frame boundary = pushBoundary(visible);
        try {
            LuaFrame frame = LuaFrame.enter(boundary, closure, args, 0, args.length);
            push(frame);
            frame.proceed(this);
        } catch (RuntimeException | StackOverflowError e) {
            unwind(e);
        }
        return Tuple.firstOf(finish(boundary));
    }

    private Varargs nest(LuaValue function, Varargs args, boolean visible) {
        Frame boundary = pushBoundary(visible);
        try {
            begin(function, args);
        } catch (RuntimeException | StackOverflowError e) {
            unwind(e);
        }
        return finish(boundary);
    }

    /** Its callers must hold no coroutine in a local variable: their stack would keep an abandoned one alive. */
    private Frame pushBoundary(boolean visible) {
        if (current.nesting >= MAX_JAVA_NESTING) {
            throw new LuaFailure("stack overflow");
        }
        Frame boundary = new Frame.Boundary(top(), visible);
        moveTo(boundary);
        current.tieTo(carriers.running());
        return boundary;
    }

    /** Runs until the call above a boundary is over, and gives its outcome to Java. */
    private Varargs finish(Frame boundary) {
        if (top() != boundary) {
            run(boundary, carriers.running());
        }
        current.untie();
        moveTo(requireNonNull(boundary.parent));
        if (failure != null) {
            throw requireNonNull(takeFailure());
        }
        return takeResults();
    }

    /**
     * Runs frames until {@code until} is on top.
     *
     * @param tied the calling thread, if a coroutine's Java frames are on it; null if it may run any untied coroutine
     */
    void run(@Nullable Frame until, @Nullable Carrier tied) {
        while (true) {
            if (current.carrier() != tied) {
                carriers.handOver(tied, current.carrier());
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
        while (top() instanceof LuaFrame frame) {
            frame.closeUpvalues(0);
            moveTo(requireNonNull(frame.parent));
        }
    }

    Varargs takeResults() {
        Varargs taken = requireNonNull(cursor.results);
        deliver(null);
        return taken;
    }

    @Nullable
    LuaFailure takeFailure() {
        LuaFailure taken = failure;
        failure = null;
        return taken;
    }

    /** Enters a suspended coroutine. If {@code wrapped}, its results come bare and its errors are raised. */
    void resume(Coroutine coroutine, Varargs args, boolean wrapped) {
        Coroutine resumer = current;
        switchTo(coroutine, args);
        resumer.status = Coroutine.Status.NORMAL;
        coroutine.resumer = resumer;
        coroutine.wrapped = wrapped;
    }

    /** Returns control to the current coroutine's resumer. */
    void leave(Coroutine.Status status, Varargs values) {
        Coroutine leaving = current;
        switchTo(requireNonNull(leaving.resumer), leaving.wrapped ? values : Tuple.prepend(LuaValue.TRUE, values));
        leaving.status = status;
        leaving.resumer = null;
    }

    /** Ends the current coroutine with an error. It keeps its stack, for {@code debug.traceback}. */
    void die(LuaFailure error) {
        Coroutine dying = current;
        leave(Coroutine.Status.DEAD, LuaValue.NONE);
        dying.top = error.site();
        if (dying.wrapped) {
            throw new LuaFailure(error.value(), 0);
        }
        deliver(LuaValue.varargsOf(LuaValue.FALSE, error.value()));
    }

    private void switchTo(Coroutine next, Varargs values) {
        if (current.carrier() != null) {
            carriers.prepareToLeave(current, next.carrier() == null);
        }
        current.top = top();
        moveTo(requireNonNull(next.top));
        next.top = null;
        next.status = Coroutine.Status.RUNNING;
        current = next;
        deliver(values);
    }

    Step resumeFromHost(Coroutine coroutine, Varargs args) {
        try {
            watchdog.checkHalted();
            if (!current.isHost()) {
                throw new IllegalStateException("The VM is already running");
            }
            if (coroutine.status != Coroutine.Status.SUSPENDED) {
                return new Step.Failed(Latin1.lua(coroutine.refusal()));
            }
            carriers.host.thread = Thread.currentThread();
            watchdog.startClock();
            resume(coroutine, args, false);
            carriers.handOver(carriers.host, current.carrier());
        } catch (Halt halt) {
            release();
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

    /** Lets go of what a halted program built, so that the host has memory to report with. */
    private void release() {
        carriers.close();
        for (Coroutine active = current; active != null; active = active.resumer) {
            active.top = null;
        }
        moveTo(new Frame.Boundary(null, false));
        deliver(null);
        failure = null;
        globals.presize(0, 0);
        registry.presize(0, 0);
        operators.forget();
    }

    /**
     * The two references that change at every call. They are kept in an object that is replaced before it grows old,
     * because G1 makes each store into an old object pay for a memory fence.
     */
    private static final class Cursor {
        Frame top;

        @Nullable
        Varargs results;

        int pushesLeft = 4096;

        Cursor(Frame top, @Nullable Varargs results) {
            this.top = top;
            this.results = results;
        }
    }
}
