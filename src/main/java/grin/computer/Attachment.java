package grin.computer;

import grin.vm.Args;
import grin.vm.Latin1;
import grin.vm.LuaFailure;
import java.util.function.Function;
import java.util.function.Supplier;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;
import org.luaj.vm2.LuaError;
import org.luaj.vm2.LuaValue;
import org.luaj.vm2.Varargs;

/**
 * A {@link Peripheral}'s connection to one computer, for one boot. Once that computer has switched off, the events and
 * the work that are given to this connection are dropped.
 */
@API(status = API.Status.STABLE)
public final class Attachment {
    private final BootSession boot;
    private final String name;
    private final Function<String, @Nullable Peripheral> reachable;

    Attachment(BootSession boot, String name, Function<String, @Nullable Peripheral> reachable) {
        this.boot = boot;
        this.name = name;
        this.reachable = reachable;
    }

    public Computer computer() {
        return boot.computer;
    }

    /** Returns the name by which the computer knows the peripheral: a side, or its name on a wired network. */
    public String name() {
        return name;
    }

    /** Returns another peripheral that this one can reach: on a side of the computer, or on the same wired network. */
    public @Nullable Peripheral find(String otherName) {
        return reachable.apply(otherName);
    }

    /** Queues an event, from any thread. The arguments are those of {@link Computer#queueEvent}. */
    public void queueEvent(String event, @Nullable Object... arguments) {
        boot.queue(LuaValue.varargsOf(JavaToLua.of(event), JavaToLua.all(arguments)));
    }

    /** Returns the time on the computer's clock, which ticks 20 times a second. */
    public long ticks() {
        return boot.events.ticks();
    }

    /** Runs work after some ticks, at a moment when no computer of the scene is running Lua. */
    public void after(long ticks, Runnable work) {
        boot.computer.scheduler.schedule(boot, ticks, work);
    }

    /**
     * Does work in the next tick and returns its result, as the game's peripherals do when they change the world. The
     * program yields meanwhile. Call this only from a {@link Peripheral.Method}.
     */
    public Varargs onNextTick(Supplier<Varargs> work) {
        Varargs result = request("task_complete", 1, () -> {
            try {
                return LuaValue.varargsOf(LuaValue.TRUE, work.get());
            } catch (LuaError e) {
                return JavaToLua.all(false, e.getMessage());
            }
        });
        if (!result.arg1().toboolean()) {
            throw new LuaFailure(result.arg(2), 1);
        }
        return result.subargs(2);
    }

    /**
     * Does work after some ticks, and queues an event with a new id and the work's result. The program yields until
     * that event, whose values after the id are returned.
     */
    @API(status = API.Status.INTERNAL)
    public Varargs request(String event, long ticks, Supplier<Varargs> work) {
        LuaValue filter = Latin1.lua(event);
        LuaValue id = LuaValue.valueOf(boot.nextRequestId());
        after(ticks, () -> boot.queue(LuaValue.varargsOf(filter, id, work.get())));
        while (true) {
            Args received = new Args(boot.vm.suspend(filter));
            if (received.get(1).raweq(filter) && received.get(2).raweq(id)) {
                return received.all().subargs(3);
            }
            if (received.text(1).equals("terminate")) {
                throw new LuaFailure(Latin1.lua("Terminated"), 0);
            }
        }
    }

    /** Returns a connection to the same computer for a peripheral that it reaches over a network. */
    @API(status = API.Status.INTERNAL)
    public Attachment remote(String remoteName, Function<String, @Nullable Peripheral> network) {
        return new Attachment(boot, remoteName, network);
    }
}
