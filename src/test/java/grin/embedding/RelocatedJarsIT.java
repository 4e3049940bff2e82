package grin.embedding;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import grin.core.Grin;
import grin.kit.Archives;
import grin.kit.GitServer;
import grin.kit.User;
import java.io.ByteArrayOutputStream;
import java.io.File;
import java.io.IOException;
import java.io.PrintStream;
import java.lang.module.ModuleDescriptor;
import java.lang.module.ModuleFinder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.parallel.Isolated;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The jars for mods work with nothing else on the class path, and the example mod works with one of them. */
@Isolated("The example prints to System.out")
class RelocatedJarsIT {
    private static final Path TEST_CLASSES = Path.of("target/test-classes");
    private static final Path EXAMPLE = Path.of("examples/mod");

    @AutoClose
    private final ModWorld world = new ModWorld();

    private static Path jar(String classifier) {
        return Path.of("target", "grin-" + Grin.version() + "-" + classifier + ".jar");
    }

    @ParameterizedTest
    @ValueSource(strings = {"relocated", "relocated-all"})
    void itIsAModuleThatSharesNoPackageWithAHost(String classifier) {
        ModuleDescriptor module =
                ModuleFinder.of(jar(classifier)).find("grin").orElseThrow().descriptor();

        assertThat(module.packages())
                .contains("grin.core", "grin.relocated.okhttp3")
                .allMatch(name -> name.startsWith("grin."))
                .noneMatch(name -> name.startsWith("grin.cli"));
        assertThat(module.provides())
                .extracting(ModuleDescriptor.Provides::service)
                .containsExactly("grin.relocated.org.slf4j.spi.SLF4JServiceProvider");
    }

    @Test
    void theExampleModGivesItsComputerTheApiOverTheHostsLuaJ() throws IOException, ReflectiveOperationException {
        world.github.release(
                "rxi/lume", "1.0", "lume.lua", "return { format = function(s, t) return (s:gsub('{1}', t[1])) end }");
        world.releaseWithHook("ann/lib");
        User.write(world.folder, "events.lua", """
                os.queueEvent("key", 28)
                assert(grin.install "ann/lib")
                print(require "made", coroutine.yield())
                """);
        List<Path> files = List.of(jar("relocated"), compile(EXAMPLE.resolve("src/main/java/example")));

        try (ModClassLoader mod = new ModClassLoader(List.of(ModClassLoader.LUAJ), files)) {
            assertThat(runExample(mod, EXAMPLE.resolve("program.lua")))
                    .containsExactly("rxi/lume is installed", "Hello from lume!");
            assertThat(runExample(mod, world.folder.resolve("events.lua"))).containsExactly("42\tkey\t28");
        }
        assertThat(EXAMPLE.resolve("pom.xml")).content().contains("<version>" + Grin.version() + "</version>");
    }

    private Path compile(Path folder) throws IOException {
        Path classes = world.folder.resolve("classes");
        String classPath = jar("relocated") + File.pathSeparator + ModClassLoader.LUAJ;
        List<String> arguments =
                new ArrayList<>(List.of("-Werror", "-proc:none", "-cp", classPath, "-d", classes.toString()));
        try (Stream<Path> sources = Files.list(folder)) {
            sources.forEach(source -> arguments.add(source.toString()));
        }
        ByteArrayOutputStream errors = new ByteArrayOutputStream();
        int status = ToolProvider.getSystemJavaCompiler().run(null, null, errors, arguments.toArray(String[]::new));
        assertThat(status).as(errors.toString(UTF_8)).isZero();
        return classes;
    }

    private List<String> runExample(ModClassLoader mod, Path program) throws ReflectiveOperationException {
        ByteArrayOutputStream output = new ByteArrayOutputStream();
        PrintStream usual = System.out;
        System.setOut(new PrintStream(output, true, UTF_8));
        try {
            mod.call("example.Main", "main", (Object) new String[] {world.folder.toString(), program.toString()});
        } finally {
            System.setOut(usual);
        }
        return output.toString(UTF_8).lines().toList();
    }

    /** Returns a folder with a class that has the name of LuaJ's main class, and none of the members of version 3. */
    private Path olderLuaJ() throws IOException {
        User.write(world.folder, "host/LuaValue.java", "package org.luaj.vm2; public class LuaValue {}");
        return compile(world.folder.resolve("host"));
    }

    @Test
    void aHostWithAnOlderLuaJIsToldWhichJarToUse() throws IOException {
        try (ModClassLoader mod = new ModClassLoader(List.of(olderLuaJ()), List.of(jar("relocated")))) {
            assertThatThrownBy(() -> mod.call("grin.vm.LuaJClasses", "requireVersion3"))
                    .cause()
                    .hasMessageContaining("Use Grin's relocated-all jar");
        }
    }

    /** Each of the three installs needs other libraries. */
    @Test
    void theJarWithItsOwnLuaJIgnoresTheHosts() throws IOException, ReflectiveOperationException {
        world.releaseWithHook("ann/lib");
        String archive = world.github.web.file("/packed.tar.gz", Archives.tarGz("packed.lua", "return 1"));
        GitServer git = new GitServer(world.github.web, "/tool.git");
        git.commit("main", "tool.lua", "print(2)");
        List<Path> files = List.of(jar("relocated-all"), TEST_CLASSES);

        try (ModClassLoader mod = new ModClassLoader(List.of(olderLuaJ()), files)) {
            for (String spec : List.of("ann/lib", archive, "git+" + git.url)) {
                mod.call(JavaHost.class.getName(), "install", world.folder, spec);
            }
        }

        assertThat(world.computerFile("grin/packages/ann/lib/1.0/lib/made.lua")).isEqualTo("return 42");
        assertThat(User.files(world.folder.resolve("computer/0/grin/packages"))).containsValues("return 1", "print(2)");
    }
}
