package grin.infer;

import com.eclipsesource.json.JsonArray;
import com.eclipsesource.json.JsonObject;
import grin.model.Text;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * Writes what was inferred about a package as the members of a lock's {@code layout}. It leaves out whatever the
 * conventions already give, so a package that follows them has no layout at all.
 */
final class LayoutWriter {
    private final PackageCode code;
    private final EntryPoints entryPoints;
    private final PathLocator locator;
    private final JsonObject json = new JsonObject();

    LayoutWriter(PackageCode code, EntryPoints entryPoints, PathLocator locator) {
        this.code = code;
        this.entryPoints = entryPoints;
        this.locator = locator;
    }

    JsonObject toJson() {
        return json;
    }

    /** Lists what the download has and the package lacks. A folder that goes whole is listed once. */
    void addOmissions(PackageCode download) {
        Set<String> omitted = new TreeSet<>();
        for (String path : download.paths()) {
            String highest = path;
            while (!code.isFolder(FileNames.folder(highest))) {
                highest = FileNames.folder(highest);
            }
            if (!code.isFile(path)) {
                omitted.add(highest);
            }
        }
        addList("omit", omitted);
    }

    void addRenames(Map<String, String> renames) {
        JsonObject members = new JsonObject();
        // A method reference into the JSON library would keep its classes out of the class-data archive.
        renames.forEach((from, to) -> members.add(from, to));
        json.add("rename", members);
    }

    /**
     * Adds the folders, the programs and the startup. A repository's {@code startup} is usually meant for a computer that
     * does nothing else, so it is off. One that was packed into an asset, or lies in {@code bin}, was meant for Grin.
     */
    void addEntryPoints(boolean isSourceArchive, boolean keepsStartupOn) {
        EntryPoints conventional = EntryPoints.conventional(code);
        String startup = entryPoints.startup(code);
        boolean ranByConvention = startup != null && startup.equals(conventional.startup(code));
        boolean isInBin = startup != null && startup.startsWith("bin/");
        boolean isOff = startup != null && !(ranByConvention && (isInBin || !isSourceArchive || keepsStartupOn));
        if (!entryPoints.bin().equals(conventional.bin()) || isOff) {
            json.add("bin", toArray(entryPoints.bin()));
            if (startup != null) {
                json.add("startup", Text.fromBytes(startup)).add("startupOff", isOff);
            }
        }
        if (!entryPoints.lib().equals(conventional.lib())) {
            json.add("lib", toArray(entryPoints.lib()));
        }
        if (!entryPoints.bin().equals(List.of("bin"))
                && (isSourceArchive || !code.isFolder("lib") || !code.codeIn("").isEmpty())) {
            List<String> programs = entryPoints.programs(code, locator);
            json.add("programs", toArray(programs));
            addList("private", privateModules(programs, startup));
        }
    }

    /**
     * The modules that lie beside a program for its own use. If the package is that program, all of them are; otherwise
     * only those with a name that any program might have.
     */
    private List<String> privateModules(List<String> programs, @Nullable String startup) {
        List<String> modules = new ArrayList<>();
        boolean isApplication = !programs.isEmpty() && code.isNamedAsRepository(programs.get(0));
        for (String folder : programs.isEmpty() && startup == null ? List.<String>of() : entryPoints.bin()) {
            for (String path : entryPoints.lib().contains(folder) ? code.codeIn(folder) : List.<String>of()) {
                String name = FileNames.command(path);
                if (!code.isNamedAsRepository(path)
                        && !name.equals("init")
                        && (isApplication || NameRules.COMMON_NAMES.contains(FileNames.lower(name)))) {
                    modules.add(path);
                }
            }
        }
        return modules;
    }

    /** Adds the paths that the code spells, and the names that it has for its own library folder. */
    void addFixedPaths() {
        SortedMap<String, String> paths = new TreeMap<>();
        Set<String> names = new TreeSet<>();
        boolean writesStartup = false;
        for (String file : code.paths()) {
            if (code.isTool(file)
                    && (code.source(file).contains("http") || !entryPoints.bin().contains(FileNames.folder(file)))) {
                continue;
            }
            writesStartup = writesStartup || takesStartupForFile(file);
            locator.targetsOf(file).forEach((literal, target) -> {
                if (target.rootName() != null && !target.rootName().equalsIgnoreCase(code.repo)) {
                    names.add(target.rootName());
                }
                // A program's own name in its code is for its usage line, or for updating itself.
                if (!target.isFoundAnyway() && !(target.path().equals(file) && !literal.namesCode())) {
                    paths.putIfAbsent(target.spelled(), target.path());
                }
            });
        }
        JsonObject members = new JsonObject();
        paths.forEach((spelled, path) -> {
            if (!isCoveredByFolder(spelled, path, paths)) {
                members.add(spelled, toText(path));
            }
        });
        json.add("paths", members);
        addList("names", names);
        json.add("writesStartup", writesStartup && !paths.containsKey("startup"));
    }

    /** Code that asks whether {@code startup} is a folder, or spells a path inside it, knows that it may be one. */
    private boolean takesStartupForFile(String file) {
        boolean spellsIt = false;
        for (Literal literal : code.literals(file)) {
            if (literal.text().startsWith("startup/") || literal.text().startsWith("/startup/")) {
                return false;
            }
            spellsIt |= literal.text().equals("startup") || literal.text().equals("/startup");
        }
        return spellsIt && CodeTraits.writesFilesWithoutStartupCheck(code.source(file));
    }

    private boolean isCoveredByFolder(String spelled, String path, Map<String, String> paths) {
        for (String key = FileNames.folder(spelled); !key.isEmpty(); key = FileNames.folder(key)) {
            String folder = paths.get(key);
            if (folder != null && code.isFolder(folder)) {
                return FileNames.join(folder, spelled.substring(key.length() + 1))
                        .equals(path);
            }
        }
        return false;
    }

    private void addList(String field, Collection<String> paths) {
        if (!paths.isEmpty()) {
            json.add(field, toArray(paths));
        }
    }

    private static JsonArray toArray(Collection<String> paths) {
        JsonArray array = new JsonArray();
        paths.forEach(path -> array.add(toText(path)));
        return array;
    }

    private static String toText(String path) {
        return path.isEmpty() ? "." : Text.fromBytes(path);
    }
}
