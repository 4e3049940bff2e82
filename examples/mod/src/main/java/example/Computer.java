package example;

import java.nio.file.Path;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import org.luaj.vm2.Globals;
import org.luaj.vm2.LuaError;
import org.luaj.vm2.LuaThread;
import org.luaj.vm2.LuaValue;
import org.luaj.vm2.Varargs;
import org.luaj.vm2.lib.VarArgFunction;
import org.luaj.vm2.lib.jse.JsePlatform;

/**
 * Stands in for the computer that a host already has: a folder, a Lua state and a queue of events. It knows nothing of
 * Grin. Unlike a real host, it leaves LuaJ's {@code io}, {@code os} and {@code luajava} open to programs.
 */
final class Computer {
    private final Globals globals = JsePlatform.standardGlobals();
    private final BlockingQueue<Varargs> events = new LinkedBlockingQueue<>();
    private final Path folder;

    Computer(Path folder) {
        this.folder = folder;
        globals.get("os").set("queueEvent", new VarArgFunction() {
            @Override
            public Varargs invoke(Varargs event) {
                // LuaJ reuses the storage of arguments, so the queue needs a copy.
                events.add(LuaValue.listOf(null, event).unpack(1, event.narg()));
                return NONE;
            }
        });
    }

    Path folder() {
        return folder;
    }

    Globals globals() {
        return globals;
    }

    /** Any thread may call this. */
    void queueEvent(String name) {
        events.add(LuaValue.valueOf(name));
    }

    /** Runs a program as ComputerCraft does: it is a coroutine, and each time that it yields it gets the next event. */
    void run(String source, String name) throws InterruptedException {
        LuaThread program = new LuaThread(globals, globals.load(source, name));
        Varargs result = program.resume(LuaValue.NONE);
        while (!program.getStatus().equals("dead")) {
            result = program.resume(events.take());
        }
        if (!result.toboolean(1)) {
            throw new LuaError(result.tojstring(2));
        }
    }
}
