package grin.lua;

import grin.computer.Computer;
import grin.computer.ComputerBuilder;
import grin.computer.Job;
import grin.computer.Outcome;
import grin.computer.Pipes;
import grin.disk.ResourceDisk;
import grin.model.GrinException;
import grin.model.Listener;
import grin.model.Text;
import grin.vm.Args;
import grin.vm.Table;
import grin.vm.Vm;
import java.io.InputStream;
import java.io.PrintWriter;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Function;
import org.luaj.vm2.LuaValue;
import org.luaj.vm2.Varargs;

/**
 * A computer that stays on, and runs the functions of {@code serve.lua} for Java, one call at a time. Whatever its Lua
 * does, a call ends: with an answer, or with a {@link GrinException} that says what went wrong.
 */
final class Sandbox implements AutoCloseable {
    /** Where a computer has the programs that run the user's Lua. */
    static final String PROGRAMS = "/rom/scripting/";

    static final Duration LONGEST_WORK = Duration.ofMinutes(5);

    private record Call<T>(Varargs request, Function<LuaValue, T> reader, CompletableFuture<T> answer) {
        /** Runs on the computer's thread, the only one that may look at its tables. */
        void finish(Args result) {
            try {
                if (result.get(1).toboolean()) {
                    answer.complete(reader.apply(result.get(2)));
                } else {
                    answer.completeExceptionally(failure(Text.fromBytes(result.text(2))));
                }
            } catch (RuntimeException e) {
                answer.completeExceptionally(e);
            }
        }
    }

    private final BlockingQueue<Call<?>> calls = new LinkedBlockingQueue<>();
    /** Fails when the computer goes off. */
    private final CompletableFuture<Void> on = new CompletableFuture<>();

    private final Computer computer;
    private final Thread thread;

    /** What the computer prints reaches the listener, after the name. */
    Sandbox(ComputerBuilder builder, String name, Listener listener) {
        computer = withPrograms(builder).onBoot((booted, vm) -> connect(vm)).build();
        thread = new Thread(() -> serve(name, listener), "grin-sandbox " + name);
        thread.setDaemon(true);
        thread.start();
    }

    static ComputerBuilder withPrograms(ComputerBuilder builder) {
        return Emulator.withoutStartups(builder).romOverlay(new ResourceDisk("grin/user-lua"));
    }

    static GrinException failure(String message) {
        return new GrinException(GrinException.Kind.SCRIPT, message);
    }

    private void serve(String name, Listener listener) {
        String reason = "its computer failed.";
        try (PrintWriter out = Lines.to(line -> listener.note(name + ": " + line));
                PrintWriter err = Lines.to(line -> listener.warning(name + ": " + line))) {
            Outcome outcome = computer.run(
                    Job.program(PROGRAMS + "serve.lua", List.of()).withoutStartup(),
                    new Pipes(InputStream.nullInputStream(), out, err));
            reason = Emulator.whyUnattended(outcome, "it shut its computer down.");
        } finally {
            on.completeExceptionally(failure(reason));
        }
    }

    private void connect(Vm vm) {
        Table line = new Table().define("next", none -> vm.offTheClock(this::take));
        vm.globals().set("_GRIN_CALLS", line);
    }

    /** The function to answer with, and then the request. */
    private Varargs take() {
        try {
            Call<?> call = calls.take();
            Table answer = new Table().define("send", result -> {
                call.finish(result);
                return LuaValue.NONE;
            });
            return LuaValue.varargsOf(answer.get("send"), call.request());
        } catch (InterruptedException switchedOff) {
            Thread.currentThread().interrupt();
            return LuaValue.NONE;
        }
    }

    boolean isOn() {
        return !on.isDone();
    }

    /** Calls a function, and reads its result. Past the limit the computer is switched off for good. */
    synchronized <T> T call(Duration limit, Function<LuaValue, T> reader, String function, LuaValue... arguments) {
        CompletableFuture<T> answer = new CompletableFuture<>();
        calls.add(new Call<>(LuaValue.varargsOf(Values.lua(function), LuaValue.varargsOf(arguments)), reader, answer));
        try {
            CompletableFuture.anyOf(answer, on).get(limit.toMillis(), TimeUnit.MILLISECONDS);
            return answer.get();
        } catch (ExecutionException e) {
            throw e.getCause() instanceof GrinException failure ? failure : failure(String.valueOf(e.getCause()));
        } catch (TimeoutException e) {
            close();
            throw failure("it was still running after " + limit.toSeconds() + " seconds.");
        } catch (InterruptedException e) {
            close();
            Thread.currentThread().interrupt();
            throw failure("it was interrupted.");
        }
    }

    @Override
    public void close() {
        computer.close();
        try {
            thread.join();
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }
}
