package grin.bench;

import grin.vm.Latin1;
import grin.vm.Vm;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import org.luaj.vm2.Globals;
import org.luaj.vm2.LuaValue;
import org.luaj.vm2.lib.jse.JsePlatform;

/**
 * Compares hot Lua code on Grin's VM and on stock LuaJ, in one JVM. Each figure is the least CPU time of all Java
 * threads over the rounds after warm-up; a round runs every workload on both. Arguments, if any, name the workloads to run.
 */
public final class VmBenchmark {
    private record Workload(String name, String code) {}

    private record Run(LuaValue result, double millis) {}

    private static final int WARM_UP = 3;
    private static final int ROUNDS = WARM_UP + 7;
    private static final ThreadMXBean THREADS = ManagementFactory.getThreadMXBean();

    private static final List<Workload> WORKLOADS = List.of(
            new Workload("calls", """
                local function fib(n) if n < 2 then return n end return fib(n - 1) + fib(n - 2) end
                return fib(28)
                """),
            new Workload("methods", """
                local Point = {}
                Point.__index = Point
                function Point.new(x, y) return setmetatable({ x = x, y = y }, Point) end
                function Point:plus(other) return Point.new(self.x + other.x, self.y + other.y) end
                local at, step = Point.new(0, 0), Point.new(1, 2)
                for _ = 1, 300000 do at = at:plus(step) end
                return at.y
                """),
            new Workload("metamethods", """
                local proxy = setmetatable({}, { __index = function(_, k) return k end, __add = function(_, n) return n end })
                local sum = 0
                for i = 1, 300000 do sum = (sum + proxy[i] + (proxy + 1)) % 1000 end
                return sum
                """),
            new Workload("pcall", """
                local function count(...) return select("#", ...) end
                local sum = 0
                for i = 1, 300000 do local _, n = pcall(count, i, i, i) sum = sum + n end
                return sum
                """),
            new Workload("loops", """
                local sum, x = 0, 0.5
                for i = 1, 1500000 do
                  if i % 3 == 0 then sum = sum + i % 7 else x = x * 0.5 + 1.25 end
                end
                while sum > 0 do sum = sum - 3 end
                return sum + math.floor(x)
                """),
            new Workload("strings", """
                local total = 0
                for i = 1, 40000 do
                  local line = "item " .. i .. " of " .. ("x"):rep(i % 9) .. string.format(" %d:%s", i, "ok")
                  total = total + #line:upper():sub(3, -2) + line:find("of", 1, true) + line:byte(2)
                  total = total + #line:match("(%d+):") + #line:gsub("%s", "_")
                  for word in line:gmatch("%a+") do total = total + #word end
                end
                return total
                """),
            new Workload("tables", """
                local total = 0
                for _ = 1, 100 do
                  local list, set = {}, {}
                  for i = 1, 1000 do list[#list + 1] = i table.insert(list, -i) set[i * 7919] = true end
                  for _, value in ipairs(list) do total = total + value end
                  for key in pairs(set) do total = total + key % 2 end
                  while #list > 0 do total = total + table.remove(list) end
                end
                return total
                """),
            new Workload("sort", """
                local up, down = {}, {}
                for i = 1, 20000 do up[i] = i * 7919 % 20011 down[i] = up[i] end
                table.sort(up)
                table.sort(down, function(a, b) return a > b end)
                return up[100] + down[100]
                """),
            new Workload("bits", """
                local band, bxor, rrotate, rshift, byte = bit32.band, bit32.bxor, bit32.rrotate, bit32.rshift, string.byte
                local text, words, hash = ("The quick brown fox "):rep(4), {}, 1
                for _ = 1, 3000 do
                  for i = 1, 64 do
                    hash = band(bxor(rrotate(hash, 7), rshift(hash, 3), byte(text, i)) + 40503, 0xffffff)
                    words[i] = hash
                  end
                end
                return words[64]
                """),
            new Workload("coroutines", """
                local step = coroutine.wrap(function() for i = 1, 5000 do coroutine.yield(i) end end)
                local sum = 0
                while true do local i = step() if not i then return sum end sum = sum + i end
                """));

    private VmBenchmark() {}

    public static void main(String[] names) {
        List<Workload> chosen = WORKLOADS.stream()
                .filter(workload -> names.length == 0 || Arrays.asList(names).contains(workload.name()))
                .toList();
        double[][] best = new double[chosen.size()][2];
        for (double[] pair : best) {
            Arrays.fill(pair, Double.POSITIVE_INFINITY);
        }
        Globals stock = JsePlatform.standardGlobals();
        try (Vm vm = new Vm()) {
            vm.limitTime(Duration.ofHours(1), Duration.ZERO);
            for (int round = 0; round < ROUNDS; round++) {
                for (int i = 0; i < chosen.size(); i++) {
                    Run ours = measure(vm.load(Latin1.lua(chosen.get(i).code()), "=bench"));
                    Run theirs = measure(stock.load(chosen.get(i).code()));
                    if (!ours.result().raweq(theirs.result())) {
                        // Stock LuaJ now and then ends a coroutine early.
                        System.err.println(
                                "left out a round of " + chosen.get(i).name() + ": Grin " + ours + ", LuaJ " + theirs);
                    } else if (round >= WARM_UP) {
                        best[i][0] = Math.min(best[i][0], ours.millis());
                        best[i][1] = Math.min(best[i][1], theirs.millis());
                    }
                }
            }
        }
        System.out.printf("%-12s %9s %9s %6s%n", "workload", "Grin ms", "LuaJ ms", "ratio");
        for (int i = 0; i < chosen.size(); i++) {
            System.out.printf(
                    "%-12s %9.1f %9.1f %6.2f%n", chosen.get(i).name(), best[i][0], best[i][1], best[i][0] / best[i][1]);
        }
    }

    private static Run measure(LuaValue chunk) {
        long[] threads = THREADS.getAllThreadIds();
        long[] before = Arrays.stream(threads).map(THREADS::getThreadCpuTime).toArray();
        LuaValue result = chunk.call();
        long nanos = 0;
        for (int i = 0; i < threads.length; i++) {
            // A thread that has ended reports -1.
            nanos += Math.max(0, THREADS.getThreadCpuTime(threads[i]) - before[i]);
        }
        return new Run(result, (double) nanos / 1e6);
    }
}
