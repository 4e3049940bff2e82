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
 * An emulated computer that stays on so that Java can call the user's Lua, one call at a time. The program {@code
 * serve.lua} receives the calls. Whatever the Lua does, a call ends within its time limit, with a result or with a
 * {@link GrinException} that says what went wrong.
 */
final class Sandbox implements AutoCloseable {
    /** The folder on the computer that holds the programs that run the user's Lua. */
    static final String PROGRAMS = "/rom/scripting/";

    static final Duration WORK_TIMEOUT = Duration.ofMinutes(5);

    private static final long JOIN_TIMEOUT_MILLIS = 2000;

    private record Call<T>(Varargs request, Function<LuaValue, T> reader, CompletableFuture<T> response) {
        /** Completes the call. This runs on the computer's thread, which is the only one that may read its tables. */
        void finish(Args result) {
            try {
                if (result.get(1).toboolean()) {
                    response.complete(reader.apply(result.get(2)));
                } else {
                    response.completeExceptionally(failure(Text.fromBytes(result.text(2))));
                }
            } catch (RuntimeException e) {
                response.completeExceptionally(e);
            }
        }
    }

    private final BlockingQueue<Call<?>> calls = new LinkedBlockingQueue<>();
    /** Completes exceptionally, with the reason, when the computer shuts down. */
    private final CompletableFuture<Void> shutdown = new CompletableFuture<>();

    private final Computer computer;
    private final Thread thread;

    /** Starts the computer. Each line that it prints goes to the listener, prefixed with the name. */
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
        try (PrintWriter out = LineWriter.to(channel -> listener.note(name + ": " + channel));
                PrintWriter err = LineWriter.to(channel -> listener.warning(name + ": " + channel))) {
            Outcome outcome = computer.run(
                    Job.program(PROGRAMS + "serve.lua", List.of()).withoutStartup(),
                    new Pipes(InputStream.nullInputStream(), out, err));
            reason = Emulator.stopReason(outcome, "it shut its computer down.");
        } finally {
            shutdown.completeExceptionally(failure(reason));
        }
    }

    private void connect(Vm vm) {
        Table channel = new Table().define("next", none -> vm.offTheClock(this::nextCall));
        vm.globals().set("_GRIN_CALLS", channel);
    }

    /** Waits for the next call, and returns to Lua the function to reply with, followed by the request. */
    private Varargs nextCall() {
        try {
            Call<?> call = calls.take();
            Table response = new Table().define("send", result -> {
                call.finish(result);
                return LuaValue.NONE;
            });
            return LuaValue.varargsOf(response.get("send"), call.request());
        } catch (InterruptedException switchedOff) {
            Thread.currentThread().interrupt();
            return LuaValue.NONE;
        }
    }

    boolean isRunning() {
        return !shutdown.isDone();
    }

    /** Calls a function and converts its result. If the time limit passes, the computer is shut down for good. */
    synchronized <T> T call(Duration limit, Function<LuaValue, T> reader, String function, LuaValue... arguments) {
        CompletableFuture<T> response = new CompletableFuture<>();
        calls.add(new Call<>(
                LuaValue.varargsOf(LuaConversions.lua(function), LuaValue.varargsOf(arguments)), reader, response));
        try {
            CompletableFuture.anyOf(response, shutdown).get(limit.toMillis(), TimeUnit.MILLISECONDS);
            return response.get();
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
            // A thread that is stuck is a daemon, and is left behind, so that it cannot defeat the time limit.
            thread.join(JOIN_TIMEOUT_MILLIS);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }
}
