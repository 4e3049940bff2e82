package grin.bench;

import grin.kit.User;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;

/**
 * Times {@code grin run} with emulated hardware and {@code --fast}, each run in a process of its own with a 512 MB heap.
 * If {@code GRIN_BASELINE} names the launcher of another build, a run with no hardware is also compared with that.
 */
public final class HardwareBenchmark {
    private static final int ROUNDS = 3;
    private static final int BOOT_ROUNDS = 11;

    /** Each other computer answers 100 messages, all of them at the same time, and the first checks every answer. */
    private static final String ASKER = """
            rednet.open("top")
            local others = tonumber((...)) - 1
            for round = 1, 100 do
                for id = 1, others do rednet.send(id, round) end
                for _ = 1, others do assert(select(2, rednet.receive()) == round) end
            end
            """;

    private final User user;

    private HardwareBenchmark(User user) {
        this.user = user;
    }

    public static void main(String[] arguments) {
        try (User user = new User()) {
            User.write(
                    user.computer, "nothing.lua", "", "hour.lua", "for _ = 1, 3600 do sleep(1) end", "ask.lua", ASKER);
            User.write(user.computer, "walk.lua", "for _ = 1, 10000 do assert(turtle.forward()) end");
            user.has("echo/echo.lua", "rednet.open('top') while true do rednet.send(rednet.receive()) end");
            HardwareBenchmark benchmark = new HardwareBenchmark(user);
            benchmark.hardware();
            String baseline = System.getenv("GRIN_BASELINE");
            if (baseline != null) {
                benchmark.noHardware(baseline);
            }
        }
    }

    private void hardware() {
        Map<String, Supplier<ProcessBuilder>> commands = new LinkedHashMap<>();
        commands.put("boot", () -> run("--fast", "nothing"));
        commands.put("hour", () -> run("--fast", "hour"));
        commands.put("turtle", () -> run("--fast", "--turtle", "nothing"));
        commands.put("walk", () -> run("--fast", "--turtle", "walk"));
        commands.put("10", () -> network(10));
        commands.put("100", () -> network(100));
        Map<String, Double> seconds = CommandBenchmark.medians(commands, ROUNDS);
        System.out.printf(
                "An hour of sleep(1): %.2f s beyond the boot (%.2f s)%n"
                        + "10,000 turtle moves: %.2f s beyond the boot (%.2f s)%n"
                        + "100 computers that exchange messages, 512 MB heap: %.2f s, %.1f times 10 computers%n",
                seconds.get("hour") - seconds.get("boot"),
                seconds.get("boot"),
                seconds.get("walk") - seconds.get("turtle"),
                seconds.get("turtle"),
                seconds.get("100"),
                seconds.get("100") / seconds.get("10"));
    }

    private void noHardware(String baseline) {
        Map<String, Supplier<ProcessBuilder>> commands = new LinkedHashMap<>();
        commands.put("this", () -> run("nothing"));
        commands.put("baseline", () -> {
            ProcessBuilder other = run("nothing");
            other.command().set(0, baseline);
            return other;
        });
        Map<String, Double> seconds = CommandBenchmark.medians(commands, BOOT_ROUNDS);
        System.out.printf(
                "With no hardware: %.2f s, %.2f times the baseline%n",
                seconds.get("this"), seconds.get("this") / seconds.get("baseline"));
    }

    private ProcessBuilder network(int computers) {
        String modem = "\"attach\": {\"top\": \"modem\"}";
        String other = ", {" + modem + ", \"folder\": \"echo\", \"run\": \"echo\"}";
        user.has("scene.json", "{\"computers\": [{" + modem + "}" + other.repeat(computers - 1) + "]}");
        return run("--fast", "--timeout", "300", "--scene", "scene.json", "ask", Integer.toString(computers));
    }

    private ProcessBuilder run(String... arguments) {
        List<String> words = new ArrayList<>(List.of("run"));
        words.addAll(List.of(arguments));
        return user.launcher("-Xmx512m", words.toArray(String[]::new));
    }
}
