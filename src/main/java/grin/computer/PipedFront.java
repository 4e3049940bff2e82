package grin.computer;

import static org.luaj.vm2.LuaValue.NONE;

import grin.vm.Table;
import grin.vm.Vm;
import java.io.PrintWriter;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Runs a computer on {@link Pipes}. A {@code read} gets a whole line. A program that takes key events by itself gets
 * the input typed, a key at a time, whenever it seems to wait for one.
 */
final class PipedFront implements Front {
    private static final Set<String> INPUT_EVENTS =
            Set.of("key", "key_up", "char", "paste", "mouse_click", "mouse_up", "mouse_drag", "mouse_scroll");

    /** Input that is this slow may come from someone who needs to see the prompt. */
    private static final long PROMPT_NANOS = TimeUnit.MILLISECONDS.toNanos(200);

    /** After the end of the input, a timer has this long to end the wait. */
    private static final long GRACE_NANOS = TimeUnit.SECONDS.toNanos(2);

    private final Computer computer;
    private final Pipes pipes;
    private final Outbox outbox;
    private final LineReader lines;
    private Transcript transcript;

    /** What is left of a line that is being typed, with its line feed. */
    private String typing = "";

    private int typed;
    private boolean inRead;
    private boolean waiting;
    private long waitingSince;

    PipedFront(Computer computer, Pipes pipes) {
        this.computer = computer;
        this.pipes = pipes;
        this.outbox = new Outbox();
        this.lines = new LineReader(pipes.in(), computer.events::wake);
        this.transcript = new Transcript(computer.terminal, outbox);
    }

    @Override
    public void connect(Table host, Vm vm) {
        outbox.vm = vm;
        transcript = new Transcript(computer.terminal, outbox);
        host.with("piped", Values.of(true))
                .define("mute", args -> {
                    transcript.mute();
                    return NONE;
                })
                .define("unmute", args -> {
                    transcript.unmute();
                    return NONE;
                })
                .define("printed", args -> {
                    transcript.printed(args.string(1), args.bool(2), args.bool(3));
                    return NONE;
                })
                .define("awaitLine", args -> {
                    transcript.unmute();
                    inRead = true;
                    return NONE;
                })
                .define("entered", args -> {
                    transcript.entered(args.string(1));
                    return NONE;
                });
    }

    @Override
    public void begin() {
        computer.terminal.listen(transcript);
    }

    @Override
    public void resuming() {
        inRead = false;
    }

    @Override
    public void paused(Run run) {
        transcript.unmute();
        if (outbox.readerGone) {
            run.end(new Outcome(Outcome.Kind.STOPPED, ""));
        }
    }

    @Override
    public long idle(Run run) {
        if (!wantsInput(run.filter())) {
            waiting = false;
            return Long.MAX_VALUE;
        }
        if (feed()) {
            waiting = false;
            return 0;
        }
        waitingSince = waiting ? waitingSince : System.nanoTime();
        waiting = true;
        long waited = System.nanoTime() - waitingSince;
        if (!lines.atEnd()) {
            if (waited < PROMPT_NANOS) {
                return PROMPT_NANOS - waited;
            }
            transcript.showPrompt();
        } else if (inRead && run.isAtPrompt()) {
            transcript.dropPrompt();
            run.end(Outcome.SUCCESS);
        } else if (computer.events.hasTimers() && waited < GRACE_NANOS) {
            return GRACE_NANOS - waited;
        } else if (!computer.events.isBusy()) {
            run.end(new Outcome(
                    Outcome.Kind.OUT_OF_INPUT,
                    "the program is waiting for input, but the input has ended. Pipe more in, or use a terminal."));
        }
        return Long.MAX_VALUE;
    }

    @Override
    public void end() {
        outbox.vm = null;
        transcript.finish();
    }

    @Override
    public void close() {
        lines.close();
    }

    private boolean wantsInput(@Nullable String filter) {
        if (inRead) {
            return true;
        }
        if (filter != null && !filter.isEmpty()) {
            return INPUT_EVENTS.contains(filter);
        }
        return !computer.events.isBusy() && (computer.terminal.blinks() || !computer.events.hasTimers());
    }

    private boolean feed() {
        if (typed == typing.length()) {
            String line = lines.poll();
            if (line == null) {
                return false;
            }
            typing = line + "\n";
            typed = 0;
        }
        if (inRead) {
            computer.queueEvent("console_line", typing.substring(typed, typing.length() - 1));
            typed = typing.length();
        } else {
            type(typing.charAt(typed++));
        }
        return true;
    }

    private void type(char character) {
        int key = character == '\n' ? Keys.ENTER : character == '\t' ? Keys.TAB : Keys.of(character);
        if (key != Keys.NONE) {
            computer.queueEvent("key", key, false);
        }
        if (character >= ' ') {
            computer.queueEvent("char", String.valueOf(character));
        }
        if (key != Keys.NONE) {
            computer.queueEvent("key_up", key);
        }
    }

    /** Writes the transcript out. A slow reader does not count as a program that will not yield. */
    private final class Outbox implements Transcript.Output {
        @Nullable
        Vm vm;

        boolean readerGone;

        @Override
        public void write(String text, boolean error) {
            PrintWriter stream = error ? pipes.err() : pipes.out();
            boolean failed = vm == null ? send(stream, text) : vm.offTheClock(() -> send(stream, text));
            readerGone |= failed && !error;
            if (readerGone && vm != null) {
                vm.halt("Nothing reads the output");
            }
        }

        private static boolean send(PrintWriter stream, String text) {
            stream.print(text);
            return stream.checkError();
        }
    }
}
