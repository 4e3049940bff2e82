package grin.infer;

import grin.disk.GamePath;
import grin.model.GrinException;
import grin.model.Manifest;
import grin.model.Text;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * Finds the files that {@code --program NAME} takes. The name may be a program's, or that of a <i>role</i>: a folder with
 * a {@code startup} or {@code main} of its own, which is one of several programs that share a repository's code.
 */
final class ProgramSelector {
    private static final int NAMES_SHOWN = 30;

    private final PackageCode code;
    private final PathLocator locator;
    private final List<String> programs;
    private final List<String> mainFiles;
    private final List<String> roles = new ArrayList<>();

    ProgramSelector(PackageCode code, EntryPoints entryPoints, PathLocator locator) {
        this.code = code;
        this.locator = locator;
        for (String folder : code.folders()) {
            boolean isShallow = !folder.isEmpty() && List.of("", "src").contains(FileNames.folder(folder));
            if (isShallow
                    && !NameRules.PROGRAM_FOLDERS.contains(folder)
                    && !FileNames.isInClutterFolder(folder + "/")
                    && hasOwnEntry(folder)) {
                roles.add(folder);
            }
        }
        programs = entryPoints.programs(code, locator);
        mainFiles = entryPoints.mainFiles(code);
    }

    private boolean hasOwnEntry(String folder) {
        for (String path : code.codeIn(folder)) {
            if (List.of("startup", "main").contains(FileNames.command(path)) && !code.isModule(path)) {
                return true;
            }
        }
        return false;
    }

    /** The names that a user can choose from: the roles, or where there are fewer than two, the programs and main modules as well. */
    List<String> choices() {
        Set<String> names = new LinkedHashSet<>();
        for (String role : roles) {
            names.add(GamePath.name(role));
        }
        List<String> files = new ArrayList<>(programs);
        files.addAll(mainFiles);
        for (String program : roles.size() > 1 ? List.<String>of() : files) {
            if (roleOf(program) == null) {
                names.add(FileNames.command(program));
            }
        }
        return List.copyOf(names);
    }

    /** The files and the role's folders that a name means. It fails, with the choices, if there are none. */
    List<String> find(String name) {
        String wanted = FileNames.lower(FileNames.withoutLua(name));
        List<String> found = new ArrayList<>();
        for (String role : roles) {
            if (isCalled(role, wanted)) {
                found.add(role);
            }
        }
        // A program is preferred, then any Lua file, then any folder.
        for (Collection<String> paths : List.of(programs, code.paths(), code.folders())) {
            for (String path : paths) {
                if (isCalled(path, wanted)
                        && (code.isCode(path) || code.isFolder(path))
                        && (found.isEmpty()
                                || (paths == programs && roleOf(path) == null && roles.containsAll(found)))) {
                    found.add(path);
                }
            }
        }
        if (found.isEmpty()) {
            List<String> choices = choices();
            throw new GrinException(
                    GrinException.Kind.NOT_FOUND,
                    "it has no program called " + Text.printable(Text.fromBytes(name)) + ". It has "
                            + (choices.isEmpty() ? "none" : Text.fromBytes(Text.joinAtMost(choices, NAMES_SHOWN)))
                            + ".");
        }
        return found;
    }

    private static boolean isCalled(String path, String wanted) {
        return ("/" + FileNames.lower(FileNames.withoutLua(path))).endsWith("/" + wanted);
    }

    private @Nullable String roleOf(String path) {
        for (String role : roles) {
            if (FileNames.isWithin(path, role)) {
                return role;
            }
        }
        return null;
    }

    /** The files of what {@link #find} gave, those that they use, their help, and the licence and manifest. */
    Set<String> filesOf(List<String> chosen) {
        Set<String> starts = new TreeSet<>();
        for (String path : chosen) {
            for (String file : code.within(path)) {
                if (file.equals(path) || !FileNames.isClutterFile(file)) {
                    starts.add(file);
                }
            }
            for (String help : code.within("help")) {
                if (FileNames.areAlike(GamePath.name(help).replaceFirst("\\.\\w+$", ""), FileNames.command(path))) {
                    starts.add(help);
                }
            }
        }
        for (String path : code.paths()) {
            if (!path.contains("/")
                    && (FileNames.isLicence(path) || path.equals(Manifest.FILE) || launchesRole(path, chosen))) {
                starts.add(path);
            }
        }
        return Reachability.from(starts, code, locator, (from, literal, target, file) -> {
            String role = roleOf(file);
            boolean isOtherRole = role != null && !chosen.contains(role) && !role.equals(roleOf(from));
            // The files at the top name every role, so only code that needs a file gets it from another.
            boolean isNeeded = literal.isNeeded() && !literal.isPrefix() && from.contains("/");
            boolean isOtherProgram = !file.equals(target.path()) && programs.contains(file);
            return ClutterFilter.isMeant(literal, target, file) && (!isOtherRole || isNeeded) && !isOtherProgram;
        });
    }

    /** Whether a file at the top names a chosen role's folder, as a shared {@code startup} or {@code configure} does. */
    private boolean launchesRole(String file, List<String> chosen) {
        if (Collections.disjoint(chosen, roles)
                || code.isInstaller(file)
                || code.source(file).contains("http.get")) {
            return false;
        }
        for (PathLocator.Target target : locator.targetsOf(file).values()) {
            if (chosen.contains(roleOf(target.path()))) {
                return true;
            }
        }
        return false;
    }
}
