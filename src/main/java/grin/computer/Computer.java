package grin.computer;

import grin.disk.Disk;
import grin.disk.FileSystem;
import grin.disk.OverlayDisk;
import grin.disk.ResourceDisk;
import grin.model.GrinException;
import grin.vm.LuaJClasses;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicReference;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;
import org.luaj.vm2.LuaValue;
import org.luaj.vm2.Varargs;

/**
 * An emulated CC:Tweaked computer. {@code run} switches it on, blocks until the job is over, and switches it off again
 * without leaving a thread behind. It can then run another job. Every other method may be called from any thread.
 */
@API(status = API.Status.STABLE)
public final class Computer implements AutoCloseable {
    /** The release of CC:Tweaked that is emulated. */
    public static final String GAME_VERSION = "1.113.1";

    /** The most columns, and the most rows, that a screen can have. */
    public static final int LARGEST_SIDE = 1000;

    static final Outcome CLOSED = new Outcome(Outcome.Kind.STOPPED, "the computer was stopped.");

    static {
        LuaJClasses.initialize();
    }

    final ComputerBuilder config;
    final Terminal terminal;
    final Scheduler scheduler;
    final EventQueue events;
    final Sides sides = new Sides();
    final Map<String, Map<String, Peripheral.Method>> apis = new LinkedHashMap<>();
    final AtomicReference<@Nullable String> label = new AtomicReference<>();

    volatile @Nullable JobRunner running;

    /** What keeps this computer running, if it is not the first of its scene. */
    @Nullable
    BackgroundComputer background;

    volatile boolean hasScriptedInput;
    volatile long timeoutStartNanos;

    private final FileSystem files;
    private final Redstone redstone = new Redstone(this);
    private volatile @Nullable Surroundings surroundings;
    private boolean closed;

    /** Creates a computer that takes turns with those of the scheduler, or that stands alone if that is null. */
    Computer(ComputerBuilder config, @Nullable Scheduler shared) {
        this.config = config;
        scheduler = shared != null ? shared : new Scheduler(this, config.fast);
        events = new EventQueue(scheduler);
        terminal = new Terminal(
                config.width > 0 ? config.width : config.kind.width,
                config.height > 0 ? config.height : config.kind.height,
                config.kind != ComputerKind.NORMAL);
        files = new FileSystem(config.disk, config.quota);
        List<Disk> rom = new ArrayList<>(List.of(config.rom.files(), new ResourceDisk("grin/computer/driver")));
        rom.addAll(config.romOverlays);
        files.mount("rom", "rom", new OverlayDisk(rom));
        for (Map.Entry<String, Disk> mount : config.mounts.entrySet()) {
            files.mount(mount.getKey(), "rom", mount.getValue());
        }
    }

    /** Returns a builder for a computer whose writable root drive is {@code disk}. */
    public static ComputerBuilder builder(Disk disk) {
        return new ComputerBuilder(disk);
    }

    /** Runs a job that reads its input from a stream and writes its output as plain text. */
    public Outcome run(Job job, Pipes pipes) {
        return run(new JobRunner(this, job, new PipedConsole(this, pipes)));
    }

    /** Runs a job on a display. Send its keyboard and mouse events with {@link #queueInput}. */
    public Outcome run(Job job, Display display) {
        return run(new JobRunner(this, job, new DisplayConsole(terminal, display)));
    }

    /** Returns the file system that programs see. If you change the root disk directly, call {@code recount} on it. */
    @API(status = API.Status.INTERNAL)
    public FileSystem files() {
        return files;
    }

    /** Returns a snapshot of the screen. */
    public Frame frame() {
        return terminal.frame();
    }

    /**
     * Queues an event; as in the game, it is dropped if 256 are waiting.
     *
     * @param arguments strings (one character per byte), byte arrays, numbers, booleans, lists, maps or Lua values
     */
    public void queueEvent(String name, @Nullable Object... arguments) {
        events.add(event(name, arguments));
    }

    /** Queues an event from the user. It waits for room in the queue, so that a burst of typing arrives whole. */
    public void queueInput(String name, @Nullable Object... arguments) {
        if (terminal.inColour || !name.startsWith("mouse_")) {
            events.addInput(event(name, arguments));
        }
    }

    /** Says whether a test may yet queue input. While it may, a job on pipes is not stopped for having run out. */
    @API(status = API.Status.INTERNAL)
    public void expectScriptedInput(boolean expected) {
        hasScriptedInput = expected;
    }

    /** Gives the running job the whole of the builder's timeout again. */
    @API(status = API.Status.INTERNAL)
    public void restartTimeout() {
        timeoutStartNanos = System.nanoTime();
    }

    public int id() {
        return config.id;
    }

    public @Nullable String label() {
        return label.get();
    }

    public void setLabel(@Nullable String text) {
        label.set(text);
    }

    /** Returns text as the game keeps it in a label: at most 32 characters, with a question mark for each unprintable. */
    @API(status = API.Status.INTERNAL)
    public static String asLabel(String text) {
        return OsApi.printable(text);
    }

    public boolean isOn() {
        return boot() != null;
    }

    /** Puts a peripheral on a side, in place of any that is there. Null leaves the side empty. */
    public void attach(Side side, @Nullable Peripheral peripheral) {
        sides.set(side, peripheral);
    }

    public @Nullable Peripheral peripheral(Side side) {
        return sides.get(side.toString());
    }

    public Redstone redstone() {
        return redstone;
    }

    /** Runs work on the job's thread, when no computer of the scene is running Lua. It waits for a job if none runs. */
    public void betweenEvents(Runnable work) {
        scheduler.schedule(null, 0, work);
    }

    @API(status = API.Status.INTERNAL)
    public ComputerKind kind() {
        return config.kind;
    }

    /** Returns the capacity of the computer's own disk. */
    @API(status = API.Status.INTERNAL)
    public long quota() {
        return config.quota;
    }

    /** Adds a global table of native functions, such as {@code turtle}, from the next boot on. */
    @API(status = API.Status.INTERNAL)
    public void addApi(String name, Map<String, Peripheral.Method> functions) {
        apis.put(name, functions);
    }

    @API(status = API.Status.INTERNAL)
    public @Nullable Surroundings surroundings() {
        return surroundings;
    }

    @API(status = API.Status.INTERNAL)
    public void surroundWith(Surroundings world) {
        surroundings = world;
    }

    /** Switches on a computer of a scene that has shut down. The first computer is switched on only by a job. */
    @API(status = API.Status.INTERNAL)
    public void turnOn() {
        if (background != null) {
            background.turnOn();
        }
    }

    /** Does what {@code os.shutdown} or {@code os.reboot} does, at the computer's next turn. */
    @API(status = API.Status.INTERNAL)
    public void turnOff(boolean reboot) {
        BootSession current = boot();
        if (current != null) {
            current.requestPower(reboot ? OsApi.Power.REBOOT : OsApi.Power.SHUT_DOWN);
            scheduler.wake();
        } else if (reboot) {
            turnOn();
        }
    }

    /**
     * Runs work that a program is waiting for on a new thread, which is interrupted when the computer shuts down or
     * reboots. While it runs, a computer on pipes does not report that it has run out of input. If the computer is off,
     * the work does not start.
     */
    public void inBackground(Runnable work) {
        JobRunner runner = running;
        if (runner != null) {
            runner.inBackground(work);
        }
    }

    /** Changes the screen's size, and tells the running program. */
    public void resize(int columns, int rows) {
        checkSize(columns, rows);
        if (columns != terminal.width() || rows != terminal.height()) {
            terminal.resize(columns, rows);
            if (running != null) {
                queueInput("term_resize");
            }
        }
    }

    /** Stops the running job, even one that does not yield, and refuses further ones. */
    @Override
    public synchronized void close() {
        closed = true;
        JobRunner runner = running;
        if (runner != null) {
            runner.abort(CLOSED);
        }
        if (surroundings != null) {
            surroundings.closed(this);
        }
    }

    boolean hasUsedNetwork() {
        BootSession current = boot();
        return current != null && current.hasUsedNetwork();
    }

    void outputsChanged() {
        if (surroundings != null) {
            surroundings.outputsChanged(this);
        }
    }

    void screenChanged() {
        if (surroundings != null) {
            surroundings.screenChanged(this);
        }
    }

    private @Nullable BootSession boot() {
        JobRunner runner = running;
        return runner == null ? null : runner.boot();
    }

    static void checkSize(int columns, int rows) {
        if (Math.min(columns, rows) < 1 || Math.max(columns, rows) > LARGEST_SIDE) {
            throw new GrinException(
                    GrinException.Kind.INVALID_INPUT,
                    "a screen of " + columns + "x" + rows + " is not possible. Give each side from 1 to " + LARGEST_SIDE
                            + ", such as 51x19.");
        }
    }

    private Outcome run(JobRunner runner) {
        synchronized (this) {
            if (closed) {
                return CLOSED;
            }
            if (running != null) {
                throw new IllegalStateException("the computer is already running a job");
            }
            running = runner;
        }
        try {
            return runner.runToCompletion();
        } finally {
            running = null;
        }
    }

    private static Varargs event(String name, @Nullable Object[] arguments) {
        return LuaValue.varargsOf(JavaToLua.of(name), JavaToLua.all(arguments));
    }
}
