package grin.computer;

import grin.disk.Disk;
import grin.disk.FileSystem;
import grin.disk.OverlayDisk;
import grin.disk.ResourceDisk;
import grin.model.GrinException;
import grin.vm.LuaJClasses;
import java.util.ArrayList;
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

    private static final Outcome CLOSED = new Outcome(Outcome.Kind.STOPPED, "the computer was stopped.");

    static {
        LuaJClasses.initialize();
    }

    final ComputerBuilder config;
    final Terminal terminal;
    final EventQueue events = new EventQueue();
    final AtomicReference<@Nullable String> label = new AtomicReference<>();

    private final FileSystem files;
    private volatile @Nullable JobRunner running;
    private boolean closed;

    Computer(ComputerBuilder config) {
        this.config = config;
        terminal = new Terminal(config.width, config.height);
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
        events.addInput(event(name, arguments));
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
