package grin.vm;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.luaj.vm2.LuaValue;

@Timeout(240)
class SandboxTest {
    private static final Duration BRIEF = Duration.ofMillis(20);
    private static final Duration AMPLE = Duration.ofMinutes(2);

    private static String run(Duration limit, Duration grace, String code) {
        try (Vm vm = new Vm()) {
            vm.limitTime(limit, grace);
            return LuaSnippets.run(vm, code);
        }
    }

    /** Time runs out only once {@code spin} is entered, however slow the machine. */
    private static String runWithSpin(Duration grace, String code) {
        try (Vm vm = new Vm()) {
            vm.limitTime(AMPLE, AMPLE);
            vm.globals().set("hurry", new Native("hurry", args -> {
                vm.limitTime(BRIEF, grace);
                return LuaValue.NONE;
            }));
            return LuaSnippets.run(vm, "local function spin() hurry() while true do end end " + code);
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "while true do end",
                "repeat until false",
                "::again:: goto again",
                "for i = 1, math.huge do end",
                "for _ in function() return 1 end do end",
                "for _ in math.abs, 1 do end",
                "local function spin() return spin() end spin()",
                "local t = setmetatable({}, {}) getmetatable(t).__call = function() return t() end t()",
                "coroutine.wrap(function() while true do end end)()",
                "local tick = coroutine.wrap(function() while true do coroutine.yield() end end) while true do tick() end",
                "return setmetatable({}, { __index = function() while true do end end }).x",
                "table.sort({ 1, 2 }, function() while true do end end)",
                "string.gsub('a', '.', function() while true do end end)",
                "string.find(('a'):rep(100), ('a*'):rep(40) .. 'b')",
                "string.find(('a'):rep(100), ('a-'):rep(40) .. 'b')",
                "string.find(('('):rep(3e6), '%b()')",
                "string.find(('a'):rep(2e7), ('a'):rep(1e7) .. 'b', 1, true)",
                "string.find(('a'):rep(1e6), '[' .. ('b'):rep(1e6) .. ']')",
                "string.gsub(('a'):rep(1e6), '()x*', ('%0'):rep(1e6))",
                "while true do table.move({}, 1, 2e9, 2) end",
                "while true do table.insert({}, -2e9, 1) end",
                "assert(load(function() while true do end end))",
            })
    void anyLoopEndsInAnError(String loop) {
        assertThat(run(BRIEF, AMPLE, loop)).startsWith("error: ").endsWith("Too long without yielding");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "pcall(spin) while true do end",
                "xpcall(spin, spin) spin()",
                "coroutine.resume(coroutine.create(spin)) spin()",
                "pcall(spin) pcall(string.find, ('a'):rep(100), ('a*'):rep(40) .. 'b')",
                "pcall(spin) debug.sethook(spin, 'l') \n return 1",
                "pcall(spin) load(spin)",
            })
    void aProgramThatIgnoresTheErrorIsHalted(String code) {
        assertThat(runWithSpin(BRIEF, code)).isEqualTo("halt: Too long without yielding");
    }

    @Test
    void aProgramMayCatchTheErrorAndGoOn() {
        assertThat(runWithSpin(AMPLE, "return pcall(spin)")).isEqualTo("false|t:1: Too long without yielding");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "local function f() return 1 + f() end f()",
                "local t = setmetatable({}, { __index = function(t, k) return t[k] end }) return t.x",
                "local function f() ('a'):gsub('.', f) end f()",
                "local function f() table.sort({ 1, 2 }, f) end f()",
                "return tostring(setmetatable({}, { __tostring = tostring }))",
                "local function f(...) return f(1, 2, table.unpack({}, 1, 1e5), ...) end f(table.unpack({}, 1, 2 ^ 20 - 2))",
                "local function f() error(select(2, pcall(f)), 0) end f()",
            })
    void deepRecursionIsAnError(String code) {
        assertThat(run(AMPLE, AMPLE, code)).startsWith("error: ").endsWith("stack overflow");
    }

    @Test
    void aHandlerHasRoomToReportAnOverflow() {
        assertThat(LuaSnippets.run(
                        "local function f() return 1 + f() end return xpcall(f, function(e) return (e:upper()) end)"))
                .isEqualTo("false|T:1: STACK OVERFLOW");
    }

    @Test
    void nothingLeadsToTheHost() {
        assertThat(LuaSnippets.run("return io, os, luajava, require, package, dofile, loadfile, collectgarbage"))
                .isEqualTo("nil|nil|nil|nil|nil|nil|nil|nil");
        assertThat(LuaSnippets.run("return load('\\27Lua')")).contains("binary chunks are not supported");
    }

    @Test
    void twoVmsShareNothing() {
        try (Vm first = new Vm();
                Vm second = new Vm()) {
            String look =
                    "return ('a'):upper(), pcall(function() return (1).x end), shared, debug.getregistry().shared";
            LuaSnippets.run(second, "math.randomseed(42)");
            LuaSnippets.run(first, """
                string.upper, shared, debug.getregistry().shared = string.len, 1, 2
                debug.setmetatable(0, { __index = {} })
                math.randomseed(7)
                """);

            assertThat(LuaSnippets.run(first, look)).isEqualTo("1|true|1|2");
            assertThat(LuaSnippets.run(second, look)).isEqualTo("A|false|nil|nil");
            assertThat(LuaSnippets.run(second, "return math.random()")).isEqualTo("0.93081217803957");
        }
    }

    @Test
    void bombsEndCleanlyInASmallHeap(@TempDir Path folder) throws IOException, InterruptedException {
        String tooLong = "error: t:1: not enough memory";
        String full = "halt: Out of memory";
        Map<String, String> bombs = new LinkedHashMap<>();
        bombs.put("local s = 'x' while true do s = s .. s end", tooLong);
        bombs.put("return ('x'):rep(1e9)", tooLong);
        bombs.put("return (('x'):rep(1e4):gsub('.', ('y'):rep(1e4)))", tooLong);
        bombs.put("local s = ('x'):rep(2e7) return table.concat({ s, s })", tooLong);
        bombs.put("local s = ('x'):rep(2e7) return ('%s%s'):format(s, s)", tooLong);
        bombs.put("return string.pack('c2000000000', '')", tooLong);
        bombs.put("return table.unpack({}, 1, 1e8)", "error: t:1: too many results to unpack");
        bombs.put("local t = {} for i = 1, 1e9 do t[i] = ('x'):rep(1e7) end", full);
        bombs.put("t = {} while true do pcall(function() for i = 1, 1e9 do t[i] = true end end) end", full);
        bombs.put("local t while true do t = { t, ('x'):rep(200) } end", full);
        bombs.put(
                "local t = {} for i = 1, 1e9 do t[i] = coroutine.wrap(function(s) coroutine.yield() end) t[i](('x'):rep(300)) end",
                full);
        bombs.put("local function f(s) coroutine.wrap(f)(('x'):rep(300)) end f()", full);
        bombs.put(
                "local t = {} for i = 1, 1e9 do t[i] = coroutine.wrap(string.gsub) t[i]('a', '.', coroutine.yield) end",
                "error: too many coroutines are suspended inside native functions or metamethods");
        bombs.put(
                "for i = 1, 1e5 do coroutine.wrap(function(s) coroutine.yield() end)(('x'):rep(5e3)) end return 'fine'",
                "fine");

        List<String> command = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Xmx256m",
                "-XX:TieredStopAtLevel=1",
                "-cp",
                System.getProperty("java.class.path"),
                SmallHeap.class.getName()));
        command.addAll(bombs.keySet());
        Path output = folder.resolve("output");
        Process child = new ProcessBuilder(command)
                .redirectErrorStream(true)
                .redirectOutput(output.toFile())
                .start();
        try {
            assertThat(child.waitFor(200, TimeUnit.SECONDS)).isTrue();
        } finally {
            child.destroyForcibly();
        }

        assertThat(Files.readAllLines(output, UTF_8)).containsExactlyElementsOf(bombs.values());
    }

    /** Runs each argument in a VM of its own, beside a bystander that must outlive them all. */
    static final class SmallHeap {
        public static void main(String[] scripts) {
            try (Vm bystander = new Vm()) {
                for (String script : scripts) {
                    System.out.println(run(AMPLE, AMPLE, script));
                    assertThat(LuaSnippets.run(bystander, "return 1")).isEqualTo("1");
                }
            }
        }
    }
}
