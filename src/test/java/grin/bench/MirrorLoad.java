package grin.bench;

import com.eclipsesource.json.Json;
import grin.core.Config;
import grin.core.Grin;
import grin.core.Setting;
import grin.kit.User;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;

/** Serves a mirror with nginx, configured as docs/reference/servers.md says, to many installs that share no cache. */
final class MirrorLoad {
    private static final int INSTALLS = 200;
    private static final Graph GRAPH = new Graph("mirrored", 5, 5, 5000);

    private MirrorLoad() {}

    static void measure(User user) throws IOException, InterruptedException {
        GRAPH.publish(user.github);
        Path prefix = user.folder.resolve("nginx");
        user.grin("mirror", GRAPH.root(), "--out", prefix.resolve("mirror").toString());
        user.github.forgetRequests();
        String host;
        try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            host = "127.0.0.1:" + free.getLocalPort();
        }
        Process nginx = start(prefix, host);
        try {
            long start = System.nanoTime();
            int done = installAtOnce(user, "http://" + host);
            System.out.printf(
                    "%d installs of %d packages at once behind nginx: %d done in %.1f s, %,d requests, %d to GitHub.%n",
                    INSTALLS,
                    GRAPH.packages(),
                    done,
                    (System.nanoTime() - start) / 1e9,
                    Files.readAllLines(prefix.resolve("access.log")).size(),
                    user.github.requests());
        } finally {
            nginx.destroy();
            nginx.waitFor();
        }
    }

    private static Process start(Path prefix, String host) throws IOException, InterruptedException {
        String page = User.read(Path.of("docs/reference/servers.md"));
        int block = page.indexOf("```nginx") + "```nginx".length();
        String server = page.substring(block, page.indexOf("```", block))
                .replace("listen 8080", "listen " + host)
                .replace("/srv/grin", prefix.resolve("mirror").toString());
        User.write(prefix, "nginx.conf", """
                daemon off; master_process off; pid nginx.pid; error_log error.log;
                events { worker_connections 1024; }
                http {
                    access_log access.log;
                    client_body_temp_path t; proxy_temp_path t; fastcgi_temp_path t; uwsgi_temp_path t; scgi_temp_path t;
                    %s
                }
                """.formatted(server));
        Process nginx = new ProcessBuilder("nginx", "-p", prefix + "/", "-e", "error.log", "-c", "nginx.conf")
                .inheritIO()
                .start();
        // It writes this file once it listens.
        while (!Files.exists(prefix.resolve("nginx.pid"))) {
            if (nginx.waitFor(50, TimeUnit.MILLISECONDS)) {
                throw new IOException("nginx did not start: " + User.read(prefix.resolve("error.log")));
            }
        }
        return nginx;
    }

    private static int installAtOnce(User user, String mirror) throws InterruptedException {
        CyclicBarrier together = new CyclicBarrier(INSTALLS);
        List<Callable<Integer>> installs = new ArrayList<>();
        for (int i = 0; i < INSTALLS; i++) {
            Map<String, String> environment = new HashMap<>(user.environment);
            environment.put("GRIN_HOME", user.folder.resolve("homes/" + i).toString());
            Config config = Config.load(environment).with(Setting.SERVERS, Json.array(mirror));
            Grin grin = Grin.builder(config.home().computer()).config(config).build();
            installs.add(() -> {
                together.await();
                return grin.install(GRAPH.root()).added().size();
            });
        }
        ExecutorService threads = Executors.newFixedThreadPool(INSTALLS);
        int done = 0;
        for (Future<Integer> install : threads.invokeAll(installs, 2, TimeUnit.MINUTES)) {
            try {
                done += !install.isCancelled() && install.get() == GRAPH.packages() ? 1 : 0;
            } catch (ExecutionException e) {
                System.err.println(e.getMessage());
            }
        }
        threads.shutdownNow();
        return done;
    }
}
