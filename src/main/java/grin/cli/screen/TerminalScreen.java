package grin.cli.screen;

import grin.computer.Computer;
import grin.computer.Display;
import grin.computer.Frame;
import grin.computer.Job;
import grin.computer.Outcome;
import grin.computer.Row;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import org.jline.terminal.Attributes;
import org.jline.terminal.Size;
import org.jline.terminal.Terminal;
import org.jline.terminal.TerminalBuilder;
import org.jspecify.annotations.Nullable;

/**
 * Shows a running computer on the terminal's alternate screen, and feeds it the user's keyboard and mouse. In a scene
 * with other screens, the bottom line names the one in view, and a key switches between them. The terminal
 * is restored however the job or the process ends.
 */
final class TerminalScreen implements Display, InputDecoder.Sink {
    /** Switches to the alternate screen, turns wrapping off, and turns on bracketed paste and mouse reporting. */
    private static final String ENTER = "\033[?1049h\033[2J\033[?25l\033[?7l\033[?2004h\033[?1002h\033[?1006h";

    private static final String LEAVE = "\033[?1006l\033[?1002l\033[?2004l\033[?7h\033[0m\033[?25h\033[?1049l";
    private static final int SCROLLBACK_ROWS = 10_000;
    private static final long FRAME_MILLIS = 16;
    private static final long BUSY_FRAME_MILLIS = 100;
    private static final long POLL_MILLIS = 100;
    private static final long DOUBLE_PRESS_NANOS = 1_000_000_000L;

    private final Computer computer;
    private final Terminal terminal;
    private final boolean fitToTerminal;
    private final FrameRenderer renderer = new FrameRenderer(ColourDepth.of(System.getenv()));
    private final Semaphore changes = new Semaphore(0);
    private final Deque<Row> scrolledOff = new ArrayDeque<>();
    private final ScreenSwitcher screens;
    private String shownStatus = "";
    private volatile boolean finished;
    private long droppedRows;
    private int columns;
    private int lines;
    private boolean hasStatusLine;
    private long lastInterrupt = System.nanoTime() - DOUBLE_PRESS_NANOS;

    TerminalScreen(Computer computer, Terminal terminal, boolean fitToTerminal) {
        this.computer = computer;
        this.terminal = terminal;
        this.fitToTerminal = fitToTerminal;
        this.screens = new ScreenSwitcher(computer, this::changed);
    }

    /** Runs the job, or returns null if this terminal cannot be driven. */
    static @Nullable Outcome run(Computer computer, Job job, boolean fitToTerminal) {
        Terminal terminal;
        try {
            terminal = TerminalBuilder.builder()
                    .system(true)
                    .dumb(false)
                    .graphemeCluster(false)
                    .encoding(StandardCharsets.UTF_8)
                    .stdinEncoding(StandardCharsets.UTF_8)
                    .stdoutEncoding(StandardCharsets.UTF_8)
                    .build();
        } catch (IOException | IllegalStateException noUsableTerminal) {
            return null;
        }
        return new TerminalScreen(computer, terminal, fitToTerminal).show(job);
    }

    Outcome show(Job job) {
        Thread shutdownHook = new Thread(this::leave);
        Runtime.getRuntime().addShutdownHook(shutdownHook);
        try {
            enter();
            start("screen", this::paintLoop);
            start("keyboard", this::inputLoop);
            return computer.run(job, this);
        } finally {
            leave();
            if (!job.isShell()) {
                printTranscript();
            }
            close(shutdownHook);
        }
    }

    private static void start(String name, Runnable work) {
        Thread thread = new Thread(work, name);
        thread.setDaemon(true);
        thread.start();
    }

    private synchronized void enter() {
        terminal.enterRawMode();
        Attributes raw = terminal.getAttributes();
        raw.setLocalFlag(Attributes.LocalFlag.ISIG, false);
        terminal.setAttributes(raw);
        terminal.handle(Terminal.Signal.WINCH, signal -> updateSize());
        // Left to JLine, these would end or suspend the process without running the shutdown hook.
        terminal.handle(Terminal.Signal.INT, signal -> computer.close());
        terminal.handle(Terminal.Signal.TSTP, Terminal.SignalHandler.SIG_IGN);
        updateSize();
        send(ENTER);
    }

    private synchronized void leave() {
        if (!finished) {
            finished = true;
            changes.release();
            send(LEAVE);
        }
    }

    /** Closes the terminal. JLine restores its modes then, and closes it itself if the process ends first. */
    private void close(Thread shutdownHook) {
        try {
            Runtime.getRuntime().removeShutdownHook(shutdownHook);
            terminal.close();
        } catch (IOException | IllegalStateException ignored) {
            // The terminal has gone or the process is ending, and it has been put back already.
        }
    }

    private synchronized void updateSize() {
        Size size = terminal.getSize();
        boolean known = size.getColumns() > 0 && size.getRows() > 0;
        columns = known ? size.getColumns() : Computer.LARGEST_SIDE;
        lines = known ? size.getRows() : Computer.LARGEST_SIDE;
        hasStatusLine = screens.hasSeveral() && lines > 1;
        lines -= hasStatusLine ? 1 : 0;
        shownStatus = "";
        if (fitToTerminal && known) {
            computer.resize(Math.min(columns, Computer.LARGEST_SIDE), Math.min(lines, Computer.LARGEST_SIDE));
        }
    }

    private void paintLoop() {
        try {
            changes.acquire();
            while (!finished) {
                paint();
                Thread.sleep(FRAME_MILLIS);
                // A program that never pauses reports no change, so the screen is also repainted after a timeout.
                if (changes.tryAcquire(BUSY_FRAME_MILLIS, TimeUnit.MILLISECONDS)) {
                    changes.drainPermits();
                }
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    private synchronized void paint() {
        if (finished) {
            return;
        }
        String update = renderer.paint(screens.frame(lines), columns, lines);
        String status = hasStatusLine ? screens.status(columns, lines) : "";
        if (hasStatusLine && !(update.isEmpty() && status.equals(shownStatus))) {
            update += FrameRenderer.statusLine(status, lines + 1, columns);
        }
        shownStatus = status;
        send(update);
    }

    private void inputLoop() {
        try {
            new InputDecoder(
                            millis -> finished
                                    ? InputDecoder.END
                                    : terminal.reader().read(millis == 0 ? POLL_MILLIS : millis),
                            this)
                    .run();
        } catch (IOException | IllegalStateException ignored) {
            // The terminal has gone, which ends the input just the same.
        }
        if (!finished) {
            computer.close();
        }
    }

    private synchronized void printTranscript() {
        Frame last = computer.frame();
        List<Row> rows = new ArrayList<>(scrolledOff);
        rows.addAll(last.rows());
        if (droppedRows > 0) {
            send("(" + droppedRows + " earlier lines are not shown; pipe the output to get them all)\n");
        }
        send(renderer.transcribe(rows, last.palette()));
    }

    private void send(String text) {
        if (text.isEmpty()) {
            return;
        }
        try {
            terminal.writer().print(text);
            terminal.flush();
        } catch (IllegalStateException closedByItsShutdownHook) {
            System.out.print(text);
            System.out.flush();
        }
    }

    @Override
    public void changed() {
        if (changes.availablePermits() == 0) {
            changes.release();
        }
    }

    /**
     * This takes no lock: the computer calls it while holding its own, and the rows are read only after it has stopped.
     */
    @Override
    public void scrolledOff(Row row) {
        scrolledOff.add(row);
        if (scrolledOff.size() > SCROLLBACK_ROWS) {
            scrolledOff.remove();
            droppedRows++;
        }
    }

    @Override
    public void event(String name, Object... arguments) {
        if (name.startsWith("mouse_")) {
            mouse(name, (int) arguments[0], (int) arguments[1], (int) arguments[2]);
        } else {
            screens.keyboardOwner().queueInput(name, arguments);
        }
    }

    private synchronized void mouse(String name, int button, int x, int y) {
        if (y <= lines) {
            screens.mouse(name, button, x, y, lines);
        } else if (name.equals("mouse_click")) {
            switchScreen(1);
        }
    }

    @Override
    public boolean switchScreen(int step) {
        return screens.move(step);
    }

    @Override
    public void terminate(boolean interrupt) {
        long now = System.nanoTime();
        if (interrupt && now - lastInterrupt < DOUBLE_PRESS_NANOS) {
            computer.close();
        } else {
            lastInterrupt = interrupt ? now : lastInterrupt;
            screens.keyboardOwner().queueInput("terminate");
        }
    }
}
