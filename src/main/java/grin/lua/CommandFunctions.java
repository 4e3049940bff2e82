package grin.lua;

import static grin.lua.LuaConversions.list;
import static grin.lua.LuaConversions.lua;

import com.eclipsesource.json.JsonValue;
import grin.core.AvailableUpgrade;
import grin.core.Change;
import grin.core.Grin;
import grin.core.Info;
import grin.core.InstalledPackage;
import grin.core.Problem;
import grin.core.Project;
import grin.core.Unpacked;
import grin.disk.GamePath;
import grin.model.Fields;
import grin.model.GrinException;
import grin.model.Locked;
import grin.model.Options;
import grin.model.PackageId;
import grin.model.PackageName;
import grin.model.Requirement;
import grin.model.Spec;
import grin.model.Text;
import grin.source.IndexEntry;
import grin.store.Installed;
import grin.store.PackageFolder;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import org.luaj.vm2.LuaTable;
import org.luaj.vm2.LuaValue;
import org.luaj.vm2.Varargs;

/**
 * The functions of the {@code grin} table that correspond to commands, such as {@code install} and {@code list}. When
 * the operation fails, they return nil and a message instead of raising an error.
 */
final class CommandFunctions {
    private final ApiContext context;

    CommandFunctions(ApiContext context) {
        this.context = context;
    }

    void define() {
        context.defineFallible("install", this::install);
        context.defineFallible("remove", this::remove);
        context.defineFallible("upgrade", this::upgrade);
        context.defineFallible("reinstall", this::reinstall);
        context.defineFallible("undo", arguments -> change(new BackgroundTask(context, arguments.arg1()), Grin::undo));
        context.defineFallible("sync", this::sync);
        context.defineFallible("verify", this::verify);
        context.defineFallible("list", this::listInstalled);
        context.defineFallible("info", this::info);
        context.defineFallible("search", this::search);
        context.defineFallible("get", this::get);
        context.defineFallible("_reportInstall", this::reportInstall);
    }

    /** The layer runs a computer's installers itself, and calls this when one has ended well. */
    private Varargs reportInstall(Varargs arguments) {
        PackageName name = PackageName.parse(LuaConversions.string(arguments.arg1()));
        return new BackgroundTask(context, arguments.arg(2)).run(grin -> {
            grin.reportInstall(name);
            return LuaValue.TRUE;
        });
    }

    private Varargs install(Varargs arguments) {
        BackgroundTask task = new BackgroundTask(context, arguments.arg(2));
        Options options = options(task);
        List<Requirement> requirements = requireNames(arguments.arg1(), "install").stream()
                .map(spec -> new Requirement(Spec.parse(spec), options))
                .toList();
        return change(task, grin -> grin.install(requirements));
    }

    static Options options(BackgroundTask task) {
        JsonValue json = LuaConversions.toJson(task.options());
        return json.isObject() ? Options.read(new Fields(json.asObject())) : Options.NONE;
    }

    private static List<String> requireNames(LuaValue names, String verb) {
        List<String> given = LuaConversions.strings(names);
        if (given.isEmpty()) {
            throw GrinException.invalid("Name a package to " + verb + ".");
        }
        return given;
    }

    private Varargs remove(Varargs arguments) {
        BackgroundTask task = new BackgroundTask(context, arguments.arg(2));
        if (task.flag("all")) {
            return change(task, Grin::removeAll);
        }
        String[] names = requireNames(arguments.arg1(), "remove").toArray(String[]::new);
        return change(task, grin -> grin.remove(names));
    }

    private Varargs reinstall(Varargs arguments) {
        BackgroundTask task = new BackgroundTask(context, arguments.arg(2));
        List<String> names = requireNames(arguments.arg1(), "reinstall");
        return change(task, grin -> grin.reinstall(names));
    }

    private Varargs upgrade(Varargs arguments) {
        BackgroundTask task = new BackgroundTask(context, arguments.arg(2));
        List<String> names = LuaConversions.strings(arguments.arg1());
        boolean latest = task.flag("latest");
        return change(task, grin -> grin.upgrade(names, latest));
    }

    private Varargs sync(Varargs arguments) {
        BackgroundTask task = new BackgroundTask(context, arguments.arg(2));
        boolean frozen = task.flag("frozen");
        if (arguments.isnil(1)) {
            return change(task, grin -> grin.sync(frozen));
        }
        Project project = Project.on(context.grin.disk(), LuaConversions.string(arguments.arg1()));
        return change(task, grin -> grin.sync(project, frozen));
    }

    private LuaValue change(BackgroundTask task, Function<Grin, Change> work) {
        Change change = runWritingTask(task, work);
        context.ownersOfPlacedFiles = null;
        for (InstalledPackage removed : change.removed()) {
            context.libraries.keySet().removeIf(path -> GamePath.contains(removed.path(), path));
        }
        LuaTable result = new LuaTable();
        result.set("added", list(change.added(), CommandFunctions::describe));
        result.set("removed", list(change.removed(), CommandFunctions::describe));
        result.set("notes", list(change.notes()));
        result.set("warnings", list(change.warnings()));
        result.set("hooks", list(change.hooks()));
        return result;
    }

    private <T> T runWritingTask(BackgroundTask task, Function<Grin, T> work) {
        try {
            return task.run(work);
        } finally {
            context.host.diskChanged();
        }
    }

    private static LuaTable describe(InstalledPackage installed) {
        LuaTable table = new LuaTable();
        table.set("name", lua(installed.name()));
        table.set("version", lua(installed.version()));
        table.set("id", lua(installed.id()));
        table.set("path", lua(installed.path()));
        table.set("source", lua(installed.source()));
        table.set("aliases", list(installed.aliases()));
        table.set("direct", LuaValue.valueOf(installed.direct()));
        table.set("active", LuaValue.valueOf(installed.active()));
        table.set("dependencies", list(installed.dependencies()));
        return table;
    }

    private Varargs verify(Varargs arguments) {
        BackgroundTask task = new BackgroundTask(context, arguments.arg1());
        List<Problem> problems = task.run(Grin::verify);
        if (task.flag("repair") && !problems.isEmpty()) {
            change(task, Grin::repair);
        }
        return list(problems, problem -> {
            LuaTable table = new LuaTable();
            table.set("package", lua(problem.owner()));
            table.set("path", lua(problem.path()));
            table.set("problem", problem.missing() ? "missing" : "changed");
            return table;
        });
    }

    /**
     * Lists the packages. It yields only with the option {@code outdated}, because {@code require} calls it and must
     * not yield.
     */
    private Varargs listInstalled(Varargs arguments) throws IOException {
        BackgroundTask task = new BackgroundTask(context, arguments.arg1());
        Map<PackageId, AvailableUpgrade> newer = task.flag("outdated") ? task.run(Grin::upgrades) : Map.of();
        Installed installed = context.grin.installed();
        task.reportWarnings(installed.warnings());
        context.ownersOfPlacedFiles = installed.ownersOfPlacedFiles();
        LuaTable result = new LuaTable();
        for (InstalledPackage installedPackage : InstalledPackage.all(installed)) {
            if (task.flag("outdated") && !newer.containsKey(installedPackage.id())) {
                continue;
            }
            Locked entry = Objects.requireNonNull(installed.present().get(installedPackage.id()));
            PackageFolder folder = installed.folder(entry);
            LuaTable table = describe(installedPackage);
            for (String field : List.of("bin", "lib", "help")) {
                table.set(field, list(folder.folders(field), path -> lua("/" + path)));
            }
            table.set("at", lua(entry.at() == null ? null : "/" + folder.root()));
            String startup = folder.startup();
            table.set("startup", lua(startup == null ? null : "/" + startup));
            String service = folder.service();
            table.set("service", lua(service == null ? null : "/" + service));
            if (!entry.layout().isEmpty()) {
                table.set("layout", LuaConversions.fromJson(entry.layout().toJson()));
            }
            AvailableUpgrade upgrade = newer.get(installedPackage.id());
            if (upgrade != null) {
                table.set("latest", lua(upgrade.latest()));
                table.set("wanted", lua(upgrade.wanted()));
            }
            result.insert(0, table);
        }
        return result;
    }

    private Varargs info(Varargs arguments) {
        String name = LuaConversions.string(arguments.arg1());
        Info info = new BackgroundTask(context, arguments.arg(2)).run(grin -> grin.info(name));
        LuaTable result = new LuaTable();
        result.set("name", lua(info.name()));
        result.set("description", lua(Text.oneLine(info.description())));
        result.set("versions", list(info.versions()));
        result.set("installed", list(info.installed(), copy -> {
            LuaTable table = describe(copy.of());
            table.set("size", LuaValue.valueOf((double) copy.size()));
            table.set("neededBy", list(copy.neededBy()));
            if (!copy.layout().isEmpty()) {
                table.set("layout", LuaConversions.fromJson(copy.layout().toJson()));
            }
            return table;
        }));
        return result;
    }

    private Varargs search(Varargs arguments) {
        List<String> words = LuaConversions.strings(arguments.arg1());
        List<IndexEntry> found = new BackgroundTask(context, arguments.arg(2)).run(grin -> grin.search(words));
        return list(found, entry -> {
            LuaTable table = new LuaTable();
            table.set("name", lua(entry.name()));
            table.set("description", lua(Text.oneLine(entry.description())));
            table.set("from", lua(entry.requirement()));
            return table;
        });
    }

    private Varargs get(Varargs arguments) {
        BackgroundTask task = new BackgroundTask(context, arguments.arg(3));
        Requirement requirement = new Requirement(Spec.parse(LuaConversions.string(arguments.arg1())), options(task));
        String folder = LuaConversions.string(arguments.arg(2));
        Unpacked unpacked = runWritingTask(task, grin -> {
            Unpacked files = grin.get(requirement);
            files.writeTo(grin.disk(), folder, grin.quota());
            return files;
        });
        LuaTable result = new LuaTable();
        result.set("name", lua(unpacked.entry().name()));
        result.set("version", lua(unpacked.entry().version()));
        result.set("files", list(unpacked.files().paths()));
        return result;
    }
}
