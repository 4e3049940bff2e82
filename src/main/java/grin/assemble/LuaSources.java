package grin.assemble;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import grin.assemble.ModuleExports.Export;
import grin.model.PackageName;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Base64;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import java.util.zip.CRC32;

/** The project's {@code lua-api/} and {@code installers/}, and what is made from them, as maps of path to text. */
final class LuaSources {
    /** The module that the build makes of {@code lua-api/index.json}. Its value is that file's text. */
    static final String INDEX_MODULE = "source.built_in_index";

    /** The module that the build makes for {@code rednet.scripts}. It lists the modules that each script needs. */
    static final String SCRIPT_MODULES = "rednet.script_modules";

    /** The module that the build makes for the bootstrap. It holds each of Grin's files in base64, by its path. */
    private static final String RUNTIME_MODULE = "runtime_files";

    /** The module that the build makes of the files that begin a boot, so that a computer can mend them by itself. */
    private static final String SPARE_MODULE = "spare_files";

    /** It is joined to the programs in {@code grin/bin}, and starts the reader. */
    private static final String LOADER_MODULE = "module_loader";

    /** It is what opens the packs, and is stored as plain Lua at the start of the first. */
    private static final String READER_MODULE = "pack_reader";

    /** What the built-in libraries use when they run on the host, and what reads unicornpkg's tables there. */
    private static final List<String> HOST_MODULES =
            List.of("format.json", "format.inflate", "util.disk", "catalogue.unicorn_table");

    /** The folders whose Lua is not packed, and may load a packed module by its name. */
    private static final List<String> OUTSIDE_FOLDERS = List.of("lua-api/bin", "lua-api/builtin", "src/main/resources");

    /** What is called by name from code that the build does not read, so that it must not be renamed. */
    private static final Set<Export> CALLED_BY_NAME = Set.of(
            // By released installers: see docs/development/compatibility.md.
            new Export("layer.screen", "progress"),
            new Export("layer.screen", "line"),
            new Export("util", "write"),
            new Export("engine.contents", "checkHash"),
            new Export("format.hash", "sha256"),
            new Export("format.archive", "read"),
            new Export("engine.api", "refreshPath"),
            new Export("engine.api", "sync"),
            // By ComputerRednet.
            new Export("task", "run"),
            new Export("rednet.mirror", "forJavaCore"),
            // By RednetTest.
            new Export("rednet.client", "connect"),
            new Export("rednet.client", "read"));

    private final Path project;
    private final String version;
    private final String repository;
    private final Map<String, LuaModule> modules = new TreeMap<>();
    private final ModulePacker packer;
    private final String reader;

    /** The {@code repository} is Grin's home repository, and is empty if the build has none. */
    LuaSources(Path project, String version, String repository) throws IOException {
        if (!repository.isEmpty() && PackageName.tryParse(repository) == null) {
            throw new IllegalArgumentException(
                    "The property grin.repository is \"" + repository + "\". Write OWNER/REPO, or leave it empty.");
        }
        this.repository = repository;
        this.project = project;
        this.version = version;
        read("lua-api/lib").forEach((path, text) -> add(stem(path).replace('/', '.'), text));
        add(INDEX_MODULE, "return " + LuaLiteral.of(index().getBytes(ISO_8859_1)));
        StringBuilder spare = new StringBuilder("return {");
        bootFiles()
                .forEach((path, text) -> spare.append(
                        "[%s] = %s,".formatted(LuaLiteral.of(path), LuaLiteral.of(text.getBytes(ISO_8859_1)))));
        add(SPARE_MODULE, spare + "}");
        add(SCRIPT_MODULES, "return {" + listWithImports("rednet.floppy") + "," + listWithImports("bootstrap") + "}");
        Map<String, LuaModule> packed = new TreeMap<>(modules);
        packed.remove(LOADER_MODULE);
        List<LuaToken> readerTokens = Objects.requireNonNull(packed.remove(READER_MODULE)).tokens;
        reader = LuaMinifier.minify(READER_MODULE, readerTokens);
        packer = packerOf(packed, readerTokens);
    }

    /** Whatever the Lua outside the packs might mean keeps its name in them. */
    private ModulePacker packerOf(Map<String, LuaModule> packed, List<LuaToken> readerTokens) throws IOException {
        List<List<LuaToken>> outside = new ArrayList<>(List.of(readerTokens));
        for (String folder : OUTSIDE_FOLDERS) {
            read(folder).forEach((path, text) -> {
                if (path.endsWith(".lua") && text.contains("._load")) {
                    outside.add(LuaLexer.tokens(path, text));
                }
            });
        }
        Set<Export> usedOutside = new HashSet<>(CALLED_BY_NAME);
        outside.forEach(tokens -> usedOutside.addAll(ExportNames.mentionedIn(tokens, packed.keySet())));
        Set<String> privateFields = new HashSet<>(text("lua-api/private-fields.txt")
                .lines()
                .filter(line -> !line.startsWith("#"))
                .toList());
        usedOutside.forEach(export -> privateFields.remove(export.field()));
        return new ModulePacker(packed, PackPlan.GRIN, usedOutside, privateFields);
    }

    private void add(String name, String source) {
        modules.put(name, new LuaModule(name, source));
    }

    /** A Lua table's field that lists, under a module's name, that module and all that it imports at any depth. */
    private String listWithImports(String name) {
        Map<String, String> reached = new TreeMap<>();
        addWithImports(name, reached);
        List<String> names =
                reached.keySet().stream().map(file -> LuaLiteral.of(stem(file))).toList();
        return "[%s] = {%s}".formatted(LuaLiteral.of(name), String.join(",", names));
    }

    /** A computer's root with Grin on it. */
    Map<String, String> runtime() throws IOException {
        Map<String, String> files = new TreeMap<>();
        packer.files(reader).forEach((name, text) -> files.put("grin/lib/" + name, text));
        read("lua-api/help").forEach((name, text) -> files.put("grin/help/" + name, text));
        read("lua-api/builtin")
                .forEach((path, text) -> files.put(
                        "grin/packages/" + PackageName.BUILT_IN + "/" + version + "/" + stem(path),
                        LuaMinifier.minify(path, text)));
        files.put("grin/bin/grin-get", linked("lua-api/bin/grin-get.lua"));
        files.putAll(bootFiles());
        files.put("grin/lib/sums", checksums(files));
        return files;
    }

    private Map<String, String> bootFiles() throws IOException {
        return new TreeMap<>(Map.of(
                "grin/bin/grin-startup.lua",
                linked("lua-api/bin/grin-startup.lua"),
                "startup/00-grin.lua",
                linked("lua-api/startup.lua") + "\n"));
    }

    /** A line of CRC-32, size and path for each file, which is what {@code verify} checks in the game. */
    private static String checksums(Map<String, String> files) {
        StringBuilder lines = new StringBuilder();
        files.forEach((path, text) -> {
            CRC32 crc = new CRC32();
            crc.update(text.getBytes(ISO_8859_1));
            lines.append(HexFormat.of().toHexDigits((int) crc.getValue()) + " " + text.length() + " " + path + "\n");
        });
        return lines.toString();
    }

    /** The text that a computer compiles for each module in the runtime. */
    List<String> chunks() {
        return Stream.concat(Stream.of(reader), packer.chunks().stream()).toList();
    }

    /** The modules that the Java core loads itself, each a plain file that calls {@code require}. */
    Map<String, String> hostModules() {
        Map<String, String> files = new TreeMap<>();
        HOST_MODULES.forEach(name -> addWithImports(name, files));
        return files;
    }

    private void addWithImports(String name, Map<String, String> files) {
        LuaModule module = Objects.requireNonNull(modules.get(name), name);
        if (files.put(name + ".lua", LuaMinifier.minify(name, module.tokens)) == null) {
            module.imports().forEach(imported -> addWithImports(imported, files));
        }
    }

    /** The built-in index, without space between its tokens. JSON happens to split into the same tokens as Lua. */
    String index() throws IOException {
        StringBuilder out = new StringBuilder();
        LuaLexer.tokens("index.json", text("lua-api/index.json")).forEach(token -> out.append(token.text()));
        return out.toString();
    }

    Map<String, String> installers(Map<String, String> runtime) throws IOException {
        StringBuilder carried = new StringBuilder("return {");
        runtime.forEach((path, text) -> carried.append("[%s] = '%s',"
                .formatted(LuaLiteral.of(path), Base64.getEncoder().encodeToString(text.getBytes(ISO_8859_1)))));
        add(RUNTIME_MODULE, carried + "}");
        return Map.of(
                "grin.lua",
                "-- Grin " + version + ": grin -u USER -r REPO [-t TAG] [-e] DIR\n"
                        + SelfExpandingProgram.of("grin", linked("installers/grin.lua")) + "\n",
                "grin-get.lua",
                "-- Grin " + version + ": run this to put grin-get on the computer\n"
                        + linked("installers/grin-get.lua") + "\n");
    }

    private String linked(String path) throws IOException {
        return ProgramLinker.link(new LuaModule(path, text(path)), modules);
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
                .replace("@GRIN_VERSION@", version)
                .replace("@GRIN_REPOSITORY@", repository);
    }

    private static String stem(String path) {
        return path.substring(0, path.length() - ".lua".length());
    }
}
