package grin.author;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.eclipsesource.json.JsonObject;
import grin.core.Config;
import grin.disk.Disk;
import grin.disk.FolderDisk;
import grin.disk.GamePath;
import grin.model.GrinException;
import grin.model.HomeRepository;
import grin.model.Json;
import grin.model.Manifest;
import grin.model.PackageName;
import grin.model.Text;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * Creates the files of a new package for {@code grin init}, and never overwrites one. In a folder that already has
 * code, the manifest describes that code and no sample is added.
 */
@API(status = API.Status.INTERNAL)
public final class Scaffold {
    /** The name, version and description to write into the manifest. */
    public record Answers(String name, String version, String description) {}

    private static final String SCHEMA = ".grin/grin.schema.json";
    private static final List<String> PROGRAM_FOLDERS = List.of("bin", "programs");
    private static final List<String> LIBRARY_FOLDERS = List.of("lib", "libs", "apis", "modules", "src");

    private final Path folder;
    private final Disk disk;
    private final Manifest existing;
    private final List<String> codeFiles = new ArrayList<>();
    private final List<String> specs = new ArrayList<>();

    /** Looks at a folder, which need not exist. */
    public Scaffold(Path folder, Config config) throws IOException {
        if (Files.exists(folder) && !Files.isDirectory(folder)) {
            throw GrinException.invalid(folder + " is a file. Name a folder.");
        }
        this.folder = folder;
        if (!Files.exists(folder)) {
            disk = new FolderDisk(folder);
            existing = Manifest.EMPTY;
            return;
        }
        Workspace workspace = new Workspace(folder, config);
        disk = new WorkspaceDisk(new LocalFileFilter(workspace));
        existing = workspace.manifest;
        findLuaFiles("");
    }

    private void findLuaFiles(String path) throws IOException {
        for (String name : disk.list(path)) {
            String file = GamePath.child(path, name);
            if (disk.isFolder(file)) {
                findLuaFiles(file);
            } else if (name.endsWith("_spec.lua")) {
                specs.add(file);
            } else if (name.endsWith(".lua")
                    || (!name.contains(".") && (PROGRAM_FOLDERS.contains(path) || LIBRARY_FOLDERS.contains(path)))) {
                codeFiles.add(file);
            }
        }
    }

    /** Whether there is a manifest, so that there is nothing to ask. */
    public boolean hasManifest() throws IOException {
        return disk.exists(Manifest.FILE);
    }

    /** Returns the default answers, taken from the folder's manifest, Git origin and tags, or name. */
    public Answers suggestions() throws IOException {
        PackageName name = Objects.requireNonNullElse(existing.name(), Workspace.defaultName(folder));
        return new Answers(
                name.user().equals(Workspace.LOCAL) ? name.repo() : name.toString(),
                Objects.requireNonNullElse(existing.version(), VersionSequence.next(GitCheckout.tags(folder))),
                Objects.requireNonNullElse(existing.description(), ""));
    }

    /** Parses a package name that the user typed, and fails if no package can have it. */
    public static PackageName checkedName(String text) {
        PackageName name = PackageName.tryParse(text.contains("/") ? text : Workspace.LOCAL + "/" + text);
        if (name == null || name.isBuiltIn() || name.repo().startsWith(".")) {
            throw GrinException.invalid("\"" + text + "\" cannot be the package's name. Write user/repo as on GitHub,"
                    + " or one word, in letters, digits, '.', '_' and '-'.");
        }
        return name;
    }

    /** Writes the files that are missing, and tells {@code report} of each. */
    public void write(Answers answers, Consumer<String> report) throws IOException {
        write(answers, HomeRepository.name(), report);
    }

    /** Writes them as a Grin with this home repository, or with none, would. */
    void write(Answers answers, @Nullable PackageName home, Consumer<String> report) throws IOException {
        String program = checkedName(answers.name()).repo();
        if (answers.version().isBlank()) {
            throw GrinException.invalid("The version is empty. Write one such as 0.1.0.");
        }
        Map<String, String> files = new LinkedHashMap<>();
        files.put(Manifest.FILE, Json.write(manifest(answers)));
        if (codeFiles.isEmpty()) {
            String module = moduleName(program);
            Map<String, String> values = Map.of("PROGRAM", program, "MODULE", module);
            files.put("bin/" + program + ".lua", template("program.lua", values));
            files.put("lib/" + module + ".lua", template("library.lua", values));
            files.put("help/" + program + ".txt", help(answers, program));
            files.put("spec/" + module + "_spec.lua", template("spec.lua", values));
        } else {
            report.accept("Found " + describeCode() + ".");
            if (specs.isEmpty()) {
                files.put("spec/syntax_spec.lua", template("syntax.lua", Map.of()));
            }
        }
        files.put(".gitignore", template("gitignore", Map.of()));
        files.putAll(Workflow.files(home));
        files.put(".luarc.json", template("luarc.json", Map.of()));
        files.put(SCHEMA, GeneratedScript.resource("author/grin.schema.json"));
        for (String name : List.of("grin.lua", "spec.lua")) {
            files.put(".grin/types/" + name, GeneratedScript.resource("author/types/" + name));
        }
        for (Map.Entry<String, String> file : files.entrySet()) {
            Path target = folder.resolve(file.getKey());
            boolean exists = Files.exists(target, LinkOption.NOFOLLOW_LINKS);
            if (!exists) {
                OutputFiles.write(target, file.getValue().getBytes(UTF_8));
            }
            report.accept((exists ? "Kept " : "Wrote ") + file.getKey());
        }
        String advice = Workflow.advice(folder, home);
        if (advice != null) {
            report.accept(advice);
        }
    }

    private JsonObject manifest(Answers answers) {
        JsonObject manifest = new JsonObject()
                .set("$schema", "./" + SCHEMA)
                .set("name", answers.name())
                .set("version", answers.version())
                .set("description", answers.description());
        List<String> programs = foldersWithCode(PROGRAM_FOLDERS);
        List<String> libraries = foldersWithCode(LIBRARY_FOLDERS);
        if (!programs.isEmpty()) {
            manifest.set("bin", Json.array(programs));
        }
        if (!libraries.isEmpty()) {
            // "." stays a library folder, so that existing code can still require "src.name".
            boolean isDefault = libraries.equals(List.of("lib"));
            manifest.set("lib", Json.array(isDefault ? libraries : append(libraries, ".")));
        }
        if (codeFiles.contains("startup.lua") && !programs.isEmpty()) {
            manifest.set("startup", "startup.lua");
        }
        return manifest.set("ignore", Json.array(List.of(".*", "/dist", "/spec", "/grin.lock")));
    }

    private static List<String> append(List<String> list, String last) {
        List<String> all = new ArrayList<>(list);
        all.add(last);
        return all;
    }

    private List<String> foldersWithCode(List<String> folders) {
        return folders.stream()
                .filter(name -> codeFiles.stream().anyMatch(file -> file.startsWith(name + "/")))
                .toList();
    }

    private String describeCode() {
        List<String> found = new ArrayList<>();
        foldersWithCode(PROGRAM_FOLDERS).forEach(name -> found.add("programs in " + name + "/"));
        foldersWithCode(LIBRARY_FOLDERS).forEach(name -> found.add("libraries in " + name + "/"));
        List<String> others = codeFiles.stream()
                .filter(file -> !PROGRAM_FOLDERS.contains(
                                GamePath.segments(file).get(0))
                        && !LIBRARY_FOLDERS.contains(GamePath.segments(file).get(0)))
                .toList();
        if (!others.isEmpty()) {
            found.add(Text.joinAtMost(others, 5));
        }
        return String.join(", ", found);
    }

    /** Returns a module name that has no dots and is not one of Lua's standard modules. */
    private static String moduleName(String program) {
        String name = program.replace('.', '_');
        return ReachableFiles.STANDARD_MODULES.contains(name) ? name + "_lib" : name;
    }

    private static String help(Answers answers, String program) {
        return (answers.description().isBlank() ? "" : answers.description() + "\n\n") + "Usage: " + program
                + " [NAME]\n";
    }

    /**
     * Reads a template and fills in its {@code @NAME@} placeholders. The values are names and versions, so they need no
     * escaping.
     */
    static String template(String name, Map<String, String> values) throws IOException {
        String text = GeneratedScript.resource("author/template/" + name);
        for (Map.Entry<String, String> placeholder : values.entrySet()) {
            text = text.replace("@" + placeholder.getKey() + "@", placeholder.getValue());
        }
        return text;
    }
}
