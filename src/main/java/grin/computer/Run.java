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
import org.jspecify.annotations.Nullable;
import org.luaj.vm2.LuaString;
import org.luaj.vm2.LuaValue;
import org.luaj.vm2.Varargs;

/**
 * One {@link Job}: boots the computer, hands it its events, and boots it again if asked, until there is an outcome.
 * Two autorun files, which work on any ROM, do the part that has to happen in Lua.
 */
final class Run {
    private final Computer computer;
    private final Job job;
    private final Front front;
    private volatile @Nullable Outcome outcome;
    private volatile @Nullable Boot boot;
    private @Nullable String filter;
    private boolean begun;
    private boolean programStarted;

    Run(Computer computer, Job job, Front front) {
        this.computer = computer;
        this.job = job;
        this.front = front;
    }

    Outcome toEnd() {
        Thread alarm = startAlarm(computer.setup.timeout);
        try {
            while (outcome == null) {
                bootOnce();
            }
            return outcome;
        } finally {
            front.close();
            stop(alarm);
        }
    }

    /** Ends the run, from any thread. The first outcome stands. */
    synchronized void end(Outcome reason) {
        if (outcome == null) {
            outcome = reason;
        }
        computer.events.wake();
    }

    /** Like {@link #end}, but does not wait for the program to yield. */
    void abort(Outcome reason) {
        end(reason);
        Boot current = boot;
        if (current != null) {
            current.vm.halt(reason.message());
        }
    }

    void inBackground(Runnable work) {
        Boot current = boot;
        if (current != null) {
            current.workers.start(work);
        }
    }

    /** The event that the foreground program waits for: empty for any, and null if no program is known to run. */
    @Nullable
    String filter() {
        return filter;
    }

    boolean isAtPrompt() {
        return job.isShell() && filter == null;
    }

    private void bootOnce() {
        computer.terminal.listen(new Terminal.Listener() {});
        computer.terminal.reset();
        computer.files().recount();
        filter = null;
        begun = false;
        try (Boot current = new Boot(computer)) {
            boot = current;
            Boot.register(current.vm, "console", hostTable(current));
            pump(current, current.load(settings()));
        } catch (IOException | LuaFailure e) {
            end(crash("the ROM's bios.lua cannot be loaded: " + e.getMessage()));
        } catch (InterruptedException e) {
            end(new Outcome(Kind.STOPPED, "the computer was interrupted."));
            Thread.currentThread().interrupt();
        } finally {
            boot = null;
            front.end();
        }
    }

    private Map<String, String> settings() {
        Map<String, String> settings = new LinkedHashMap<>();
        if (front instanceof PipedFront && job.isShell()) {
            settings.put("motd.enable", "false");
            // The shell goes back to its own window at each prompt.
            settings.put("bios.use_multishell", "false");
        }
        if (!job.startup()) {
            settings.put("shell.allow_startup", "false");
        }
        settings.putAll(computer.setup.settings);
        return settings;
    }

    private Table hostTable(Boot current) {
        List<String> command = new ArrayList<>();
        for (String word : job.command()) {
            command.add(GameCharset.fromUnicode(word));
        }
        Table host = new Table()
                .with("program", Values.of(job.isShell() ? null : command))
                .with("startup", Values.of(job.startup()))
                .define("begin", args -> {
                    begun = true;
                    front.begin();
                    return NONE;
                })
                .define("getLine", args -> TermApi.line(computer.terminal, args.integer(1)))
                .define("waitingFor", args -> {
                    filter = args.has(1) ? args.string(1) : null;
                    return NONE;
                })
                .define("started", args -> {
                    programStarted = true;
                    // The boot queues these. In the game, the prompt has taken them before any program is typed.
                    computer.events.discard("setting_changed");
                    return NONE;
                })
                .define("missing", args -> {
                    end(new Outcome(Kind.NO_PROGRAM, GameCharset.toUnicode(args.string(1)) + ": No such program"));
                    return NONE;
                })
                .define("finish", args -> {
                    end(args.get(1).toboolean() ? Outcome.SUCCESS : new Outcome(Kind.FAILED, ""));
                    return NONE;
                });
        front.connect(host, current.vm);
        return host;
    }

    private void pump(Boot current, Coroutine bios) throws InterruptedException {
        Varargs event = NONE;
        while (outcome == null && event != null) {
            front.resuming();
            Step step = current.vm.resume(bios, event);
            front.paused(this);
            if (step instanceof Step.Halted halted) {
                end(crash("the computer was shut down: " + halted.reason()));
            } else if (step instanceof Step.Failed failed) {
                end(crash("the computer crashed: " + new Args(failed.error()).text(1)));
            } else if (step instanceof Step.Yielded yielded && current.power() == Power.ON) {
                event = nextEvent(yielded.values().arg1());
            } else {
                switchedOff(current.power());
                return;
            }
        }
    }

    private void switchedOff(Power power) {
        if (programStarted || (job.isShell() && begun && power != Power.REBOOT)) {
            end(Outcome.SUCCESS);
        } else if (!begun) {
            end(crash("the ROM stopped before it reached the shell."));
        } else if (power != Power.REBOOT) {
            end(new Outcome(Kind.FAILED, "a startup file shut the computer down before the program could run."));
        }
    }

    /** The next event that passes the BIOS's filter, or null if the run ends first. */
    private @Nullable Varargs nextEvent(LuaValue wanted) throws InterruptedException {
        while (outcome == null) {
            Varargs event = computer.events.poll();
            if (event == null) {
                computer.events.await(idle());
            } else if (!(wanted instanceof LuaString)
                    || wanted.raweq(event.arg1())
                    || event.arg1().raweq(Values.of("terminate"))) {
                return event;
            }
        }
        return null;
    }

    private long idle() {
        long nanos = outcome == null ? front.idle(this) : 0;
        if (!begun && outcome != null && outcome.kind() == Kind.OUT_OF_INPUT) {
            outcome = crash("the ROM did not reach the shell.");
        }
        return outcome == null ? nanos : 0;
    }

    /** Nothing that is on the screen before the job begins has been shown, and it usually holds the reason. */
    private Outcome crash(String message) {
        String screen = begun ? "" : computer.frame().text();
        return new Outcome(Kind.CRASHED, GameCharset.toUnicode(message) + (screen.isEmpty() ? "" : "\n" + screen));
    }

    private @Nullable Thread startAlarm(@Nullable Duration timeout) {
        if (timeout == null) {
            return null;
        }
        long millis = timeout.toMillis();
        String seconds = millis % 1000 == 0 ? Long.toString(millis / 1000) : Double.toString(millis / 1000.0);
        Thread alarm = new Thread(
                () -> {
                    try {
                        Thread.sleep(millis);
                        abort(new Outcome(Kind.TIMED_OUT, "timed out after " + seconds + " s."));
                    } catch (InterruptedException endedInTime) {
                        Thread.currentThread().interrupt();
                    }
                },
                "computer timeout");
        alarm.setDaemon(true);
        alarm.start();
        return alarm;
    }

    private static void stop(@Nullable Thread alarm) {
        try {
            if (alarm != null) {
                alarm.interrupt();
                alarm.join();
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }
}
