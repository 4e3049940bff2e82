package grin.computer;

import static org.luaj.vm2.LuaValue.NONE;

import grin.vm.Table;
import grin.vm.Vm;
import java.io.PrintWriter;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * The console of a job whose input and output are streams. Output is written as plain text. A call of {@code read}
 * receives a whole line of input. A program that handles key events itself receives the input one key at a time,
 * whenever it seems to be waiting for one.
 */
final class PipedConsole implements Console {
    private static final Set<String> INPUT_EVENTS =
            Set.of("key", "key_up", "char", "paste", "mouse_click", "mouse_up", "mouse_drag", "mouse_scroll");

    /** If no input arrives in this time, the prompt is written out, since a person may be waiting to see it. */
    private static final long PROMPT_NANOS = TimeUnit.MILLISECONDS.toNanos(200);

    /** How long a program with a running timer may go on waiting after the input has ended. */
    private static final long GRACE_NANOS = TimeUnit.SECONDS.toNanos(2);

    /** How long a fast clock stands still for a line of input, so that the line arrives at the same tick in each run. */
    private static final long HOLD_NANOS = TimeUnit.SECONDS.toNanos(2);

    private final Computer computer;
    private final Pipes pipes;
    private final PipeOutput output;
    private final LineReader lines;
    private Transcript transcript;

    /** The input line that is being delivered, with its line feed. The first {@code typed} characters are done. */
    private String typing = "";

    private int typed;
    private boolean inRead;
    private boolean waiting;
    private long waitingSince;

    PipedConsole(Computer computer, Pipes pipes) {
        this.computer = computer;
        this.pipes = pipes;
        this.output = new PipeOutput();
        this.lines = new LineReader(pipes.in(), computer.events::wake);
        this.transcript = new Transcript(computer.terminal, output);
    }

    @Override
    public void addHostFunctions(Table host, Vm vm) {
        output.vm = vm;
        transcript = new Transcript(computer.terminal, output);
        host.with("piped", JavaToLua.of(true))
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
                .define("startRead", args -> {
                    transcript.startRead();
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
    public void onJobStart() {
        computer.terminal.listen(transcript);
    }

    @Override
    public void beforeResume() {
        inRead = false;
    }

    @Override
    public void afterYield(JobRunner runner) {
        transcript.unmute();
        if (output.brokenPipe) {
            runner.finish(new Outcome(Outcome.Kind.STOPPED, ""));
        }
    }

    @Override
    public long onIdle(JobRunner runner) {
        if (!wantsInput(runner.eventFilter())) {
            waiting = false;
            return Long.MAX_VALUE;
        }
        if (deliverInput()) {
            waiting = false;
            return 0;
        }
        long now = computer.scheduler.clock.nanos();
        waitingSince = waiting ? waitingSince : now;
        waiting = true;
        long waited = now - waitingSince;
        if (!lines.atEnd()) {
            if (waited < PROMPT_NANOS) {
                return PROMPT_NANOS - waited;
            }
            transcript.showPrompt();
        } else if (inRead && runner.isAtPrompt()) {
            transcript.dropPrompt();
            runner.finish(Outcome.SUCCESS);
        } else if (computer.events.hasTimers() && waited < GRACE_NANOS) {
            return GRACE_NANOS - waited;
        } else if (!isBusy() && !mayBeWaitingForOthers(runner.eventFilter())) {
            runner.finish(new Outcome(
                    Outcome.Kind.OUT_OF_INPUT,
                    "the program is waiting for input, but the input has ended. Pipe more in, or use a terminal."));
        }
        return Long.MAX_VALUE;
    }

    @Override
    public boolean isAboutToGetInput() {
        return waiting && lines.startedWithin(HOLD_NANOS);
    }

    @Override
    public void onShutdown() {
        output.vm = null;
        transcript.finish();
    }

    @Override
    public void close() {
        lines.close();
    }

    private boolean wantsInput(@Nullable String filter) {
        if (computer.hasScriptedInput && computer.events.hasTimers()) {
            return false;
        }
        if (inRead) {
            return true;
        }
        if (filter != null && !filter.isEmpty()) {
            return INPUT_EVENTS.contains(filter);
        }
        return !isBusy() && (computer.terminal.blinks() || !computer.events.hasTimers());
    }

    private boolean isBusy() {
        return computer.events.isBusy() || computer.scheduler.hasTasks(computer);
    }

    /** Whether the program takes any event, shows no cursor, and may yet hear from another computer of its scene. */
    private boolean mayBeWaitingForOthers(@Nullable String filter) {
        return !inRead
                && (filter == null || filter.isEmpty())
                && !computer.terminal.blinks()
                && computer.scheduler.othersAreActive();
    }

    private boolean deliverInput() {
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
            Keys.type(typing.charAt(typed++), computer::queueEvent);
        }
        return true;
    }

    /**
     * Writes text to the output pipes. Time spent blocked on a slow reader does not count towards "Too long without
     * yielding". If the reader has gone, the VM is halted.
     */
    private final class PipeOutput implements Transcript.Output {
        @Nullable
        Vm vm;

        boolean brokenPipe;

        @Override
        public void write(String text, boolean error) {
            PrintWriter stream = error ? pipes.err() : pipes.out();
            boolean failed = vm == null ? send(stream, text) : vm.offTheClock(() -> send(stream, text));
            brokenPipe |= failed && !error;
            if (brokenPipe && vm != null) {
                vm.halt("Nothing reads the output");
            }
        }

        private static boolean send(PrintWriter stream, String text) {
            stream.print(text);
            return stream.checkError();
        }
    }
}
