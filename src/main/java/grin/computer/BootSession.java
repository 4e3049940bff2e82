package grin.computer;

import grin.computer.OsApi.Power;
import grin.vm.Coroutine;
import grin.vm.Latin1;
import grin.vm.Table;
import grin.vm.Vm;
import java.io.IOException;
import java.util.Map;
import java.util.StringJoiner;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;
import org.luaj.vm2.LuaString;
import org.luaj.vm2.LuaValue;
import org.luaj.vm2.Varargs;

/**
 * Holds everything that lasts from one power-on of a computer to the next shutdown or reboot: the Lua VM, the native
 * APIs and the worker threads. Closing it stops them all, closes open files and empties the event queue.
 */
final class BootSession implements AutoCloseable {
    final Computer computer;
    final Vm vm = new Vm();
    final EventQueue events;
    final WorkerThreads workers;
    final TimeApi time;

    private final @Nullable HttpApi http;
    private volatile Power power = Power.ON;
    private volatile boolean closed;
    private int requests;

    BootSession(Computer computer) {
        this.computer = computer;
        ComputerBuilder config = computer.config;
        events = computer.events;
        workers = new WorkerThreads(events);
        time = new TimeApi(events, computer.scheduler.clock);
        http = config.wireFactory == null ? null : new HttpApi(this, config.wireFactory, config.routes);
        vm.limitTime(config.yieldLimit, config.yieldGrace);
        if (computer.scheduler.clock.fast) {
            vm.makeRepeatable((events.ticks() << Integer.SIZE) + computer.id());
        }
    }

    /** Installs the native APIs as globals, and returns the BIOS as a coroutine that has not started. */
    Coroutine load(Map<String, String> settings) throws IOException {
        Table os = OsApi.of(computer.id(), events, computer.label, this::requestPower);
        time.addTo(os);
        Table redstone = RedstoneApi.table(computer.redstone());
        StringJoiner defaults = new StringJoiner(",");
        settings.forEach((name, value) -> defaults.add(name + "=" + value));

        define("_HOST", JavaToLua.of("ComputerCraft " + Computer.GAME_VERSION + " (Minecraft 1.20.1)"));
        define("_CC_DEFAULT_SETTINGS", JavaToLua.of(defaults.toString()));
        define("os", os);
        define("fs", FsApi.of(computer.files()));
        define("term", TermApi.of(computer.terminal));
        define("redstone", redstone);
        define("rs", redstone);
        define("peripheral", PeripheralApi.table(computer.sides));
        if (http != null) {
            define("http", http.table());
        }
        for (Map.Entry<String, Map<String, Peripheral.Method>> api : computer.apis.entrySet()) {
            defineApi(api.getKey(), api.getValue());
        }
        computer.sides.powerOn(this);
        for (BiConsumer<Computer, Vm> hook : computer.config.bootHooks) {
            hook.accept(computer, vm);
        }
        return vm.coroutine(vm.load(LuaString.valueUsing(computer.config.rom.bios()), "@bios.lua"));
    }

    Power power() {
        return power;
    }

    void requestPower(Power next) {
        power = next;
    }

    int nextRequestId() {
        return ++requests;
    }

    boolean hasUsedNetwork() {
        return http != null && http.wasUsed();
    }

    /** Queues an event. Once this session is closed the event is dropped, so that the next boot never sees it. */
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
        computer.sides.powerOff();
        computer.redstone().powerOff();
        computer.scheduler.cancelTasks(this);
        events.clear();
    }

    private void defineApi(String name, Map<String, Peripheral.Method> functions) {
        Attachment attachment = new Attachment(this, name, computer.sides::get);
        Table api = new Table();
        functions.forEach((key, function) -> api.define(key, args -> function.call(attachment, args.all())));
        define(name, api);
    }

    private void define(String name, LuaValue value) {
        vm.globals().rawset(Latin1.lua(name), value);
    }
}
