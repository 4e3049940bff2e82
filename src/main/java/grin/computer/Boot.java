package grin.computer;

import grin.computer.OsApi.Power;
import grin.vm.Coroutine;
import grin.vm.Latin1;
import grin.vm.Step;
import grin.vm.Table;
import grin.vm.Vm;
import java.io.IOException;
import java.util.Map;
import java.util.StringJoiner;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;
import org.luaj.vm2.LuaString;
import org.luaj.vm2.LuaTable;
import org.luaj.vm2.LuaValue;
import org.luaj.vm2.Varargs;

/** A computer from being switched on to being switched off: its Lua state, its native APIs, and the work it started. */
final class Boot implements AutoCloseable {
    final Vm vm = new Vm();
    final Events events;
    final Workers workers;
    final TimeApi time;

    private final Computer computer;
    private final @Nullable HttpApi http;
    private volatile Power power = Power.ON;
    private volatile boolean closed;

    Boot(Computer computer) {
        this.computer = computer;
        ComputerBuilder setup = computer.setup;
        events = computer.events;
        workers = new Workers(events);
        time = new TimeApi(events);
        http = setup.wires == null ? null : new HttpApi(this, setup.wires, setup.routes);
        vm.limitTime(setup.yieldLimit, setup.yieldGrace);
    }

    /** Gives Lua its native APIs, and returns the BIOS, ready to be resumed. */
    Coroutine load(Map<String, String> settings) throws IOException {
        Table os = OsApi.of(events, computer.label, next -> power = next);
        time.addTo(os);
        Table redstone = Sides.redstone();
        StringJoiner defaults = new StringJoiner(",");
        settings.forEach((name, value) -> defaults.add(name + "=" + value));

        define("_HOST", Values.of("ComputerCraft " + Computer.GAME_VERSION + " (Minecraft 1.20.1)"));
        define("_CC_DEFAULT_SETTINGS", Values.of(defaults.toString()));
        define("os", os);
        define("fs", FsApi.of(computer.files()));
        define("term", TermApi.of(computer.terminal));
        define("redstone", redstone);
        define("rs", redstone);
        define("peripheral", Sides.peripheral());
        if (http != null) {
            define("http", http.table());
        }
        for (BiConsumer<Computer, Vm> hook : computer.setup.bootHooks) {
            hook.accept(computer, vm);
        }
        return vm.coroutine(vm.load(LuaString.valueUsing(computer.setup.rom.bios()), "@bios.lua"));
    }

    /** Puts a table in the registry, where the host's own Lua finds it and no global shows it. */
    static void register(Vm vm, String name, LuaTable table) {
        LuaValue getRegistry = vm.globals().get("debug").get("getregistry");
        if (vm.resume(vm.coroutine(getRegistry), LuaValue.NONE) instanceof Step.Returned registry) {
            registry.values().arg1().rawset(Latin1.lua(name), table);
        }
    }

    Power power() {
        return power;
    }

    /** Queues an event, unless the boot that asked for it is over. */
    void queue(Varargs event) {
        if (!closed) {
            events.add(event);
        }
    }

    @Override
    public void close() {
        closed = true;
        vm.close();
        if (http != null) {
            http.close();
        }
        workers.stop();
        computer.files().closeFiles();
        events.clear();
    }

    private void define(String name, LuaValue value) {
        vm.globals().rawset(Latin1.lua(name), value);
    }
}
