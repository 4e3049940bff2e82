package grin.lua;

import grin.disk.GamePath;
import grin.model.Lock;
import grin.model.Locked;
import grin.model.PackageId;
import grin.model.PackageName;
import grin.model.Text;
import grin.store.Installed;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Finds the file that a module's name means among the installed packages, for hosts without CraftOS. It loads nothing.
 * On a computer, the Lua modules {@code layer.module_search} and {@code layer.fixed_paths} apply the same rules.
 */
final class ModuleSearch {
    private static final List<String> ENDINGS = List.of("", ".lua", "/init.lua");

    /** A module's file, and the package in whose scope it runs. */
    record ModuleFile(Locked owner, String file) {}

    private final Installed computer;

    ModuleSearch(Installed computer) {
        this.computer = computer;
    }

    /** Returns the package and the versions that its dependencies resolved to. */
    List<Locked> visibleTo(Locked owner) {
        List<Locked> visible = new ArrayList<>(List.of(owner));
        for (PackageId id : Lock.targets(owner.dependencies())) {
            Locked dependency = computer.present().get(id);
            if (dependency != null) {
                visible.add(dependency);
            }
        }
        return visible;
    }

    /** Finds a module for code that belongs to no package, and so sees no private files by their bare names. */
    @Nullable
    ModuleFile inActivePackages(String name) throws IOException {
        for (Locked entry : computer.present().packages()) {
            ModuleFile found = computer.present().isActive(entry) ? inPackage(entry, name, false) : null;
            if (found != null) {
                return found;
            }
        }
        return null;
    }

    /** Finds a module for a package's code: among its own, below its fixed paths, and then in its dependencies. */
    @Nullable
    ModuleFile forCodeOf(Locked owner, String name) throws IOException {
        for (Locked entry : visibleTo(owner)) {
            ModuleFile found = inPackage(entry, name, true);
            if (found == null && entry.equals(owner)) {
                found = belowFixedPath(owner, name);
            }
            if (found != null) {
                return found;
            }
        }
        return null;
    }

    /**
     * Finds a module in one package. A name that starts with the repository's name or one of the layout's, in any letter
     * case, is also tried from the top of each library folder.
     */
    @Nullable
    ModuleFile inPackage(Locked entry, String name, boolean seesPrivate) throws IOException {
        String path = name.replace('.', '/');
        List<String> packageNames = new ArrayList<>(List.of(entry.name().repo()));
        packageNames.addAll(entry.layout().names());
        List<String> qualifiedStems = new ArrayList<>();
        for (String known : packageNames) {
            if ((path + "/").toLowerCase(Locale.ROOT).startsWith(known.toLowerCase(Locale.ROOT) + "/")) {
                qualifiedStems.addAll(List.of(known + path.substring(known.length()), path.substring(known.length())));
            }
        }
        for (String folder : computer.folder(entry).folders("lib")) {
            String file = firstFile(entry, folder, List.of(path));
            if (file == null || (!seesPrivate && isPrivate(entry, file))) {
                file = firstFile(entry, folder, qualifiedStems);
            }
            if (file != null) {
                return new ModuleFile(entry, file);
            }
        }
        return null;
    }

    private @Nullable ModuleFile belowFixedPath(Locked owner, String name) throws IOException {
        String path = GamePath.clean(name.replace('.', '/'));
        List<String> stems = new ArrayList<>();
        // The keys are sorted, so a longer one that fits comes later, and is put first.
        owner.layout().fixedPaths().forEach((key, target) -> {
            String spelled = Text.asBytes(key);
            if (spelled.equals(path + ".lua")) {
                stems.add(0, Text.asBytes(target));
            } else if (GamePath.contains(spelled, path)) {
                stems.add(0, Text.asBytes(target) + "/" + path.substring(spelled.length()));
            }
        });
        String file = firstFile(owner, topOf(owner), stems);
        return file == null ? null : new ModuleFile(owner, file);
    }

    private boolean isPrivate(Locked entry, String file) {
        return entry.layout().privateModules().stream()
                .anyMatch(path -> GamePath.contains(GamePath.child(topOf(entry), Text.asBytes(path)), file));
    }

    private @Nullable String firstFile(Locked entry, String folder, List<String> stems) throws IOException {
        for (String stem : stems) {
            for (String ending : ENDINGS) {
                String path = GamePath.clean(GamePath.clean(folder + "/" + stem) + ending);
                String file = throughSubmodules(entry, path);
                if (GamePath.contains(folder, path) && computer.disk().isFile(file)) {
                    return file;
                }
            }
        }
        return null;
    }

    /** A submodule's folder in a package stands for the top of the dependency that holds it. */
    private String throughSubmodules(Locked entry, String path) {
        for (Map.Entry<String, String> submodule : entry.layout().submodules().entrySet()) {
            String folder = GamePath.child(topOf(entry), Text.asBytes(submodule.getKey()));
            PackageName name = PackageName.tryParse(submodule.getValue());
            for (Locked dependency : visibleTo(entry)) {
                if (name != null && dependency.answersTo(name) && GamePath.contains(folder, path)) {
                    return throughSubmodules(dependency, topOf(dependency) + path.substring(folder.length()));
                }
            }
        }
        return path;
    }

    private String topOf(Locked entry) {
        return computer.folder(entry).root();
    }
}
