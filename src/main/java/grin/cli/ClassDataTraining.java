package grin.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import grin.archive.Tree;
import grin.archive.ZipWriter;
import grin.disk.FolderDisk;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLEngine;
import org.apiguardian.api.API;

/**
 * The training run for the JVM's class-data sharing archive. Most of a short command's time is class loading, so the
 * launcher runs this program once, records which classes it loads, and has the JVM archive them.
 *
 * <p>It runs the everyday commands in a temporary folder, against its own server on loopback, and touches none of the
 * user's files. The exit code is 0 only if every command succeeded.
 */
@API(status = API.Status.INTERNAL)
public final class ClassDataTraining {
    private static final List<String> COMMANDS = List.of(
            "install a/app",
            "list",
            "run app",
            "run --stock app",
            "info a/app",
            "verify",
            "upgrade",
            "remove a/app",
            "add a/app@^1",
            "sync --frozen",
            "try ./grin.zip");

    private ClassDataTraining() {}

    public static void main(String[] arguments) throws Exception {
        Path folder = Files.createTempDirectory("grin-training");
        HttpServer server =
                HttpServer.create(new InetSocketAddress(InetAddress.getByAddress(new byte[] {127, 0, 0, 1}), 0), 0);
        int failures = 0;
        try {
            String address = "http://127.0.0.1:" + server.getAddress().getPort();
            server.createContext("/", exchange -> serveFakeGitHub(exchange, address));
            server.start();
            Files.write(folder.resolve("grin.zip"), zip("{}"));
            Map<String, String> environment = Map.of(
                    "GRIN_HOME",
                    folder.resolve("home").toString(),
                    "GRIN_GITHUB_API",
                    address,
                    "GRIN_GITHUB_WEB",
                    address);
            PrintWriter quiet = new PrintWriter(new StringWriter());
            Invocation process = Invocation.ofProcess();
            Main main = new Main(new Invocation(
                    environment, folder, InputStream.nullInputStream(), quiet, process.err(), false, false));
            for (String command : COMMANDS) {
                failures += main.run(List.of(command.split(" ", -1)));
            }
            // Real servers speak TLS, whose classes load as a handshake begins.
            SSLEngine engine = SSLContext.getDefault().createSSLEngine();
            engine.setUseClientMode(true);
            engine.beginHandshake();
        } finally {
            server.stop(0);
            new FolderDisk(folder.resolve("..").normalize())
                    .delete(folder.getFileName().toString());
        }
        System.exit(failures);
    }

    private static void serveFakeGitHub(HttpExchange exchange, String address) throws IOException {
        String path = exchange.getRequestURI().getPath();
        String name = path.contains("/lib") ? "lib" : "app";
        byte[] body = path.endsWith("/releases")
                ? ("[{\"tag_name\": \"1.0\", \"assets\": [{\"name\": \"p.zip.base64\", \"state\": \"uploaded\","
                                + " \"browser_download_url\": \"" + address + "/" + name + "/moved\"}]}]")
                        .getBytes(UTF_8)
                : Base64.getEncoder().encode(zip(name.equals("app") ? "{\"dependencies\": \"a/lib\"}" : "{}"));
        exchange.getResponseHeaders().add("ETag", "\"1\"");
        exchange.getResponseHeaders().add("Location", address + "/" + name);
        try (exchange) {
            exchange.sendResponseHeaders(path.endsWith("/moved") ? 302 : 200, body.length);
            exchange.getResponseBody().write(body);
        }
    }

    private static byte[] zip(String manifest) throws IOException {
        ByteArrayOutputStream zip = new ByteArrayOutputStream();
        ZipWriter.write(
                Tree.of(Map.of("grin.json", manifest.getBytes(UTF_8), "bin/app.lua", "print(1 / 3)".getBytes(UTF_8))),
                zip);
        return zip.toByteArray();
    }
}
