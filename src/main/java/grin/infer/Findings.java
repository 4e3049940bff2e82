package grin.infer;

import grin.model.Manifest;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * What could keep a package from working, as far as its own files tell. Whether another package has a missing module is
 * for the caller to find out.
 *
 * @param hasCode whether there is anything to run or require, apart from an installer
 * @param missing the modules and APIs that its code loads and that it does not have
 * @param submodules the submodules that its code may need
 * @param lfsPointers the files that hold only a Git LFS pointer in place of their contents
 * @param unbuilt a file that the package runs or loads, but that its build has yet to turn into finished Lua
 * @param desktopUse "FEATURE in FILE", for a part of standard Lua that it needs in order to load and the game lacks
 * @param programsInLib the files directly in {@code lib} that read a command line and return nothing
 * @param isDataPack whether its code is for a world's {@code datapacks} folder, where it becomes part of the ROM
 * @param expectedFolder the folder of the disk outside which the package cannot work
 * @param bootFolder the folder of the package that holds its startup, which is empty for the top
 */
@API(status = API.Status.INTERNAL)
public record Findings(
        boolean hasCode,
        List<MissingModule> missing,
        List<Submodule> submodules,
        List<String> lfsPointers,
        @Nullable String unbuilt,
        @Nullable String desktopUse,
        List<String> programsInLib,
        boolean isDataPack,
        @Nullable String expectedFolder,
        String bootFolder) {
    private static final List<String> BUILD_FILES = List.of("build.xml", "howlfile.lua", "makefile");
    private static final Pattern NAMED_AS_GLOBAL = Pattern.compile("/([A-Z]\\w*)\\.lua\\z");
    private static final String LFS_POINTER = "version https://git-lfs";
    private static final long SMALLEST_LFS_POINTER = 50;
    private static final long LARGEST_LFS_POINTER = 300;

    /** Looks at the files that are to be installed. {@code isChosen} tells that the user picked the programs. */
    static Findings of(
            PackageCode download,
            PackageCode code,
            EntryPoints entryPoints,
            PathLocator locator,
            List<Submodule> submodules,
            boolean isChosen) {
        List<MissingModule> missing = MissingModules.find(code, entryPoints, locator, isChosen);
        boolean hasCode = false;
        List<String> lfsPointers = new ArrayList<>();
        for (String path : code.paths()) {
            hasCode = hasCode
                    || (code.isCode(path)
                            && !(code.isInstaller(path) && code.source(path).contains("http")));
            boolean hasPointersSize = code.size(path) >= SMALLEST_LFS_POINTER && code.size(path) <= LARGEST_LFS_POINTER;
            if (hasPointersSize && code.source(path).startsWith(LFS_POINTER)) {
                lfsPointers.add(path);
            }
        }
        List<Submodule> used = new ArrayList<>(submodules);
        boolean isEmpty = !hasCode;
        // A lone submodule, or one among the libraries, may be loaded in a way that no string shows.
        used.removeIf(submodule -> !submodule.isUsedBy(
                code, isEmpty || submodules.size() == 1 || FileNames.holdsModules(submodule.folder())));
        return new Findings(
                hasCode,
                missing,
                used,
                lfsPointers,
                code.isFile(Manifest.FILE) ? null : findUnbuilt(download, code, entryPoints, locator),
                code.isFile(Manifest.FILE) ? null : findDesktopUse(code, entryPoints, locator, isChosen),
                code.codeIn("lib").stream()
                        .filter(path -> !code.isModule(path) && CodeTraits.readsArguments(code.source(path)))
                        .toList(),
                code.isFile("pack.mcmeta")
                        && code.isFolder("data/computercraft/lua")
                        && entryPoints.mainFiles(code).stream().allMatch(path -> path.startsWith("data/")),
                code.isFile(Manifest.FILE) ? null : findExpectedFolder(code, entryPoints, locator),
                FileNames.folder(Objects.requireNonNullElse(entryPoints.startup(code), "")));
    }

    /** A package may supply the feature itself. A script that starts with {@code #!}, or that none of its programs loads, is taken to be meant for a PC. */
    private static @Nullable String findDesktopUse(
            PackageCode code, EntryPoints entryPoints, PathLocator locator, boolean isChosen) {
        List<String> files = code.paths().stream().filter(code::isCode).toList();
        Set<String> central = null;
        for (String path : files) {
            String feature = CodeTraits.desktopFeature(code.source(path));
            if (feature == null || code.source(path).startsWith("#!")) {
                continue;
            }
            if (central == null) {
                central = MissingModules.filesInUse(code, entryPoints, locator, isChosen)
                        .central();
            }
            if (central.contains(path)
                    && files.stream()
                            .map(code::source)
                            .noneMatch(source ->
                                    source.contains(feature + " = ") || source.contains("function " + feature))) {
                return feature + " in " + path;
            }
        }
        return null;
    }

    private static @Nullable String findUnbuilt(
            PackageCode download, PackageCode code, EntryPoints entryPoints, PathLocator locator) {
        String main = entryPoints.mainFiles(code).stream().findFirst().orElse(null);
        boolean hasBuild = BUILD_FILES.stream().anyMatch(file -> download.spelling(file) != null);
        if (main != null
                && (CodeTraits.needsPreprocessor(code.source(main))
                        || (hasBuild && usesOtherFilesAsGlobals(code, main, locator)))) {
            return main;
        }
        return hasBuild ? findUnbuiltResource(code, locator) : null;
    }

    /** A build may join files into one. Then the main file loads none of them, and uses each as a global of its name. */
    private static boolean usesOtherFilesAsGlobals(PackageCode code, String main, PathLocator locator) {
        if (locator.targetsOf(main).keySet().stream().anyMatch(Literal::namesCode)) {
            return false;
        }
        String source =
                CodeScanner.bareCode(code.source(main), code.source(main).length());
        for (String path : code.paths()) {
            Matcher name = NAMED_AS_GLOBAL.matcher(path);
            if (name.find()
                    && !path.equals(main)
                    && source.contains("= " + name.group(1) + ".")
                    && !source.contains(name.group(1) + " =")) {
                return true;
            }
        }
        return false;
    }

    /**
     * Such code names {@code res.font} as a module, where the repository has only {@code res/font.txt} and a build file.
     * Other code loads a Lua file from a folder such as {@code build}, which is not in the repository.
     */
    private static @Nullable String findUnbuiltResource(PackageCode code, PathLocator locator) {
        Map<String, String> byModuleName = new HashMap<>();
        for (String path : code.paths()) {
            int dot = path.lastIndexOf('.');
            if (path.contains("/") && dot > path.lastIndexOf('/') && !code.isFile(path.substring(0, dot) + ".lua")) {
                byModuleName.putIfAbsent(path.substring(0, dot).replace('/', '.'), path);
            }
        }
        for (String path : code.paths()) {
            for (Literal literal :
                    FileNames.isDeveloperScript(path, code.repo) ? List.<Literal>of() : code.literals(path)) {
                if (byModuleName.containsKey(literal.text())) {
                    return byModuleName.get(literal.text());
                }
                if (literal.text().endsWith(".lua")
                        && !locator.targetsOf(path).containsKey(literal)
                        && !code.isInstaller(path)
                        && FileNames.hasFolderIn(literal.text(), NameRules.BUILT_FOLDERS)) {
                    return literal.text();
                }
            }
        }
        return null;
    }

    /**
     * Grin finds a fixed path only for code that asks through the computer's own functions. An operating system replaces
     * those, and a program that copies itself from a floppy after clearing the disk has deleted its package by then.
     */
    private static @Nullable String findExpectedFolder(PackageCode code, EntryPoints entryPoints, PathLocator locator) {
        String startup = entryPoints.startup(code);
        boolean bootsFromFixedPaths = false;
        if (startup != null && !startup.startsWith("bin/")) {
            String below = startup.substring(0, startup.lastIndexOf('/') + 1);
            for (Map.Entry<Literal, PathLocator.Target> reference :
                    locator.targetsOf(startup).entrySet()) {
                bootsFromFixedPaths |= !reference.getValue().isFoundAnyway()
                        && reference.getValue().path().startsWith(below)
                        && reference.getValue().path().indexOf('/', below.length()) >= 0;
            }
        }
        for (String path : code.paths()) {
            if (!code.isCode(path) || code.isInstaller(path)) {
                continue;
            }
            if (bootsFromFixedPaths && CodeTraits.replacesLoaders(code.source(path))) {
                return "/";
            }
            if (CodeTraits.clearsDisk(code.source(path))
                    && locator.targetsOf(path).values().stream()
                            .anyMatch(target -> target.spelled().startsWith("disk/"))) {
                return "/disk";
            }
        }
        return null;
    }
}
