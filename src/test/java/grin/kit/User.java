package grin.kit;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import grin.cli.Invocation;
import grin.cli.Main;
import grin.core.Config;
import grin.core.Grin;
import grin.core.Setup;
import grin.disk.Disk;
import grin.disk.FolderDisk;
import java.io.ByteArrayInputStream;
import java.io.File;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Someone at a terminal, with a working folder, a home for Grin and a GitHub of their own. Commands run in this JVM. */
public final class User implements AutoCloseable {
    /** A finished command. */
    public record Result(int code, String out, String err) {}

    public final StandInGitHub github = new StandInGitHub();
    public final Map<String, String> environment = new HashMap<>(github.environment());
    public final Path top =
            unchecked(() -> Files.createTempDirectory("grin-test").toRealPath());
    public final Path home = top.resolve("home");
    /** The default computer. */
    public final Path computer = home.resolve("computer");
    /** The working folder. */
    public Path folder = unchecked(() -> Files.createDirectory(top.resolve("work")));

    public User() {
        environment.put("GRIN_HOME", home.toString());
    }

    public Result typing(String input, String... arguments) {
        StringWriter out = new StringWriter();
        StringWriter err = new StringWriter();
        Invocation invocation = new Invocation(
                environment,
                folder,
                new ByteArrayInputStream(input.getBytes(UTF_8)),
                new PrintWriter(out),
                new PrintWriter(err),
                false,
                false);
        int code = new Main(invocation).run(List.of(arguments));
        return new Result(code, out.toString(), err.toString());
    }

    public Result tries(String... arguments) {
        return typing("", arguments);
    }

    /** Runs a command that has to succeed. */
    public Result succeeds(String... arguments) {
        Result result = tries(arguments);
        assertThat(result.code())
                .as("grin %s%n%s%s", List.of(arguments), result.out(), result.err())
                .isZero();
        return result;
    }

    /** The output of a command that has to succeed, without its last line feed. */
    public String grin(String... arguments) {
        return succeeds(arguments).out().stripTrailing();
    }

    /** The errors of a command that has to fail, and to leave the default computer as it was. */
    public String refused(String... arguments) {
        Map<String, String> before = files(computer);
        Result result = tries(arguments);
        assertThat(result.code())
                .as("grin %s%n%s%s", List.of(arguments), result.out(), result.err())
                .isEqualTo(1);
        assertThat(result.err()).doesNotContain("has a fault");
        assertThat(files(computer)).isEqualTo(before);
        return result.err();
    }

    /** What Lua code prints when run as a program of the player's, on the default computer. */
    public String lua(String code, String... flags) {
        write(computer, "program.lua", code);
        List<String> arguments = new ArrayList<>(List.of("run", "--timeout", "120"));
        arguments.addAll(List.of(flags));
        arguments.add("program.lua");
        return grin(arguments.toArray(String[]::new));
    }

    /** The ids of what is on the default computer. */
    public List<String> installed() {
        return Grin.builder(computer).config(Config.load(environment)).build().list().stream()
                .map(installed -> installed.id().toString())
                .toList();
    }

    /** The library, set up as this user's commands are. */
    public Setup library(Disk disk) {
        return Grin.builder(disk).config(Config.load(environment)).workingFolder(folder);
    }

    /** The command as a process of its own, with these options for its JVM. */
    public ProcessBuilder process(List<String> jvmOptions, String... arguments) {
        List<String> command = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:TieredStopAtLevel=1",
                "-cp",
                Stream.of(System.getProperty("java.class.path").split(File.pathSeparator))
                        .map(entry -> Path.of(entry).toAbsolutePath().toString())
                        .collect(Collectors.joining(File.pathSeparator))));
        command.addAll(jvmOptions);
        command.add(Main.class.getName());
        command.addAll(List.of(arguments));
        return outside(command.toArray(String[]::new));
    }

    /** The checkout's launcher, as the benchmarks time it. */
    public ProcessBuilder launcher(String javaOptions, String... arguments) {
        ProcessBuilder builder = outside(Path.of("grin").toAbsolutePath().toString());
        builder.command().addAll(List.of(arguments));
        builder.environment().put("GRIN_JAVA_OPTIONS", javaOptions);
        return builder;
    }

    /** Any program, in this user's folder and with their variables. */
    public ProcessBuilder outside(String... command) {
        ProcessBuilder builder = new ProcessBuilder(command).directory(folder.toFile());
        builder.environment().remove("GITHUB_TOKEN");
        builder.environment().putAll(environment);
        return builder;
    }

    /** Writes files, given as {@link Archives#files} takes them, into the working folder. */
    public void has(Object... files) {
        write(folder, files);
    }

    /** The text of a file in a package's folder, such as {@code u/lib/1.0/lib/x.lua}. */
    public String packageFile(String path) {
        return read(computer.resolve("grin/packages").resolve(path));
    }

    public static String read(Path file) {
        return unchecked(() -> Files.readString(file));
    }

    public static void write(Path folder, Object... files) {
        Archives.files(files)
                .forEach((path, bytes) -> unchecked(() -> {
                    Files.createDirectories(folder.resolve(path).getParent());
                    return Files.write(folder.resolve(path), bytes);
                }));
    }

    /** Each file below a folder with its contents, one character a byte; a folder's path ends in a slash. */
    public static Map<String, String> files(Path folder) {
        return Disks.contents(new FolderDisk(folder));
    }

    public static void delete(Path path) {
        try (Stream<Path> paths = Files.walk(path)) {
            for (Path each : paths.sorted(Comparator.reverseOrder()).toList()) {
                Files.delete(each);
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    interface Io<T> {
        T get() throws IOException;
    }

    static <T> T unchecked(Io<T> work) {
        try {
            return work.get();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Override
    public void close() {
        github.close();
        delete(top);
    }
}
