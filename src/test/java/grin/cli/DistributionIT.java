package grin.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import grin.core.Grin;
import grin.kit.User;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipFile;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;

/** What {@code mvn package} made, used as its users would. */
class DistributionIT {
    private static final String RELEASE = "grin-" + Grin.version();

    @AutoClose
    private final User user = new User();

    private String run(Path launcher, String... arguments) throws IOException, InterruptedException {
        List<String> command = new ArrayList<>(List.of(launcher + (OS.WINDOWS.isCurrentOs() ? ".cmd" : "")));
        command.addAll(List.of(arguments));
        ProcessBuilder builder = user.outside(command.toArray(String[]::new));
        builder.environment().put("JAVA_HOME", System.getProperty("java.home"));
        Process process = builder.redirectErrorStream(true).start();
        process.getOutputStream().close();
        String output = new String(process.getInputStream().readAllBytes(), UTF_8);
        assertThat(process.waitFor()).as(output).isZero();
        return output.strip();
    }

    private static void unzip(Path archive, Path folder) throws IOException {
        try (ZipFile zip = ZipFile.builder().setPath(archive).get()) {
            for (ZipArchiveEntry entry : Collections.list(zip.getEntries())) {
                Path file = folder.resolve(entry.getName());
                if (!entry.isDirectory()) {
                    Files.createDirectories(file.getParent());
                    try (InputStream in = zip.getInputStream(entry)) {
                        Files.copy(in, file);
                    }
                    file.toFile().setExecutable((entry.getUnixMode() & 0b001_000_000) != 0);
                }
            }
        }
    }

    @Test
    void theArchiveInstallsAndRunsAPackageWhereverItIsUnpacked() throws IOException, InterruptedException {
        user.github.release("ann/lib", "1.0", "lib/word.lua", "return 'Hello'");
        user.github.release(
                "ann/app",
                "1.0",
                "bin/app.lua",
                "print(require 'word' .. ', ' .. ... .. ' on ' .. grin.engine)",
                "grin.json",
                "{\"dependencies\": \"ann/lib\"}");
        Path elsewhere = user.top.resolve("with a space");
        unzip(Path.of("target", RELEASE + ".zip"), elsewhere);
        Path launcher = elsewhere.resolve(RELEASE).resolve("grin");

        assertThat(launcher.resolveSibling("grin.cmd")).content().contains("grin.jar", "\r\n");
        assertThat(run(launcher, "install", "ann/app")).contains("Installed ann/lib 1.0 (dependency)");
        assertThat(run(launcher, "run", "app", "you")).isEqualTo("Hello, you on java");
        assertThat(run(launcher, "run", "--stock", "app", "you")).isEqualTo("Hello, you on portable");
        assertThat(run(launcher, "datapack", "ann/app", "--out", "pack")).contains("Packed ann/app 1.0");
    }

    @Test
    @DisabledOnOs(OS.WINDOWS)
    void theCheckoutsLauncherWorksThroughLinksFromAnotherFolder() throws IOException, InterruptedException {
        Path bin = Files.createDirectory(user.top.resolve("bin"));
        Files.createSymbolicLink(user.top.resolve("absolute"), Path.of("grin").toAbsolutePath());
        Path link = Files.createSymbolicLink(bin.resolve("grin"), Path.of("../absolute"));
        user.has("tool/tool.lua", "print('from the working folder')");

        assertThat(run(link, "--version")).isEqualTo("grin " + Grin.version());
        assertThat(run(link, "try", "./tool")).endsWith("from the working folder");
    }
}
