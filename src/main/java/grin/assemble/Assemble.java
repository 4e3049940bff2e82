package grin.assemble;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import grin.vm.Precompiled;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apiguardian.api.API;

/**
 * The build step. It writes {@code grin/runtime/}, the image of a computer that holds Grin, the installers, the
 * built-in index and the few modules that the Java core reads itself, and the compiled form of the Lua.
 */
@API(status = API.Status.INTERNAL)
public final class Assemble {
    private Assemble() {}

    public static void main(String[] args) throws IOException {
        if (args.length != 3) {
            throw new IllegalArgumentException("Usage: Assemble PROJECT_DIR CLASSES_DIR INSTALLERS_DIR");
        }
        Path resources = Path.of(args[1], "grin");
        String version = Files.readString(resources.resolve("version.txt")).strip();
        String repository =
                Files.readString(resources.resolve("repository.txt")).strip();
        LuaSources sources = new LuaSources(Path.of(args[0]), version, repository);
        Map<String, String> runtime = sources.runtime();
        Map<String, String> installers = sources.installers(runtime);

        empty(resources.resolve("runtime"));
        write(resources.resolve("runtime"), runtime);
        empty(resources.resolve("modules"));
        write(resources.resolve("modules"), sources.hostModules());
        write(resources, Map.of("index.json", sources.index()));
        write(resources.resolve("installers"), installers);
        write(Path.of(args[2]), installers);
        List<byte[]> chunks = bootSources(resources);
        sources.chunks().forEach(chunk -> chunks.add(chunk.getBytes(ISO_8859_1)));
        Files.write(Path.of(args[1], Precompiled.RESOURCE), Precompiled.write(chunks));
    }

    /** The Lua files of the ROM, of the emulator, and of Grin on the computer. */
    private static List<byte[]> bootSources(Path resources) throws IOException {
        List<byte[]> sources = new ArrayList<>();
        for (String folder : List.of("rom", "computer", "built-in", "runtime")) {
            try (Stream<Path> paths = Files.walk(resources.resolve(folder))) {
                for (Path path : paths.sorted().toList()) {
                    if (path.toString().endsWith(".lua") && Files.isRegularFile(path)) {
                        sources.add(Files.readAllBytes(path));
                    }
                }
            }
        }
        return sources;
    }

    private static void empty(Path folder) throws IOException {
        if (Files.exists(folder)) {
            try (Stream<Path> paths = Files.walk(folder)) {
                for (Path path : paths.sorted(Comparator.reverseOrder()).toList()) {
                    Files.delete(path);
                }
            }
        }
    }

    private static void write(Path folder, Map<String, String> files) throws IOException {
        for (Map.Entry<String, String> file : files.entrySet()) {
            Path target = folder.resolve(file.getKey());
            Files.createDirectories(target.getParent());
            Files.writeString(target, file.getValue(), ISO_8859_1);
        }
    }
}
