package grin.vm;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Duration;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.luaj.vm2.LuaError;
import org.luaj.vm2.LuaTable;
import org.luaj.vm2.LuaValue;
import org.luaj.vm2.Varargs;
import org.luaj.vm2.lib.VarArgFunction;

/** The VM as a host sees it. */
@Timeout(120)
class VmTest {
    private final Vm vm = new Vm();
    private final Set<Thread> threads = ConcurrentHashMap.newKeySet();

    @AfterEach
    void close() {
        vm.close();
    }

    private String run(String code) {
        return LuaSnippets.run(vm, code);
    }

    private String resume(Coroutine coroutine, int value) {
        return LuaSnippets.show(vm.resume(coroutine, LuaValue.valueOf(value)));
    }

    private void define(String name, Native.Body body) {
        vm.globals().set(name, new Native(name, args -> {
            threads.add(Thread.currentThread());
            return body.call(args);
        }));
    }

    private void defineWithLuaJAlone(String name, UnaryOperator<Varargs> body) {
        vm.globals().set(name, new VarArgFunction() {
            @Override
            public Varargs invoke(Varargs args) {
                return body.apply(args);
            }
        });
    }

    private static Varargs sleep(long millis) {
        try {
            Thread.sleep(millis);
            return LuaValue.TRUE;
        } catch (InterruptedException e) {
            throw new LuaFailure("interrupted");
        }
    }

    @Test
    void theHostResumesACoroutineUntilItEnds() {
        Coroutine adder = LuaSnippets.start(vm, "return ... + coroutine.yield('more')");

        assertThat(resume(adder, 1)).isEqualTo("yield: more");
        assertThat(resume(adder, 2)).isEqualTo("3");
        assertThat(resume(adder, 3)).isEqualTo("error: cannot resume dead coroutine");
    }

    @Test
    void aNativeFunctionYieldsInTheMiddleOfJavaCode() {
        define(
                "sum",
                args -> LuaValue.valueOf(vm.suspend(args.all()).checkint(1)
                        + vm.suspend(args.all()).checkint(1)));
        Coroutine caller = LuaSnippets.start(vm, "return pcall(sum, 'next')");

        assertThat(resume(caller, 0)).isEqualTo("yield: next");
        assertThat(run("return 'others run meanwhile'")).isEqualTo("others run meanwhile");
        assertThat(resume(caller, 3)).isEqualTo("yield: next");
        assertThat(resume(caller, 4)).isEqualTo("true|7");
    }

    @Test
    void codeThatKnowsOnlyLuaJYieldsAndCallsBack() {
        defineWithLuaJAlone("ask", args -> args.arg1()
                .call(vm.globals().get("coroutine").get("yield").call()));

        assertThat(run("""
            local asking = coroutine.wrap(function() return ask(function(n) return 2 * n end) end)
            asking()
            return asking(21)
            """)).isEqualTo("42");
    }

    @Test
    void luaJsOwnErrorsKeepTheirLevelAndValue() {
        defineWithLuaJAlone("fail", args -> {
            throw args.istable(1) ? new LuaError(args.arg1()) : new LuaError("no", args.checkint(1));
        });

        assertThat(run("fail(0)")).isEqualTo("error: no");
        assertThat(run("fail(1)")).isEqualTo("error: t:1: no");
        assertThat(run("local function f() fail(2) end\nf()")).isEqualTo("error: t:2: no");
        assertThat(run("local t = {} return select(2, pcall(fail, t)) == t")).isEqualTo("true");
    }

    @Test
    void javaCatchesTheErrorOfACallback() {
        defineWithLuaJAlone("try", args -> {
            try {
                return args.arg1().call();
            } catch (LuaError e) {
                return e.getMessageObject();
            }
        });

        assertThat(run("return xpcall(try, error, function() error('inner') end)"))
                .isEqualTo("true|t:1: inner");
    }

    @Test
    void luaJsOwnTablesKeepNumericStrings() {
        vm.globals().set("plain", new LuaTable());

        assertThat(run("plain.x = 1 plain.x = '5' plain[1] = 2 return type(plain.x), #plain"))
                .isEqualTo("string|1");
    }

    @Test
    void aBugInANativeFunctionIsALuaError() {
        define("buggy", args -> {
            throw new IllegalStateException("oops");
        });

        assertThat(run("return pcall(buggy)"))
                .isEqualTo("false|t:1: Java Exception Thrown: java.lang.IllegalStateException: oops");
    }

    @Test
    void argumentsAreCheckedInTheGamesWords() {
        define("write", args -> Latin1.lua(args.string(1) + args.integer(2, 0)));

        assertThat(run("return write('\\200', 2.9)")).isEqualTo("\3102");
        assertThat(run("write(1)")).isEqualTo("error: t:1: bad argument #1 (string expected, got number)");
        assertThat(run("write('', 0 / 0)")).isEqualTo("error: t:1: bad argument #2 (number expected, got nan)");
        assertThat(run("write(setmetatable({}, { __name = 'Window' }))")).endsWith("(string expected, got Window)");
    }

    @Test
    void theHostCallsAFunctionDirectly() {
        LuaValue half = vm.load(Latin1.lua("return ... / 2"), "=t");

        assertThat(half.call(LuaValue.valueOf(8)).toint()).isEqualTo(4);
        assertThatThrownBy(half::call).hasMessage("t:1: attempt to perform arithmetic on a nil value");
    }

    @Test
    void blockingOffTheClockIsNotALoop() {
        vm.limitTime(Duration.ofMillis(700), Duration.ZERO);
        define("wait", args -> vm.offTheClock(() -> sleep(900)));

        assertThat(run("wait() return tostring('done')")).isEqualTo("done");
    }

    @Test
    void haltingWakesABlockedNativeFunction() throws InterruptedException {
        CountDownLatch blocked = new CountDownLatch(1);
        define("block", args -> {
            blocked.countDown();
            return sleep(100_000);
        });
        CompletableFuture<String> outcome = CompletableFuture.supplyAsync(() -> run("while true do pcall(block) end"));
        blocked.await();

        vm.halt("Shut down");

        assertThat(outcome.join()).isEqualTo("halt: Shut down");
        assertThat(run("return 1")).isEqualTo("halt: Shut down");
    }

    @Test
    void nothingRunsAfterANativeFunctionClosesItsVm() {
        define("quit", args -> {
            vm.close();
            return LuaValue.NONE;
        });
        define("after", args -> {
            throw new AssertionError("ran after the end");
        });

        assertThat(run("pcall(quit) after()")).isEqualTo("halt: The Lua state is closed");
        assertThat(threads).hasSize(1).noneMatch(Thread::isAlive);
    }

    @Test
    void closingUnwindsSuspendedNativeFunctionsAndLeavesNoThread() {
        CountDownLatch unwound = new CountDownLatch(20);
        define("hold", args -> {
            try {
                return vm.suspend(LuaValue.NONE);
            } finally {
                unwound.countDown();
            }
        });
        run("held = {} for i = 1, 20 do held[i] = coroutine.wrap(hold) held[i]() end");

        vm.close();

        assertThat(unwound.getCount()).isZero();
        assertThat(threads).hasSize(20).noneMatch(Thread::isAlive);
    }

    @Test
    void ordinaryCoroutinesShareOneThread() {
        define("note", args -> LuaValue.NONE);

        assertThat(run("""
            local sum = 0
            for i = 1, 100000 do
              sum = sum + coroutine.wrap(function() note() pcall(coroutine.yield, 1) end)()
            end
            return sum
            """)).isEqualTo("100000");
        assertThat(threads).hasSize(1);
    }

    @Test
    void theThreadsOfAbandonedCoroutinesAreReused() {
        vm.limitTime(Duration.ofMinutes(2), Duration.ZERO);
        define("hold", args -> vm.suspend(args.all()));

        assertThat(run("""
            local kept = coroutine.wrap(hold)
            kept()
            for _ = 1, 1200 do coroutine.wrap(hold)() end
            return kept('still here')
            """)).isEqualTo("still here");
        assertThat(threads).hasSizeLessThan(1000);
    }

    @Test
    void aWeakTableLetsGoOfWhatNothingElseHolds() {
        define("collect", args -> {
            System.gc();
            return LuaValue.NONE;
        });

        assertThat(run("""
            local kept, keys, values = {}, {}, setmetatable({}, { __mode = 'v' })
            local function fill() keys[kept], keys[{}], values[1], values[2], values[3] = 1, 2, kept, 'text', {} end
            fill()
            setmetatable(keys, { __mode = 'k' })
            collect()
            return next(keys) == kept, next(keys, kept), #values, values[1] == kept
            """)).isEqualTo("true|nil|2|true");
    }
}
