package grin.vm;

import static java.util.Objects.requireNonNull;

import org.jspecify.annotations.Nullable;
import org.luaj.vm2.LuaValue;

/** One entry of a coroutine's stack. Every kind but {@link LuaFrame} catches errors. */
abstract sealed class Frame permits LuaFrame, Frame.Boundary, Frame.Protected, Frame.Handler, Frame.Root {
    private static final int MAX_DEPTH = 32_768;

    final @Nullable Frame parent;
    final int depth;

    Frame(@Nullable Frame parent) {
        this(parent, parent == null ? 0 : parent.depth + 1);
    }

    Frame(@Nullable Frame parent, int depth) {
        if (depth > MAX_DEPTH) {
            throw new LuaFailure("stack overflow");
        }
        this.parent = parent;
        this.depth = depth;
    }

    /** Takes the machine's pending results or failure, and goes on until another frame is on top. */
    abstract void run(Machine machine);

    /** Whether {@code error}, {@code getfenv} and the debug library count this frame. */
    boolean isLevel() {
        return false;
    }

    /** Where Java called into Lua. The machine's loop returns on reaching it. */
    static final class Boundary extends Frame {
        private final boolean visible;

        Boundary(@Nullable Frame parent, boolean visible) {
            super(parent);
            this.visible = visible;
        }

        private Boundary(@Nullable Frame caller) {
            super(caller, 0);
            this.visible = true;
        }

        /** A frame, on no stack, that lets the debug library see the native function which {@code caller} is in. */
        static Boundary standIn(@Nullable Frame caller) {
            return new Boundary(caller);
        }

        @Override
        void run(Machine machine) {
            throw new AssertionError("a boundary is only returned to");
        }

        @Override
        boolean isLevel() {
            return visible;
        }
    }

    /** A call of {@code pcall}, or of {@code xpcall} with its handler. */
    static final class Protected extends Frame {
        private final @Nullable LuaValue handler;

        Protected(Frame parent, @Nullable LuaValue handler) {
            super(parent);
            this.handler = handler;
        }

        @Override
        void run(Machine machine) {
            LuaFailure failure = machine.takeFailure();
            if (failure == null) {
                machine.deliver(Tuple.prepend(LuaValue.TRUE, machine.takeResults()));
                machine.moveTo(requireNonNull(parent));
            } else if (handler == null) {
                fail(machine, failure.value());
            } else {
                machine.moveTo(new Handler(failure.site(), this));
                machine.begin(handler, failure.value());
            }
        }

        private void fail(Machine machine, LuaValue error) {
            machine.deliver(LuaValue.varargsOf(LuaValue.FALSE, error));
            machine.moveTo(requireNonNull(parent));
        }

        @Override
        boolean isLevel() {
            return true;
        }
    }

    /** Beneath an {@code xpcall} handler. It stands on the frames that failed, so that the handler can inspect them. */
    static final class Handler extends Frame {
        /** Frames left to a handler of a stack overflow. */
        private static final int ROOM = 200;

        private final Protected call;

        Handler(Frame site, Protected call) {
            super(site, Math.min(site.depth + 1, MAX_DEPTH - ROOM));
            this.call = call;
        }

        @Override
        void run(Machine machine) {
            boolean failed = machine.takeFailure() != null;
            call.fail(
                    machine,
                    failed
                            ? Latin1.lua("error in error handling")
                            : machine.takeResults().arg1());
        }

        /** Stands for {@code error}, or whichever native function failed. */
        @Override
        boolean isLevel() {
            return CallStack.isCalling(parent);
        }
    }

    /** The bottom of a coroutine: starts its function, and ends the coroutine when that does. */
    static final class Root extends Frame {
        private @Nullable LuaValue unstarted;

        Root(LuaValue function) {
            super(null);
            unstarted = function;
        }

        @Override
        void run(Machine machine) {
            LuaValue function = unstarted;
            unstarted = null;
            LuaFailure failure = machine.takeFailure();
            if (failure != null) {
                machine.die(failure);
            } else if (function != null) {
                machine.begin(function, machine.takeResults());
            } else {
                machine.leave(Coroutine.Status.DEAD, machine.takeResults());
            }
        }
    }
}
