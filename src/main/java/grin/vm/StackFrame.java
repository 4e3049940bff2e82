package grin.vm;

import static java.util.Objects.requireNonNull;

import org.jspecify.annotations.Nullable;
import org.luaj.vm2.LuaValue;

/**
 * One entry of a coroutine's call stack. Frames live on the heap and link to their callers, and a stack that grows too
 * deep raises "stack overflow". An error unwinds every {@link LuaFrame} until it reaches a frame of another kind, which
 * handles it.
 */
abstract sealed class StackFrame
        permits LuaFrame, StackFrame.Boundary, StackFrame.Protected, StackFrame.Handler, StackFrame.Root {
    private static final int MAX_DEPTH = 32_768;

    final @Nullable StackFrame parent;
    final int depth;

    StackFrame(@Nullable StackFrame parent) {
        this(parent, parent == null ? 0 : parent.depth + 1);
    }

    StackFrame(@Nullable StackFrame parent, int depth) {
        if (depth > MAX_DEPTH) {
            throw new LuaFailure("stack overflow");
        }
        this.parent = parent;
        this.depth = depth;
    }

    /** Consumes the VM's pending results or error, and runs until another frame is on top. */
    abstract void run(LuaState state);

    /** Whether {@code error}, {@code getfenv} and the debug library count this frame. */
    boolean isLevel() {
        return false;
    }

    /** Marks where Java called into Lua. The main loop returns to that caller when this frame is on top again. */
    static final class Boundary extends StackFrame {
        private final boolean visible;

        Boundary(@Nullable StackFrame parent, boolean visible) {
            super(parent);
            this.visible = visible;
        }

        private Boundary(@Nullable StackFrame caller) {
            super(caller, 0);
            this.visible = true;
        }

        /**
         * Creates a temporary frame, so that the debug library can see the native function that {@code caller} called.
         */
        static Boundary placeholder(@Nullable StackFrame caller) {
            return new Boundary(caller);
        }

        @Override
        void run(LuaState state) {
            throw new AssertionError("a boundary is only returned to");
        }

        @Override
        boolean isLevel() {
            return visible;
        }
    }

    /**
     * Marks a call of {@code pcall} or {@code xpcall}, and turns the outcome of the call above it into their results.
     */
    static final class Protected extends StackFrame {
        private final @Nullable LuaValue handler;

        Protected(StackFrame parent, @Nullable LuaValue handler) {
            super(parent);
            this.handler = handler;
        }

        @Override
        void run(LuaState state) {
            LuaFailure failure = state.takeFailure();
            if (failure == null) {
                state.setResults(Tuple.prepend(LuaValue.TRUE, state.takeResults()));
                state.setTop(requireNonNull(parent));
            } else if (handler == null) {
                fail(state, failure.value());
            } else {
                state.setTop(new Handler(failure.site(), this));
                state.beginCall(handler, failure.value());
            }
        }

        private void fail(LuaState state, LuaValue error) {
            state.setResults(LuaValue.varargsOf(LuaValue.FALSE, error));
            state.setTop(requireNonNull(parent));
        }

        @Override
        boolean isLevel() {
            return true;
        }
    }

    /**
     * The frame from which an {@code xpcall} handler is called. It is pushed on top of the frames that failed, so that
     * the handler can inspect them.
     */
    static final class Handler extends StackFrame {
        /** How many frames a handler may still use after a stack overflow. */
        private static final int RESERVED_DEPTH = 200;

        private final Protected call;

        Handler(StackFrame site, Protected call) {
            super(site, Math.min(site.depth + 1, MAX_DEPTH - RESERVED_DEPTH));
            this.call = call;
        }

        @Override
        void run(LuaState state) {
            boolean failed = state.takeFailure() != null;
            call.fail(
                    state,
                    failed
                            ? Latin1.lua("error in error handling")
                            : state.takeResults().arg1());
        }

        /** This frame counts as the level of the native function that raised the error, if one did. */
        @Override
        boolean isLevel() {
            return CallStack.isCalling(parent);
        }
    }

    /** The bottom frame of a coroutine. It starts the coroutine's function, and ends the coroutine when that ends. */
    static final class Root extends StackFrame {
        private @Nullable LuaValue unstarted;

        Root(LuaValue function) {
            super(null);
            unstarted = function;
        }

        @Override
        void run(LuaState state) {
            LuaValue function = unstarted;
            unstarted = null;
            LuaFailure failure = state.takeFailure();
            if (failure != null) {
                state.failCoroutine(failure);
            } else if (function != null) {
                state.beginCall(function, state.takeResults());
            } else {
                state.returnToResumer(Coroutine.Status.DEAD, state.takeResults());
            }
        }
    }
}
