package grin.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import grin.kit.LoopbackCertificate;
import grin.kit.StandInGitHub;
import grin.kit.User;
import grin.kit.WebServer;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import javax.tools.ToolProvider;

/**
 * Times {@code ./grin} as whole processes, beside LuaRocks, a {@link BareFetch} and a bare JVM, against a loopback server
 * that delays each request by 50 ms. The commands take turns, round after round, and each figure is a median. If
 * {@code GRIN_BASELINE} names the launcher of another build, that takes turns too.
 */
public final class CommandBenchmark {
    private static final Duration DELAY = Duration.ofMillis(50);
    private static final String JAVA =
            Path.of(System.getProperty("java.home"), "bin", "java").toString();

    private final User user;
    private int scratch;

    private CommandBenchmark(User user) {
        this.user = user;
    }

    /** With the argument {@code growth}, it times ever larger installs instead. */
    public static void main(String[] arguments) throws Exception {
        try (User user = new User()) {
            prepare(user.github);
            if (List.of(arguments).contains("growth")) {
                new CommandBenchmark(user).growth();
            } else {
                new CommandBenchmark(user).commands();
            }
        }
    }

    private static void prepare(StandInGitHub github) {
        github.delay(DELAY);
        github.requestsLeft(Integer.MAX_VALUE);
        Graph.USUAL.publish(github);
    }

    private void commands() throws Exception {
        LoopbackCertificate certificate = LoopbackCertificate.create(user.top);
        try (WebServer rocks = new WebServer();
                StandInGitHub secure = new StandInGitHub(certificate)) {
            rocks.delay(DELAY);
            Rocks.serve(Graph.USUAL, rocks);
            prepare(secure);
            Map<String, Supplier<ProcessBuilder>> commands = yardsticks(rocks);
            Map<String, Supplier<ProcessBuilder>> own = grinCommands();
            commands.putAll(own);
            commands.put("cold TLS", () -> {
                ProcessBuilder builder = cold(Graph.USUAL);
                builder.environment().putAll(secure.environment());
                builder.environment().put("GRIN_JAVA_OPTIONS", String.join(" ", certificate.jvmOptions()));
                return builder;
            });
            commands.put("walk TLS", () -> {
                ProcessBuilder builder = bareFetch(List.of(Graph.USUAL.root()));
                builder.environment().putAll(secure.environment());
                builder.command().addAll(1, certificate.jvmOptions());
                return builder;
            });
            String baseline = System.getenv("GRIN_BASELINE");
            if (baseline != null) {
                own.forEach((name, command) -> commands.put("baseline " + name, () -> {
                    ProcessBuilder builder = command.get();
                    builder.command().set(0, baseline);
                    return builder;
                }));
            }
            Map<String, Double> time = medians(commands, 9);

            user.github.forgetRequests();
            seconds(commands.get("locked").get());
            report(time, user.github.requests());
            for (String name : baseline == null ? Set.<String>of() : own.keySet()) {
                double theirs = time.get("baseline " + name);
                System.out.printf(
                        "%-27s %.3f s; this build takes %.2f times as long%n",
                        "the baseline, " + name + ":", theirs, time.get(name) / theirs);
            }
        }
    }

    /** What Grin is compared with. */
    private Map<String, Supplier<ProcessBuilder>> yardsticks(WebServer rocks) {
        user.has("Bare.java", "class Bare { public static void main(String[] a) {} }");
        ToolProvider.getSystemJavaCompiler()
                .run(null, null, null, user.folder.resolve("Bare.java").toString());
        Map<String, Supplier<ProcessBuilder>> commands = new LinkedHashMap<>();
        commands.put("LuaRocks", () -> {
            String folder = fresh();
            ProcessBuilder builder = user.outside(
                    "luarocks", "--only-server", rocks.url(), "--tree", folder, "install", Graph.USUAL.packageName(0));
            builder.environment().put("HOME", folder);
            return builder;
        });
        commands.put("JVM", () -> user.outside(JAVA, "-cp", ".", "Bare"));
        commands.put("walk", () -> bareFetch(List.of(Graph.USUAL.root())));
        commands.put("at once", () -> bareFetch(Graph.USUAL.all()));
        return commands;
    }

    private Map<String, Supplier<ProcessBuilder>> grinCommands() {
        user.has("project/grin.json", "{}");
        User.write(user.computer, "one.lua", "print('hi')");
        seconds(grin("add", Graph.USUAL.root(), "--project", "project"));
        seconds(grin("sync", "project"));
        Map<String, Supplier<ProcessBuilder>> commands = new LinkedHashMap<>();
        commands.put("cold", () -> cold(Graph.USUAL));
        commands.put("locked", () -> grin("sync", "project", "--frozen", "--computer", fresh()));
        commands.put("list", () -> grin("list"));
        commands.put("run", () -> grin("run", "one.lua"));
        return commands;
    }

    private ProcessBuilder bareFetch(List<String> names) {
        String classes = Path.of("target/test-classes").toAbsolutePath().toString();
        ProcessBuilder builder =
                user.outside(JAVA, "-XX:TieredStopAtLevel=1", "-cp", classes, BareFetch.class.getName(), fresh());
        builder.command().addAll(names);
        return builder;
    }

    private static void report(Map<String, Double> time, int lockedRequests) {
        double rocks = time.get("LuaRocks");
        double jvm = time.get("JVM");
        double cold = time.get("cold");
        System.out.printf("LuaRocks, cold install of 20 packages: %.3f s. A bare JVM: %.3f s.%n", rocks, jvm);
        System.out.printf("grin install, cold:         %.3f s, %.1f times faster than LuaRocks%n", cold, rocks / cold);
        System.out.printf(
                "bare fetch, from the root:  %.3f s; Grin takes %.2f times as long%n",
                time.get("walk"), cold / time.get("walk"));
        System.out.printf(
                "bare fetch, all 20 at once: %.3f s; Grin takes %.2f times as long%n",
                time.get("at once"), cold / time.get("at once"));
        System.out.printf(
                "grin install, cold, TLS:    %.3f s, %.2f times a bare fetch from the root with TLS (%.3f s)%n",
                time.get("cold TLS"), time.get("cold TLS") / time.get("walk TLS"), time.get("walk TLS"));
        System.out.printf(
                "grin sync, locked, cached:  %.3f s, %.1f times faster than LuaRocks, %d requests%n",
                time.get("locked"), rocks / time.get("locked"), lockedRequests);
        System.out.printf(
                "grin list, 20 packages:     %.3f s, %.1f bare JVMs%n", time.get("list"), time.get("list") / jvm);
        System.out.printf(
                "grin run, one line:         %.3f s, %.1f bare JVMs%n", time.get("run"), time.get("run") / jvm);
    }

    private void growth() {
        Map<String, List<Graph>> pairs = new LinkedHashMap<>();
        pairs.put("packages (100 to 1,000)", List.of(new Graph("few", 100, 5, 5000), new Graph("many", 1000, 5, 5000)));
        pairs.put(
                "files (2,000 to 20,000)",
                List.of(new Graph("sparse", 20, 100, 200), new Graph("dense", 20, 1000, 200)));
        pairs.put(
                "bytes (20 MB to 200 MB)",
                List.of(new Graph("light", 20, 5, 200_000), new Graph("heavy", 20, 5, 2_000_000)));
        pairs.forEach((what, pair) -> {
            Map<String, Supplier<ProcessBuilder>> commands = new LinkedHashMap<>();
            for (Graph graph : pair) {
                graph.publish(user.github);
                commands.put(graph.name(), () -> {
                    ProcessBuilder builder = cold(graph, "--quota", "none");
                    builder.environment().put("GRIN_JAVA_OPTIONS", "-Xmx128m");
                    return builder;
                });
            }
            List<Double> time = List.copyOf(medians(commands, 3).values());
            System.out.printf(
                    "ten times the %s, 128 MB heap: %.1f times the time (%.2f s to %.2f s)%n",
                    what, time.get(1) / time.get(0), time.get(0), time.get(1));
        });
    }

    private ProcessBuilder cold(Graph graph, String... flags) {
        ProcessBuilder builder = grin("install", graph.root());
        builder.command().addAll(List.of(flags));
        builder.environment().put("GRIN_HOME", fresh());
        return builder;
    }

    /** An empty folder, in place of the last. */
    private String fresh() {
        Path last = user.top.resolve("scratch" + scratch);
        if (Files.exists(last)) {
            User.delete(last);
        }
        Path folder = user.top.resolve("scratch" + ++scratch);
        return folder.toFile().mkdir() ? folder.toString() : fresh();
    }

    private ProcessBuilder grin(String... arguments) {
        return user.launcher("", arguments);
    }

    /** The first round warms the server and the disk's cache, and is not counted. */
    static Map<String, Double> medians(Map<String, Supplier<ProcessBuilder>> commands, int rounds) {
        Map<String, List<Double>> times = new LinkedHashMap<>();
        for (int round = 0; round <= rounds; round++) {
            commands.forEach((name, command) ->
                    times.computeIfAbsent(name, key -> new ArrayList<>()).add(seconds(command.get())));
        }
        Map<String, Double> medians = new LinkedHashMap<>();
        times.forEach((name, all) ->
                medians.put(name, all.stream().skip(1).sorted().toList().get(rounds / 2)));
        return medians;
    }

    static double seconds(ProcessBuilder command) {
        try {
            long start = System.nanoTime();
            Process process = command.redirectErrorStream(true).start();
            process.getOutputStream().close();
            String output = new String(process.getInputStream().readAllBytes(), UTF_8);
            if (process.waitFor() != 0) {
                throw new IllegalStateException(command.command() + " failed:\n" + output);
            }
            return (System.nanoTime() - start) / 1e9;
        } catch (IOException | InterruptedException e) {
            throw new IllegalStateException("Could not run " + command.command() + ". Is it installed?", e);
        }
    }
}
