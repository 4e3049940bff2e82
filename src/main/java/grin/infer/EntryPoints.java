package grin.infer;

import grin.disk.GamePath;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Where a package's programs and modules are. The top, {@code bin/}, {@code lib/} and {@code src/} all count, and none
 * hides another. Other folders count only if those have no file that is named after the repository.
 *
 * @param bin the folders that go on the shell's path
 * @param lib the folders that {@code require} searches
 */
record EntryPoints(List<String> bin, List<String> lib) {
    /** The folders that apply with no manifest and no layout. */
    static EntryPoints conventional(PackageCode code) {
        return new EntryPoints(List.of(code.isFolder("bin") ? "bin" : ""), List.of(code.isFolder("lib") ? "lib" : ""));
    }

    static EntryPoints infer(PackageCode code) {
        EntryPoints conventional = conventional(code);
        Set<String> bin = new LinkedHashSet<>(builtFolders(code));
        Set<String> lib = new LinkedHashSet<>(bin);
        bin.addAll(conventional.bin);
        lib.addAll(conventional.lib);
        for (String path : code.paths()) {
            if (!path.startsWith("bin/") && !path.startsWith("lib/") && code.isCode(path)) {
                lib.add("");
                break;
            }
        }
        if (hasProgram(code, "")) {
            bin.add("");
        }
        for (String folder : NameRules.PROGRAM_FOLDERS) {
            if (hasProgram(code, folder)) {
                bin.add(folder);
            }
        }
        for (String folder : NameRules.LIBRARY_FOLDERS) {
            if (code.isFolder(folder)) {
                lib.add(folder);
            }
        }
        if (!code.isFolder("bin")
                && new EntryPoints(List.copyOf(bin), List.copyOf(lib))
                        .mainFiles(code)
                        .isEmpty()) {
            addOtherFolders(code, bin, lib);
        }
        return new EntryPoints(List.copyOf(bin), List.copyOf(lib));
    }

    /** Whether a folder is the top, or one of those that repositories usually keep their code in. */
    static boolean isUsual(String folder) {
        return folder.isEmpty()
                || NameRules.PROGRAM_FOLDERS.contains(folder)
                || NameRules.LIBRARY_FOLDERS.contains(folder);
    }

    /** A built file comes first if it is larger than its source, since the build has then filled in the rest. */
    private static List<String> builtFolders(PackageCode code) {
        List<String> folders = new ArrayList<>();
        for (String name : NameRules.BUILT_FOLDERS) {
            String folder = code.spelling(name);
            if (folder != null && namesakeSize(code, folder) > namesakeSize(code, "")) {
                folders.add(folder);
            }
        }
        return folders;
    }

    private static long namesakeSize(PackageCode code, String folder) {
        long largest = 0;
        for (String path : code.codeIn(folder)) {
            largest = code.isNamedAsRepository(path) ? Math.max(largest, code.size(path)) : largest;
        }
        return largest;
    }

    private static boolean hasProgram(PackageCode code, String folder) {
        for (String path : code.codeIn(folder)) {
            if (!code.isInstaller(path) && (!code.isModule(path) || code.isNamedAsRepository(path))) {
                return true;
            }
        }
        return false;
    }

    /** This serves a collection with a folder for each program, and a repository that keeps all its code further down. */
    private static void addOtherFolders(PackageCode code, Set<String> bin, Set<String> lib) {
        boolean isAllDeep = code.paths().stream()
                .noneMatch(path -> isUsual(FileNames.folder(path)) && code.isCode(path) && !code.isTool(path));
        for (String folder : code.folders()) {
            String name = GamePath.name(folder);
            boolean isShallow = !folder.isEmpty() && (isAllDeep || isUsual(FileNames.folder(folder)));
            boolean holdsModules = FileNames.holdsModules(folder);
            boolean hasNamesake = code.codeIn(folder).stream().anyMatch(code::isNamedAsRepository);
            if (hasNamesake) {
                lib.add(folder);
            }
            boolean hasEntry = code.codeIn(folder).stream()
                    .anyMatch(path -> NameRules.ENTRY_NAMES.contains(FileNames.command(path)) && !code.isModule(path));
            if ((hasNamesake || (isShallow && (hasEntry || !holdsModules) && !name.startsWith(".")))
                    && hasProgram(code, folder)) {
                bin.add(folder);
            }
        }
    }

    /** The files that are the package's face: those named after the repository, and {@code init.lua} or {@code main}. */
    List<String> mainFiles(PackageCode code) {
        Set<String> main = new LinkedHashSet<>();
        for (String folder : allFolders()) {
            for (String path : code.codeIn(folder)) {
                String command = FileNames.command(path);
                if (code.isNamedAsRepository(path)
                        || (isUsual(folder) && (command.equals("init") || command.equals("main")))) {
                    main.add(path);
                }
            }
        }
        for (String path : code.named("init.lua")) {
            String folder = FileNames.folder(path);
            if (lib.contains(FileNames.folder(folder)) && FileNames.areAlike(GamePath.name(folder), code.repo)) {
                main.add(path);
            }
        }
        return List.copyOf(main);
    }

    Set<String> allFolders() {
        Set<String> folders = new LinkedHashSet<>(bin);
        folders.addAll(lib);
        return folders;
    }

    /** The files in the {@code bin} folders that are meant to be run, with those named after the repository first. */
    List<String> programs(PackageCode code, PathLocator locator) {
        Set<String> loaded = new HashSet<>();
        for (String path : code.paths()) {
            locator.targetsOf(path).forEach((literal, target) -> {
                if (literal.isNeeded() || literal.isModule()) {
                    loaded.add(target.path());
                }
            });
        }
        List<String> programs = new ArrayList<>();
        int namesakes = 0;
        for (String folder : bin) {
            for (String path : code.codeIn(folder)) {
                boolean isLibrary = loaded.contains(path)
                        || code.isModule(path)
                        || CodeTraits.onlyDefinesFunctions(code.source(path));
                boolean isProgram = folder.equals("bin") || !(isLibrary || code.isTool(path));
                if (isProgram && !List.of("startup", "init").contains(FileNames.command(path))) {
                    programs.add(code.isNamedAsRepository(path) ? namesakes++ : programs.size(), path);
                }
            }
        }
        return programs;
    }

    /** The file that a boot would run. */
    @Nullable
    String startup(PackageCode code) {
        for (String folder : bin) {
            for (String name : List.of("startup", "startup.lua")) {
                if (code.isFile(FileNames.join(folder, name))) {
                    return FileNames.join(folder, name);
                }
            }
        }
        return null;
    }
}
