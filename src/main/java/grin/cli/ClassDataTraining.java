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
import java.net.URI;
import java.net.URISyntaxException;
import java.nio.file.DirectoryStream;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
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
            "sync --frozen --computer other",
            "install a/loose",
            "run loose",
            "try ./grin.zip");

    /** The files of each package. The last has no manifest, so that its layout is inferred. */
    private static final Map<String, Map<String, String>> PACKAGES = Map.of(
            "app", Map.of("grin.json", "{\"dependencies\": \"a/lib\"}", "bin/app.lua", "print(1 / 3)"),
            "lib", Map.of("grin.json", "{}", "bin/tool.lua", "print(1)", "lib/lib.lua", "local m = {}\nreturn m"),
            "loose", Map.of("loose.lua", "require('src.part')", "src/part.lua", "return {}", "README.md", "Text"));

    /** Where the classes are that only a finished handshake, and HTTP/2 after it, would load. */
    private static final List<String> TLS_PACKAGES =
            List.of("sun/security/ssl", "sun/security/ec", "sun/security/validator", "okhttp3/internal/http2");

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
            Files.write(folder.resolve("grin.zip"), zip(PACKAGES.getOrDefault("lib", Map.of())));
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
            InterruptHandler.install().finish();
            Preloader.startFor("sync");
            load(WindowsMain.class.getName());
            for (String command : COMMANDS) {
                failures += main.run(WindowsCommandLine.arguments(command, folder));
            }
            // Real servers speak TLS, whose classes load as a handshake begins.
            SSLEngine engine = SSLContext.getDefault().createSSLEngine();
            engine.setUseClientMode(true);
            engine.beginHandshake();
            loadTlsPackages();
        } finally {
            server.stop(0);
            new FolderDisk(folder.resolve("..").normalize())
                    .delete(folder.getFileName().toString());
        }
        System.exit(failures);
    }

    /** A whole handshake would need a certificate, so these classes are loaded by name. */
    private static void loadTlsPackages() throws IOException, URISyntaxException {
        FileSystem jdk = FileSystems.getFileSystem(URI.create("jrt:/"));
        loadTlsPackagesIn(jdk.getPath("/modules/java.base"));
        loadTlsPackagesIn(jdk.getPath("/modules/jdk.crypto.ec"));
        Path jar = Path.of(
                Main.class.getProtectionDomain().getCodeSource().getLocation().toURI());
        if (Files.isRegularFile(jar)) {
            try (FileSystem files = FileSystems.newFileSystem(jar)) {
                loadTlsPackagesIn(files.getPath("/"));
            }
        }
    }

    private static void loadTlsPackagesIn(Path root) throws IOException {
        for (String name : TLS_PACKAGES) {
            if (!Files.isDirectory(root.resolve(name))) {
                continue;
            }
            try (DirectoryStream<Path> files = Files.newDirectoryStream(root.resolve(name), "*.class")) {
                for (Path file : files) {
                    String path = root.relativize(file).toString();
                    load(path.substring(0, path.lastIndexOf('.')).replace('/', '.'));
                }
            }
        }
    }

    private static void load(String className) {
        try {
            Class.forName(className, false, Main.class.getClassLoader());
        } catch (ClassNotFoundException | LinkageError ignored) {
            // A class that is left out of the archive only loads more slowly.
        }
    }

    private static void serveFakeGitHub(HttpExchange exchange, String address) throws IOException {
        String path = exchange.getRequestURI().getPath();
        String name = path.contains("/lib") ? "lib" : path.contains("/loose") ? "loose" : "app";
        byte[] body = path.endsWith("/releases")
                ? ("[{\"tag_name\": \"1.0\", \"assets\": [{\"name\": \"p.zip.base64\", \"state\": \"uploaded\","
                                + " \"browser_download_url\": \"" + address + "/" + name + "/moved\"}]}]")
                        .getBytes(UTF_8)
                : Base64.getEncoder().encode(zip(PACKAGES.getOrDefault(name, Map.of())));
        exchange.getResponseHeaders().add("Content-Type", "application/json; charset=utf-8");
        exchange.getResponseHeaders().add("ETag", "\"1\"");
        exchange.getResponseHeaders().add("Location", address + "/" + name);
        try (exchange) {
            exchange.sendResponseHeaders(path.endsWith("/moved") ? 302 : 200, body.length);
            exchange.getResponseBody().write(body);
        }
    }

    private static byte[] zip(Map<String, String> texts) throws IOException {
        Map<String, byte[]> files = new TreeMap<>();
        texts.forEach((path, text) -> files.put(path, text.getBytes(UTF_8)));
        ByteArrayOutputStream zip = new ByteArrayOutputStream();
        ZipWriter.write(Tree.of(files), zip);
        return zip.toByteArray();
    }
}
