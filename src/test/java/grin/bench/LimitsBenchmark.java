package grin.bench;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import grin.kit.Archives;
import grin.kit.User;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.TimeUnit;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.zip.GZIPOutputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveOutputStream;

/** Tries each default limit at its value and past it, as whole processes with a heap of 256 MB. */
public final class LimitsBenchmark {
    private static final int MIB = 1 << 20;

    private final User user;
    private final String server;
    private int computers;
    private boolean allAsExpected = true;

    private LimitsBenchmark(User user, String server) {
        this.user = user;
        this.server = server;
    }

    /** Takes the parts to run: bytes, json, entries, globs, paths, graph, chain. With none it runs all. */
    public static void main(String[] arguments) throws IOException, InterruptedException {
        System.setProperty("sun.net.httpserver.nodelay", "true");
        HttpServer server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        server.createContext("/", LimitsBenchmark::serve);
        server.start();
        LimitsBenchmark benchmark;
        try (User user = new User()) {
            benchmark = new LimitsBenchmark(
                    user, "http://127.0.0.1:" + server.getAddress().getPort());
            for (String part : arguments.length > 0
                    ? arguments
                    : new String[] {"bytes", "json", "entries", "globs", "paths", "graph", "chain"}) {
                switch (part) {
                    case "bytes" -> benchmark.bytes();
                    case "json" -> benchmark.json();
                    case "entries" -> benchmark.entries();
                    case "globs" -> benchmark.globs();
                    case "paths" -> benchmark.paths();
                    default -> benchmark.graph(part.equals("chain"));
                }
            }
        } finally {
            server.stop(0);
        }
        System.exit(benchmark.allAsExpected ? 0 : 1);
    }

    private static void serve(HttpExchange exchange) throws IOException {
        String path = exchange.getRequestURI().getPath();
        try (OutputStream out = exchange.getResponseBody()) {
            if (path.contains("pages")) {
                String next = "http://" + exchange.getRequestHeaders().getFirst("Host") + "/pages" + System.nanoTime();
                exchange.getResponseHeaders().add("Link", "<" + next + ">; rel=\"next\"");
            }
            exchange.sendResponseHeaders(200, 0);
            if (path.contains("endless") || path.contains("largest")) {
                fill(out, path.contains("endless") ? Long.MAX_VALUE : 256L * MIB);
            } else {
                out.write(Archives.bytes(
                        path.contains("deep") ? "[".repeat(MIB) : path.contains("wide") ? wide() : "[]"));
            }
        }
    }

    /** Few levels and within the limit on bytes, but millions of objects. */
    private static String wide() {
        return "[" + "{},".repeat(9 * MIB) + "{}]";
    }

    private static void fill(OutputStream out, long size) throws IOException {
        byte[] block = Archives.bytes("-".repeat(MIB));
        for (long left = size; left > 0; left -= MIB) {
            out.write(block, 0, (int) Math.min(left, MIB));
        }
    }

    private void bytes() throws IOException, InterruptedException {
        install("a download of 256 MiB", null, server + "/largest.lua");
        install("an endless download", "limits.downloadBytes", server + "/endless.lua");
        zip("full.zip", 1, 512L * MIB);
        install("a zip that unpacks to 512 MiB", null, "./full.zip");
        zip("bomb.zip", 1, 512L * MIB + 1);
        install("a zip of one byte more", "limits.unpackedBytes", "./bomb.zip");
        tar("bomb.tar.gz", 513, MIB);
        install("a tar.gz of 513 files of 1 MiB", "limits.unpackedBytes", "./bomb.tar.gz");
    }

    private void json() throws IOException, InterruptedException {
        user.has("large/grin.json", "{}" + " ".repeat(MIB - 2), "larger/grin.json", "{}" + " ".repeat(MIB - 1));
        install("a manifest of 1 MiB", null, "./large");
        install("one byte more", "limits.manifestBytes", "./larger");
        user.has("deep/grin.json", nested(64), "deeper/grin.json", nested(65), "project/grin.json", "{}");
        install("a manifest of 64 levels", null, "./deep");
        install("65 levels", "limits.jsonDepth", "./deeper");
        user.has("project/grin.lock", nested(100_000), "index.json", nested(100_000));
        run("a lock of 100,000 levels", "limits.jsonDepth", "sync", "project", "--frozen");
        user.grin("config", "set", "indexes", "./index.json");
        run("an index of 100,000 levels", "limits.jsonDepth", "install", "nothing");
        user.grin("config", "unset", "indexes");
        user.environment.put("GRIN_GITHUB_API", server);
        install("an answer of a million levels", "limits.jsonDepth", "u/deep");
        install("an answer of 9 million objects", "limit", "u/wide");
        install("an endless answer", "limit for an answer", "u/endless");
        install("an endless chain of pages", "limit of 100 pages", "u/pages");
        user.environment.putAll(user.github.environment());
    }

    private static String nested(int levels) {
        return "{\"x\":" + "[".repeat(levels - 1) + "]".repeat(levels - 1) + "}";
    }

    private void entries() throws IOException, InterruptedException {
        zip("many.zip", 100_000, 1);
        install("a zip of 100,000 files", null, "./many.zip");
        zip("more.zip", 100_001, 1);
        install("100,001 files", "limits.entries", "./more.zip");
        tar("more.tar.gz", 100_001, 1);
        install("the same as a tar.gz", "limits.entries", "./more.tar.gz");
    }

    /** The first two are a usual size and ten times that, in both globs and files. */
    private void globs() throws IOException, InterruptedException {
        IntFunction<String> file = i -> "src/part" + i % 50 + "/file" + i + ".lua";
        IntFunction<String> glob = i -> "**/*x" + i + "*";
        zipOfNames("usual.zip", 500, file, 50, glob);
        install("50 globs on 500 files", null, "./usual.zip");
        zipOfNames("tenfold.zip", 5000, file, 500, glob);
        install("500 globs on 5,000 files", null, "./tenfold.zip");
        zipOfNames("globs.zip", 20_000, file, 50_000, glob);
        install("50,000 globs on 20,000 files", "limit of 1,000 globs", "./globs.zip");
        // Wildcards alone leave nothing to rule a path out early.
        IntFunction<String> longName = i -> "a".repeat(194) + (100_000 + i);
        IntFunction<String> slowGlob = i -> "*" + "?".repeat(98) + "/?";
        zipOfNames("costly.zip", 1000, longName, 98, slowGlob);
        install("globs at the limit on cost", null, "./costly.zip");
        zipOfNames("costlier.zip", 1000, longName, 100, slowGlob);
        install("two globs more", "limit on its cost", "./costlier.zip");
    }

    private void paths() throws IOException, InterruptedException {
        for (int depth : new int[] {10, 100, 101, 1900}) {
            zipOfNames("deep" + depth + ".zip", 300, i -> i + "/" + "d/".repeat(depth - 2) + "a", 0, i -> "");
            install(
                    "300 paths of " + depth + " levels",
                    depth > 100 ? "limit of 100 levels" : null,
                    "./deep" + depth + ".zip");
        }
        zipOfNames("long.zip", 300, i -> i + ("/" + "n".repeat(204)).repeat(5), 0, i -> "");
        install("paths of over 1,024 bytes", "limit of 1,024 bytes", "./long.zip");
        zipOfNames("folders.zip", 20_000, i -> i + "/" + "d/".repeat(98) + "a", 0, i -> "");
        install("2 million unlisted folders", "limits.entries", "./folders.zip");
        zipOfNames("names.zip", 20_000, i -> ("n".repeat(200) + "/").repeat(5) + i, 0, i -> "");
        install("20 MB of paths", "limits.entries", "./names.zip");
    }

    /** Writes a zip of empty files, with a manifest that ignores the globs. */
    private void zipOfNames(String name, int files, IntFunction<String> path, int globs, IntFunction<String> glob)
            throws IOException {
        try (ZipOutputStream zip = new ZipOutputStream(new BufferedOutputStream(create(name)))) {
            zip.putNextEntry(new ZipEntry("grin.json"));
            zip.write(Archives.bytes(IntStream.range(0, globs)
                    .mapToObj(i -> '"' + glob.apply(i) + '"')
                    .collect(Collectors.joining(",", "{\"ignore\":[", "]}"))));
            for (int i = 0; i < files; i++) {
                zip.putNextEntry(new ZipEntry(path.apply(i)));
            }
        }
    }

    /** Local folders, so that the time is Grin's own. The top one, p0, makes 5,001. */
    private void graph(boolean chain) throws IOException, InterruptedException {
        String shape = chain ? "chain" : "graph";
        for (int i = 0; i <= 5000; i++) {
            String needs = IntStream.rangeClosed(i + 1, chain || i == 0 ? Math.min(i + 1, 5000) : i == 1 ? 5000 : 0)
                    .mapToObj(next -> "\"../p" + next + "\"")
                    .collect(Collectors.joining(","));
            User.write(user.folder.resolve(shape + "/p" + i), "grin.json", "{\"dependencies\":[" + needs + "]}");
        }
        install("a " + shape + " of 5,001 packages", "limits.packages", "./" + shape + "/p0");
        install("a " + shape + " of 5,000", null, "./" + shape + "/p1");
        String computer = "--computer=computer" + computers;
        user.has("computer" + computers + "/one.lua", "print(#grin.list())");
        run("  list --tree", null, computer, "list", "--tree");
        run("  boot", null, computer, "run", "--quota=none", "one.lua");
        run("  boot, stock", null, computer, "run", "--quota=none", "--stock", "one.lua");
        run("  remove", null, computer, "remove", "--quota=none", "local/p1");
    }

    private void zip(String name, int files, long size) throws IOException {
        try (ZipOutputStream zip = new ZipOutputStream(new BufferedOutputStream(create(name)))) {
            for (int i = 0; i < files; i++) {
                zip.putNextEntry(new ZipEntry("file" + i));
                write(zip, size);
            }
        }
    }

    private void tar(String name, int files, long size) throws IOException {
        try (TarArchiveOutputStream tar = new TarArchiveOutputStream(new GZIPOutputStream(create(name), MIB))) {
            for (int i = 0; i < files; i++) {
                TarArchiveEntry entry = new TarArchiveEntry("file" + i);
                entry.setSize(size);
                tar.putArchiveEntry(entry);
                write(tar, size);
                tar.closeArchiveEntry();
            }
        }
    }

    private static void write(OutputStream out, long size) throws IOException {
        if (size == 1) {
            out.write('-');
        } else {
            fill(out, size);
        }
    }

    private OutputStream create(String name) throws IOException {
        return Files.newOutputStream(user.folder.resolve(name));
    }

    private void install(String what, String refusal, String spec) throws IOException, InterruptedException {
        run(what, refusal, "install", spec, "--quota=none", "--computer=computer" + ++computers);
    }

    /** With no refusal to look for, the command has to succeed. */
    private void run(String what, String refusal, String... arguments) throws IOException, InterruptedException {
        Path errors = user.top.resolve("errors");
        long start = System.nanoTime();
        Process process = user.launcher("-Xmx256m", arguments)
                .redirectOutput(ProcessBuilder.Redirect.DISCARD)
                .redirectError(errors.toFile())
                .start();
        if (!process.waitFor(90, TimeUnit.SECONDS)) {
            process.destroyForcibly();
        }
        int code = process.waitFor();
        double seconds = (System.nanoTime() - start) / 1e9;
        String said = Files.readString(errors);
        boolean expected = refusal == null ? code == 0 : code == 1 && said.contains(refusal) && said.length() < 2000;
        allAsExpected &= expected;
        System.out.printf(
                "%-34s %5.1f s  %.600s%n",
                what,
                seconds,
                !expected ? "UNEXPECTED (" + code + ") " + said : refusal == null ? "done" : "refused: " + refusal);
    }
}
