package grin.computer;

import static org.luaj.vm2.LuaValue.NONE;

import grin.computer.OsApi.Power;
import grin.computer.Outcome.Kind;
import grin.vm.Args;
import grin.vm.Coroutine;
import grin.vm.LuaFailure;
import grin.vm.Step;
import grin.vm.Table;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.luaj.vm2.LuaString;
import org.luaj.vm2.LuaValue;
import org.luaj.vm2.Varargs;

/**
 * Runs one job on a computer: boots it, resumes it with each event, and reboots it on request, until the job has an
 * outcome. Two autorun scripts, {@code !console.lua} and {@code !job.lua}, do the part that has to happen in Lua, and
 * work on any ROM.
 */
final class JobRunner {
    private final Computer computer;
    private final Job job;
    private final Console console;
    private volatile @Nullable Outcome outcome;
    private volatile @Nullable BootSession boot;
    private @Nullable String eventFilter;
    private @Nullable Coroutine bios;

    /** What the BIOS last yielded. If it is a string, only events of that name and {@code terminate} resume it. */
    private LuaValue biosFilter = LuaValue.NIL;

    private boolean rebootWanted;
    private boolean jobStarted;
    private boolean programStarted;

    JobRunner(Computer computer, Job job, Console console) {
        this.computer = computer;
        this.job = job;
        this.console = console;
    }

    Outcome runToCompletion() {
        Duration timeout = computer.config.timeout;
        computer.restartTimeout();
        return timeout == null
                ? runBoots()
                : TimeLimitedJob.run(this::runBoots, timeout, () -> computer.timeoutStartNanos, this::abort);
    }

    private Outcome runBoots() {
        try {
            computer.scheduler.run(this);
        } catch (InterruptedException e) {
            finish(new Outcome(Kind.STOPPED, "the computer was interrupted."));
            Thread.currentThread().interrupt();
        } finally {
            powerOff();
            computer.scheduler.stopOthers();
            console.close();
        }
        return Objects.requireNonNull(outcome);
    }

    /** Boots the computer if it is off, or else resumes it with one event. Returns false if it had nothing to do. */
    boolean step() {
        BootSession current = boot;
        if (outcome != null) {
            return false;
        } else if (current == null) {
            powerOn();
        } else if (current.power() != Power.ON) {
            onPowerOff(current.power());
        } else {
            Varargs event = nextEvent();
            if (event == null) {
                return false;
            }
            resume(current, event);
        }
        return true;
    }

    @Nullable
    Outcome outcome() {
        return outcome;
    }

    boolean isOver() {
        return outcome != null;
    }

    @Nullable
    BootSession boot() {
        return boot;
    }

    boolean hasBooted() {
        return jobStarted;
    }

    boolean hasStartedProgram() {
        return programStarted;
    }

    /** Whether the last boot ended because the computer was to reboot. */
    boolean wantsReboot() {
        return rebootWanted;
    }

    boolean isAboutToGetInput() {
        return console.isAboutToGetInput();
    }

    /** Ends the job at the program's next yield. Any thread may call this, and only the first outcome counts. */
    synchronized void finish(Outcome reason) {
        if (outcome == null) {
            outcome = reason;
        }
        computer.events.wake();
    }

    /** Like {@link #finish}, but does not wait for the program to yield. */
    void abort(Outcome reason) {
        finish(reason);
        BootSession current = boot;
        if (current != null) {
            current.vm.halt(reason.message());
        }
        if (computer.background == null) {
            computer.scheduler.haltOthers();
        }
    }

    void inBackground(Runnable work) {
        BootSession current = boot;
        if (current != null) {
            current.workers.start(work);
        }
    }

    /**
     * Returns the name of the event that the foreground program is waiting for. It is empty if any event will do, and
     * null if no program is known to be running.
     */
    @Nullable
    String eventFilter() {
        return eventFilter;
    }

    boolean isAtPrompt() {
        return job.isShell() && eventFilter == null;
    }

    private void powerOn() {
        computer.terminal.listen(new Terminal.Listener() {});
        computer.terminal.reset();
        computer.files().recount();
        eventFilter = null;
        jobStarted = false;
        BootSession current = new BootSession(computer);
        boot = current;
        try {
            current.vm.register("console", hostTable(current));
            bios = current.load(settings());
        } catch (IOException | LuaFailure e) {
            finish(crash("the ROM's bios.lua cannot be loaded: " + e.getMessage()));
        }
        if (outcome == null) {
            resume(current, NONE);
        }
    }

    /** Ends the current boot, if there is one. */
    void powerOff() {
        BootSession current = boot;
        if (current != null) {
            current.close();
            boot = null;
            console.onShutdown();
        }
    }

    private Map<String, String> settings() {
        Map<String, String> settings = new LinkedHashMap<>();
        if (console instanceof PipedConsole && job.isShell()) {
            settings.put("motd.enable", "false");
            // Under multishell, the shell would redirect output to its own window at each prompt.
            settings.put("bios.use_multishell", "false");
        }
        if (!job.startup()) {
            settings.put("shell.allow_startup", "false");
            settings.put("shell.allow_disk_startup", "false");
        }
        settings.putAll(computer.config.settings);
        return settings;
    }

    private Table hostTable(BootSession current) {
        List<String> command = new ArrayList<>();
        for (String word : job.command()) {
            command.add(GameCharset.fromUnicode(word));
        }
        Table host = new Table()
                .with("program", JavaToLua.of(job.isShell() ? null : command))
                .with("startup", JavaToLua.of(job.startup()))
                .define("begin", args -> {
                    jobStarted = true;
                    console.onJobStart();
                    return NONE;
                })
                .define("getLine", args -> TermApi.line(computer.terminal, args.integer(1)))
                .define("waitingFor", args -> {
                    eventFilter = args.has(1) ? args.string(1) : null;
                    return NONE;
                })
                .define("started", args -> {
                    programStarted = true;
                    current.vm.forgetErrors();
                    // Booting queues these events. In the game the shell's prompt consumes them, so a program never
                    // sees them.
                    computer.events.discard("setting_changed");
                    return NONE;
                })
                .define("missing", args -> {
                    finish(new Outcome(Kind.NO_PROGRAM, GameCharset.toUnicode(args.string(1)) + ": No such program"));
                    return NONE;
                })
                .define("finish", args -> {
                    finish(args.get(1).toboolean() ? Outcome.SUCCESS : new Outcome(Kind.FAILED, ""));
                    return NONE;
                });
        console.addHostFunctions(host, current.vm);
        return host;
    }

    private void resume(BootSession current, Varargs event) {
        console.beforeResume();
        computer.scheduler.clock.beginTurn();
        Step step = current.vm.resume(Objects.requireNonNull(bios), event);
        console.afterYield(this);
        if (step instanceof Step.Halted halted) {
            finish(crash("the computer was shut down: " + halted.reason()));
        } else if (step instanceof Step.Failed failed) {
            finish(crash("the computer crashed: " + new Args(failed.error()).text(1)));
        } else if (step instanceof Step.Yielded yielded && current.power() == Power.ON) {
            biosFilter = yielded.values().arg1();
        } else {
            onPowerOff(current.power());
        }
    }

    private void onPowerOff(Power power) {
        rebootWanted = power == Power.REBOOT;
        if (programStarted || (job.isShell() && jobStarted && power != Power.REBOOT)) {
            finish(Outcome.SUCCESS);
        } else if (!jobStarted) {
            finish(crash("the ROM stopped before it reached the shell."));
        } else if (power != Power.REBOOT) {
            finish(new Outcome(Kind.FAILED, "a startup file shut the computer down before the program could run."));
        }
        powerOff();
    }

    /** Returns the next event that passes the BIOS's filter, or null if none is waiting. */
    private @Nullable Varargs nextEvent() {
        for (Varargs event = computer.events.poll(); event != null; event = computer.events.poll()) {
            if (!(biosFilter instanceof LuaString)
                    || biosFilter.raweq(event.arg1())
                    || event.arg1().raweq(JavaToLua.of("terminate"))) {
                return event;
            }
        }
        return null;
    }

    /** Tells the console that no event is waiting. Returns how many nanoseconds may pass before it is told again. */
    long idle() {
        long nanos = outcome == null ? console.onIdle(this) : 0;
        if (!jobStarted && outcome != null && outcome.kind() == Kind.OUT_OF_INPUT) {
            outcome = crash("the ROM did not reach the shell.");
        }
        return outcome == null ? nanos : 0;
    }

    /**
     * Builds the outcome of a crash. If the job has not started, the screen's text is added to the message, because the
     * user has not seen it and it usually holds the reason.
     */
    private Outcome crash(String message) {
        String screen = jobStarted ? "" : computer.frame().text();
        return new Outcome(Kind.CRASHED, GameCharset.toUnicode(message) + (screen.isEmpty() ? "" : "\n" + screen));
    }
}
