package grin.computer;

import grin.disk.Disk;
import grin.disk.FileSystem;
import grin.disk.OverlayDisk;
import grin.disk.ResourceDisk;
import grin.model.GrinException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicReference;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;
import org.luaj.vm2.LuaValue;
import org.luaj.vm2.Varargs;

/**
 * An emulated computer. {@code run} switches it on, blocks until the job is over, and leaves it switched off with no
 * thread behind; it may then run another. Every other method may be called from any thread.
 */
@API(status = API.Status.STABLE)
public final class Computer implements AutoCloseable {
    /** The release of CC:Tweaked that is emulated. */
    public static final String GAME_VERSION = "1.113.1";

    /** The most columns, and the most rows, that a screen can have. */
    public static final int LARGEST_SIDE = 1000;

    private static final Outcome CLOSED = new Outcome(Outcome.Kind.STOPPED, "the computer was stopped.");

    final ComputerBuilder setup;
    final Terminal terminal;
    final Events events = new Events();
    final AtomicReference<@Nullable String> label = new AtomicReference<>();

    private final FileSystem files;
    private volatile @Nullable Run running;
    private boolean closed;

    Computer(ComputerBuilder setup) {
        this.setup = setup;
        terminal = new Terminal(setup.width, setup.height);
        files = new FileSystem(setup.disk, setup.quota);
        List<Disk> rom = new ArrayList<>(List.of(setup.rom.files(), new ResourceDisk("grin/computer/driver")));
        rom.addAll(setup.romOverlays);
        files.mount("rom", "rom", new OverlayDisk(rom));
        for (Map.Entry<String, Disk> mount : setup.mounts.entrySet()) {
            files.mount(mount.getKey(), "rom", mount.getValue());
        }
    }

    /** Starts describing a computer that has this as its own, writable disk. */
    public static ComputerBuilder builder(Disk disk) {
        return new ComputerBuilder(disk);
    }

    /** Runs a job with plain text for its screen and keyboard. */
    public Outcome run(Job job, Pipes pipes) {
        return run(new Run(this, job, new PipedFront(this, pipes)));
    }

    /** Runs a job on a display. Its keyboard and mouse come through {@link #queueInput}. */
    public Outcome run(Job job, Display display) {
        return run(new Run(this, job, new DisplayFront(terminal, display)));
    }

    /** The files as programs see them. After changing the root disk directly, call its {@code recount}. */
    public FileSystem files() {
        return files;
    }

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
     * Starts work that a program waits for, on a thread that is interrupted when the computer shuts down or reboots.
     * While it runs, a computer on pipes is not taken to be waiting for input. If the computer is off, nothing starts.
     */
    public void inBackground(Runnable work) {
        Run run = running;
        if (run != null) {
            run.inBackground(work);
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
        Run run = running;
        if (run != null) {
            run.abort(CLOSED);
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

    private Outcome run(Run run) {
        synchronized (this) {
            if (closed) {
                return CLOSED;
            }
            if (running != null) {
                throw new IllegalStateException("the computer is already running a job");
            }
            running = run;
        }
        try {
            return run.toEnd();
        } finally {
            running = null;
        }
    }

    private static Varargs event(String name, @Nullable Object[] arguments) {
        return LuaValue.varargsOf(Values.of(name), Values.all(arguments));
    }
}
