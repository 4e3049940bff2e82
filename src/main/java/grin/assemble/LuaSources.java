package grin.assemble;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;

/** The project's {@code lua-api/} and {@code installers/}, and what is made from them, as maps of path to text. */
final class LuaSources {
    private final Path project;
    private final String version;
    private final ModulePacker modules;

    LuaSources(Path project, String version) throws IOException {
        this.project = project;
        this.version = version;
        Map<String, String> sources = new TreeMap<>();
        read("lua-api/lib").forEach((path, text) -> sources.put(stem(path).replace('/', '.'), text));
        this.modules = new ModulePacker(sources);
    }

    /** A computer's root with Grin on it. Modules lie side by side, since each folder costs 500 bytes of the disk. */
    Map<String, String> runtime() throws IOException {
        Map<String, String> files = new TreeMap<>();
        List<String> plain = new ArrayList<>();
        modules.library().forEach((name, text) -> {
            files.put("grin/lib/" + name, text);
            if (name.endsWith(".lua")) {
                plain.add(stem(name));
            }
        });
        read("lua-api/help").forEach((name, text) -> files.put("grin/help/" + name, text));
        read("lua-api/builtin")
                .forEach((path, text) -> files.put(
                        "grin/packages/Team-CC-Corp/Grin/" + version + "/" + stem(path),
                        LuaMinifier.minify(path, text)));
        files.put("grin/bin/grin-get", minified("lua-api/bin/grin-get.lua"));
        files.put(
                "grin/bin/grin-startup.lua",
                minified("lua-api/bin/grin-startup.lua").replace("@PLAIN_MODULES@", String.join(" ", plain)));
        files.put("startup/00-grin.lua", standalone("lua-api/startup.lua", ""));
        files.put("grin/lib/index.json", withoutSpace(text("lua-api/index.json")));
        return files;
    }

    Map<String, String> installers(Map<String, String> runtime) throws IOException {
        StringBuilder carried = new StringBuilder("local RUNTIME = {");
        runtime.forEach((path, text) -> carried.append('[')
                .append(LuaLiteral.of(path))
                .append("] = ")
                .append(LuaLiteral.of(text.getBytes(ISO_8859_1)))
                .append(",\n"));
        return Map.of(
                "grin.lua",
                "-- Grin " + version + ": grin -u USER -r REPO [-t TAG] [-e] DIR\n"
                        + standalone("installers/grin.lua", ""),
                "grin-get.lua",
                "-- Grin " + version + ": run this to put grin-get on the computer\n"
                        + standalone("installers/grin-get.lua", carried + "}\n"));
    }

    /** A program together with every module that it requires. */
    private String standalone(String path, String prelude) throws IOException {
        return LuaMinifier.minify(path, prelude + modules.bundle(path, text("installers/modules.lua"), text(path)))
                + "\n";
    }

    /** JSON happens to split into the same tokens as Lua. */
    private static String withoutSpace(String json) {
        StringBuilder out = new StringBuilder();
        LuaLexer.tokens("index.json", json).forEach(t -> out.append(t.text()));
        return out.toString();
    }

    private String minified(String path) throws IOException {
        return LuaMinifier.minify(path, text(path));
    }

    private Map<String, String> read(String folder) throws IOException {
        Path root = project.resolve(folder);
        Map<String, String> files = new TreeMap<>();
        try (Stream<Path> paths = Files.walk(root)) {
            for (Path file : paths.filter(Files::isRegularFile).toList()) {
                String path = root.relativize(file).toString().replace(File.separatorChar, '/');
                files.put(path, text(folder + "/" + path));
            }
        }
        return files;
    }

    private String text(String path) throws IOException {
        return Files.readString(project.resolve(path), ISO_8859_1)
                .replace("\r\n", "\n")
                .replace("@GRIN_VERSION@", version);
    }

    private static String stem(String path) {
        return path.substring(0, path.length() - ".lua".length());
    }
}
