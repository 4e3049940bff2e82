package grin.bench;

import grin.kit.User;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;

/**
 * Installs 20 packages on 100 and on 1,000 computers, each time with an empty cache and a 256 MB heap, and copies the
 * result with {@code cp -r}. The server delays each request by 50 ms, and each figure is a median of three.
 */
public final class WorldBenchmark {
    private static final int ROUNDS = 3;

    private record Timing(double install, double copy, int requests) {}

    private final User user;
    private int runs;

    private WorldBenchmark(User user) {
        this.user = user;
    }

    public static void main(String[] arguments) throws IOException, InterruptedException {
        try (User user = new User()) {
            user.github.delay(Duration.ofMillis(50));
            user.github.requestsLeft(Integer.MAX_VALUE);
            Graph.USUAL.publish(user.github);
            WorldBenchmark benchmark = new WorldBenchmark(user);
            int requestsOfOne = benchmark.once(1).requests();
            Timing few = benchmark.median(100);
            Timing many = benchmark.median(1000);
            System.out.printf(
                    "Requests: %d for 1,000 computers, %d for one.%n"
                            + "Ten times the computers: %.1f times the time.%n",
                    many.requests(), requestsOfOne, many.install() / few.install());
            MirrorLoad.measure(user);
        }
    }

    private Timing median(int computers) throws IOException {
        List<Timing> rounds = new ArrayList<>();
        for (int round = 0; round < ROUNDS; round++) {
            rounds.add(once(computers));
        }
        Timing median = new Timing(
                rounds.stream().map(Timing::install).sorted().toList().get(ROUNDS / 2),
                rounds.stream().map(Timing::copy).sorted().toList().get(ROUNDS / 2),
                rounds.stream().mapToInt(Timing::requests).max().orElseThrow());
        System.out.printf(
                "%,d computers, 256 MB heap: %.2f s, %.1f times cp -r (%.2f s)%n",
                computers, median.install(), median.install() / median.copy(), median.copy());
        return median;
    }

    /** Nothing is deleted until the end, because ext4 is slow to make files just after many were deleted. */
    private Timing once(int computers) throws IOException {
        Path folder = user.folder.resolve("run" + runs++);
        for (int id = 0; id < computers; id++) {
            Files.createDirectories(folder.resolve("world/computercraft/computer/" + id));
        }
        user.github.forgetRequests();
        ProcessBuilder grin = user.launcher("-Xmx256m", "install", Graph.USUAL.root(), "--world", "world", "--all");
        grin.environment().put("GRIN_HOME", folder.resolve("home").toString());
        double install = seconds(folder, grin);
        return new Timing(install, seconds(folder, user.outside("cp", "-r", "world", "copy")), user.github.requests());
    }

    /** What the last command wrote goes to the disk first, so that this one does not pay for it. */
    private static double seconds(Path folder, ProcessBuilder command) {
        CommandBenchmark.seconds(new ProcessBuilder("sync"));
        return CommandBenchmark.seconds(command.directory(folder.toFile()));
    }
}
