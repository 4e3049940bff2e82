package grin.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assumptions.assumeThat;

import grin.kit.Archives;
import grin.kit.User;
import grin.kit.WebServer;
import grin.model.Sha256;
import grin.resolve.Parallel;
import java.io.ByteArrayOutputStream;
import java.io.File;
import java.io.IOException;
import java.io.OutputStream;
import java.time.Duration;
import java.util.List;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;

/** Commands on a host that is busy, full or interrupted, and with servers and names that are not what they should be. */
class HostTroubleTest {
    @AutoClose
    final User user = new User();

    @Test
    void changesToAProjectTakeTurns() {
        List<String> names = List.of("k/a", "k/b", "k/c", "k/d");
        names.forEach(name -> user.github.release(name, "1.0", "lib/x.lua", ""));
        user.github.delay(Duration.ofMillis(30));

        Parallel.forEach(names, name -> user.grin("add", name));

        assertThat(User.read(user.folder.resolve("grin.json"))).contains(names);
        assertThat(User.read(user.folder.resolve("grin.lock"))).contains(names);
        assertThat(User.files(user.folder)).containsOnlyKeys("grin.json", "grin.lock");
    }

    @Test
    void aProjectCanBeItsOwnComputer() {
        user.github.release("k/a", "1.0", "lib/x.lua", "");
        user.grin("add", "k/a");

        assertThat(user.grin("sync", "--computer", ".")).contains("k/a");
    }

    @Test
    void aResultThatCannotBeWrittenIsAFailure() throws Exception {
        assumeThat(new File("/dev/full")).exists();

        Process process = user.process(List.of(), "--version")
                .redirectOutput(new File("/dev/full"))
                .start();

        assertThat(new String(process.getErrorStream().readAllBytes(), UTF_8)).contains("standard output");
        assertThat(process.waitFor()).isEqualTo(1);
    }

    @Test
    @EnabledOnOs(OS.LINUX)
    void aFailedWriteNamesTheFile() throws Exception {
        user.has("big/lib/big.lua", "-".repeat(600_000));
        ProcessBuilder builder =
                user.process(List.of("-XX:-UsePerfData"), "install", "./big").redirectErrorStream(true);
        builder.command().addAll(0, List.of("sh", "-c", "ulimit -f 500; exec \"$@\"", "sh"));

        Process process = builder.start();

        assertThat(new String(process.getInputStream().readAllBytes(), UTF_8))
                .contains(user.computer.toString(), "big.lua");
        assertThat(process.waitFor()).isEqualTo(1);
        assertThat(User.files(user.computer)).isEmpty();
    }

    @Test
    @EnabledOnOs(OS.LINUX)
    void stoppingGrinInAHookLeavesNothing() throws Exception {
        user.has(
                "slow/grin.json",
                "{\"scripts\": {\"prepare\": \"wait.lua\"}}",
                "slow/wait.lua",
                "print('waiting') sleep(100)");
        Process process = user.process(List.of(), "install", "./slow")
                .redirectErrorStream(true)
                .start();
        assertThat(process.inputReader().lines().anyMatch(line -> line.contains("waiting")))
                .isTrue();

        process.toHandle().destroy();

        assertThat(process.waitFor()).isNotZero();
        assertThat(user.computer).doesNotExist();
    }

    @Test
    void aDownloadThatWasCompressedUnaskedIsDecoded() throws IOException {
        byte[] archive = Archives.tarGz("lib/b.lua", "return 2");
        String file = serveEncoded("/a.lua", gzip("return 1".getBytes(UTF_8)));
        String labelled = serveEncoded("/b.tar.gz", archive);
        String twice = serveEncoded("/c.tar.gz", gzip(archive));

        user.grin("get", file, "a");
        user.grin("get", labelled, "b", "--sha256", Sha256.of(archive));
        user.grin("get", twice, "c", "--sha256", Sha256.of(archive));

        assertThat(user.folder.resolve("a/a.lua")).hasContent("return 1");
        user.grin("config", "set", "limits.downloadBytes", "1000");
        assertThat(user.refused("install", serveEncoded("/bomb.lua", gzip(new byte[5000]))))
                .contains("limits.downloadBytes");
    }

    private String serveEncoded(String path, byte[] body) {
        return user.github.web.on(path, request -> WebServer.ok(body).setHeader("Content-Encoding", "gzip"));
    }

    private static byte[] gzip(byte[] bytes) throws IOException {
        ByteArrayOutputStream compressed = new ByteArrayOutputStream();
        try (OutputStream out = new GZIPOutputStream(compressed)) {
            out.write(bytes);
        }
        return compressed.toByteArray();
    }

    @Test
    void aManifestCannotForgeALineOrControlTheTerminal() {
        user.has(
                "p/lib/p.lua",
                "",
                "p/grin.json",
                "{\"version\": \"1\\nForged\", \"description\": \"x\\r\\nForged \\u001b[2J\\u202e\"}");

        String output = user.grin("install", "./p") + "\n" + user.grin("list") + "\n" + user.grin("list", "--tree")
                + "\n" + user.grin("info", "p");

        assertThat(output).contains("x Forged ?[2J?").doesNotContain("\nForged");
    }

    @Test
    void noHelpTextShowsAFormatCode() {
        for (String command : Commands.names()) {
            assertThat(user.grin(command, "--help")).doesNotContain("%n");
        }
    }
}
