package grin.lua;

import static grin.lua.LuaConversions.lua;
import static org.luaj.vm2.LuaValue.NIL;
import static org.luaj.vm2.LuaValue.NONE;

import com.eclipsesource.json.JsonArray;
import com.eclipsesource.json.JsonObject;
import com.eclipsesource.json.JsonValue;
import grin.core.StoredReleases;
import grin.disk.GamePath;
import grin.model.GrinException;
import grin.model.Locked;
import grin.model.Manifest;
import grin.model.PackageName;
import grin.model.Text;
import grin.store.Installed;
import grin.store.Layout;
import grin.store.PackageFolder;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import org.luaj.vm2.LuaError;
import org.luaj.vm2.LuaValue;
import org.luaj.vm2.Varargs;

/**
 * The functions of the {@code grin} table that the original Grin-Get had. Existing packages depend on their exact
 * results, so keep them, down to which paths have a leading slash and where a function returns no value instead of nil.
 */
final class OriginalApi {
    private final ApiContext context;
    private final ModuleLoader modules;
    /** The folders that Grin added to a search path, which for a package with {@code --at} may be anywhere. */
    private final Set<String> addedFolders = new HashSet<>();

    private String grinDir = Layout.DEFAULT.folder();

    OriginalApi(ApiContext context, ModuleLoader modules) {
        this.modules = modules;
        this.context = context;
    }

    void define() {
        context.define("combine", OriginalApi::combine);
        context.define("assert", this::luaAssert);
        context.define("expect", arguments -> {
            LuaConversions.expect(LuaConversions.string(arguments.arg1()), arguments.arg(2));
            return NONE;
        });
        context.define("getGrinDir", arguments -> lua(grinDir));
        context.define("setGrinDir", this::setGrinDir);
        context.define("packageNameComponents", arguments -> {
            PackageReference reference = reference(arguments);
            return LuaValue.varargsOf(
                    lua(reference.name().user()), lua(reference.name().repo()), lua(reference.version()));
        });
        context.define(
                "isPackageInstalled",
                arguments -> LuaValue.valueOf(reference(arguments).installed()));
        context.define("getLatestInstalledVersion", arguments -> {
            PackageReference reference = reference(arguments).requireNoVersion();
            return reference.installed() ? lua(reference.version()) : NONE;
        });
        context.define(
                "resolvePackageRoot",
                arguments -> lua(reference(arguments).folder().root()));
        context.define("getPackagePathItems", arguments -> packageFolders(arguments, "bin"));
        context.define("getPackageLibItems", arguments -> packageFolders(arguments, "lib"));
        context.define("getPackageHelpItems", arguments -> packageFolders(arguments, "help"));
        context.define("resolveInPackage", this::resolveInPackage);
        context.define(
                "getFromPackage",
                arguments -> lua(GamePath.combine(
                        reference(arguments).folder().root(), LuaConversions.string(arguments.arg(2)))));
        context.define("getPackageGrinJSON", arguments -> {
            Manifest manifest = reference(arguments).folder().manifest();
            return manifest == null ? NONE : LuaConversions.fromJson(manifest.toJson());
        });
        context.define("getReleaseInfo", this::getReleaseInfo);
        context.define(
                "getReleaseInfoFromGithub",
                arguments -> LuaConversions.fromJson(
                        fromGitHub(reference(arguments).requireNoVersion().name())));
        context.define("forEach", this::forEach);
        context.define("packageFromExecutable", this::packageFromExecutable);
        context.define("getPackageAPI", this::getPackageApi);
        context.define(
                "refreshPath",
                arguments ->
                        refreshSearchPath(LuaConversions.expect("table", arguments.arg1()), "bin", arguments.arg(2)));
        context.define(
                "refreshHelpPath",
                arguments -> refreshSearchPath(context.globals.get("help"), "help", arguments.arg1()));
    }

    private PackageReference reference(Varargs arguments) {
        // Every boot asks for Grin's own package, which can be answered without reading the disk.
        return LuaConversions.string(arguments.arg1()).equals(PackageName.BUILT_IN.toString())
                ? PackageReference.builtIn(false)
                : PackageReference.of(arguments.arg1(), context.grin.installed());
    }

    private static Varargs combine(Varargs arguments) {
        List<String> parts = new ArrayList<>();
        for (int i = 1; !arguments.isnil(i); i++) {
            parts.add(LuaConversions.string(arguments.arg(i)));
        }
        return lua(GamePath.combine(parts.toArray(String[]::new)));
    }

    private Varargs luaAssert(Varargs arguments) {
        if (arguments.toboolean(1)) {
            return arguments.arg1();
        }
        // The caller counts the error level from itself, and this function adds one more frame.
        int level = arguments.optint(3, 1);
        LuaValue message = arguments.isnil(2) ? lua("Assertion failed!") : arguments.arg(2);
        return context.globals.get("error").invoke(message, LuaValue.valueOf(level == 0 ? 0 : level + 1));
    }

    private Varargs setGrinDir(Varargs arguments) throws IOException {
        String folder = LuaConversions.string(arguments.arg1());
        String clean = GamePath.clean(folder);
        if (GamePath.escapes(clean)
                || !(clean.equals(Layout.DEFAULT.folder())
                        || context.grin.disk().isFolder(clean))) {
            throw new LuaError("Expected directory");
        }
        grinDir = folder;
        context.grin = context.grin.toBuilder().stateFolder(clean).build();
        return NONE;
    }

    private Varargs packageFolders(Varargs arguments, String field) throws IOException {
        PackageFolder folder = reference(arguments).folder();
        return LuaConversions.list(folder.folders(field), path -> lua(path.equals(folder.root()) ? path : "/" + path));
    }

    private Varargs resolveInPackage(Varargs arguments) throws IOException {
        PackageReference reference = reference(arguments);
        String program = GamePath.clean(LuaConversions.string(arguments.arg(2)));
        for (String folder : reference.installed() && !GamePath.escapes(program)
                ? reference.folder().folders("bin")
                : List.<String>of()) {
            if (reference.folder().hasFile(GamePath.child(folder, program))) {
                return lua(GamePath.child(folder, program));
            }
        }
        return NONE;
    }

    private Varargs getReleaseInfo(Varargs arguments) throws IOException {
        Installed computer = context.grin.installed();
        PackageReference reference = PackageReference.of(arguments.arg1(), computer);
        JsonArray releases = StoredReleases.read(computer, reference.name());
        List<String> tags = new ArrayList<>(
                reference.name().isBuiltIn() ? List.of(String.valueOf(reference.version())) : List.of());
        for (Locked entry : computer.present().versionsOf(reference.name())) {
            tags.add(entry.version().tag());
        }
        if (releases.isEmpty() && tags.isEmpty()) {
            releases = fromGitHub(reference.name());
        }
        if (releases.isEmpty() || reference.versionNamed()) {
            for (String tag : tags) {
                releases.add(new JsonObject().add("tag_name", tag));
            }
        }
        if (!reference.versionNamed()) {
            return LuaConversions.fromJson(releases);
        }
        for (JsonValue release : releases) {
            if (release.asObject().getString("tag_name", "").equals(reference.version())) {
                return LuaConversions.fromJson(release);
            }
        }
        return NONE;
    }

    private JsonArray fromGitHub(PackageName name) {
        try {
            return new BackgroundTask(context, NIL).run(grin -> grin.releases(name));
        } catch (GrinException e) {
            throw e.about(name);
        }
    }

    /** Returns the folder of each package's active version by name, including Grin's own. */
    private SortedMap<String, PackageFolder> active(Installed computer) {
        SortedMap<String, PackageFolder> active = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
        active.put(
                PackageName.BUILT_IN.toString(), PackageReference.builtIn(false).folder());
        for (Locked entry : computer.present().packages()) {
            if (computer.present().isActive(entry)) {
                active.put(entry.name().toString(), computer.folder(entry));
            }
        }
        return active;
    }

    private Varargs forEach(Varargs arguments) {
        LuaValue visit = LuaConversions.expect("function", arguments.arg1());
        Map<String, PackageFolder> inByteOrder = new TreeMap<>();
        inByteOrder.putAll(active(context.grin.installed()));
        inByteOrder.forEach((name, folder) -> visit.invoke(lua(name), lua(GamePath.parent(folder.ownFolder()))));
        return NONE;
    }

    private Varargs packageFromExecutable(Varargs arguments) {
        String path = GamePath.clean(LuaConversions.string(arguments.arg1()));
        for (Layout layout : List.of(new Layout(GamePath.clean(grinDir)), Layout.DEFAULT)) {
            List<String> names = GamePath.segments(GamePath.relative(layout.packages(), path));
            if (GamePath.contains(layout.packages(), path) && names.size() > 3) {
                return lua(String.join("/", names.subList(0, 3)));
            }
        }
        if (context.ownersOfPlacedFiles == null) {
            context.ownersOfPlacedFiles = context.grin.installed().ownersOfPlacedFiles();
        }
        return lua(context.ownersOfPlacedFiles.get(path));
    }

    /** Removes Grin's entries from the search path of {@code shell} or {@code help}, and appends the current ones. */
    private Varargs refreshSearchPath(LuaValue owner, String field, LuaValue listed) throws IOException {
        String grinFolder = Layout.DEFAULT.folder() + "/" + field;
        List<String> path = Text.split(LuaConversions.toJava(owner.get("path").call()), ':');
        path.removeIf(entry -> GamePath.clean(entry).equals(grinFolder)
                || GamePath.contains(GamePath.combine(grinDir, "packages"), GamePath.clean(entry))
                || GamePath.contains(Layout.DEFAULT.packages(), GamePath.clean(entry)));
        path.removeAll(addedFolders);
        path.add("/" + grinFolder);
        for (List<String> folders : folders(field, listed).values()) {
            for (String folder : folders) {
                // The top of the disk holds the player's own files too, so it stays off the path.
                if (!folder.equals("/") && !path.contains(folder)) {
                    path.add(folder);
                    addedFolders.add(folder);
                }
            }
        }
        owner.get("setPath").call(lua(String.join(":", path)));
        return NONE;
    }

    /**
     * Returns each active package's folders. At boot, {@code listed} is the result of {@code grin.list}, which saves
     * reading the disk again.
     */
    private SortedMap<String, List<String>> folders(String field, LuaValue listed) throws IOException {
        Map<String, PackageFolder> unread = listed.istable()
                ? Map.of(
                        PackageName.BUILT_IN.toString(),
                        PackageReference.builtIn(false).folder())
                : active(context.grin.installed());
        SortedMap<String, List<String>> folders = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
        for (Map.Entry<String, PackageFolder> item : unread.entrySet()) {
            List<String> paths = new ArrayList<>(item.getValue().folders(field));
            paths.replaceAll("/"::concat);
            folders.put(item.getKey(), paths);
        }
        for (int i = 1; listed.istable() && listed.get(i).istable(); i++) {
            LuaValue item = listed.get(i);
            if (item.get("active").toboolean()) {
                folders.put(LuaConversions.string(item.get("name")), LuaConversions.strings(item.get(field)));
            }
        }
        return folders;
    }

    private Varargs getPackageApi(Varargs arguments) throws IOException {
        PackageReference reference = reference(arguments);
        String name = LuaConversions.string(arguments.arg(2));
        String file = reference.installed() ? reference.folder().library(name) : null;
        if (file == null || name.endsWith(".lua")) {
            return file == null ? NONE : NIL;
        }
        LuaValue loaded = context.libraries.get(file);
        if (loaded != null) {
            return loaded;
        }
        // os.loadAPI is looked up on each call, because a package may have replaced it to load another language.
        LuaValue os = context.globals.get("os");
        LuaValue loadApi = os.istable() && !os.get("loadAPI").isnil()
                ? os.get("loadAPI")
                : ApiContext.function(unused -> {
                    modules.loadApi(reference, file, PackageFolder.command(file));
                    return NONE;
                });
        Varargs outcome = context.globals.get("pcall").invoke(loadApi, lua(file));
        if (!outcome.toboolean(1) && context.globals.get("printError").isfunction()) {
            context.globals.get("printError").call(outcome.arg(2));
        }
        LuaValue library = context.globals.get(lua(PackageFolder.command(file)));
        if (!outcome.toboolean(1) || outcome.arg(2).raweq(LuaValue.FALSE) || !library.istable()) {
            return LuaValue.FALSE;
        }
        library.rawset("__package", lua(reference.id()));
        context.libraries.put(file, library);
        return library;
    }
}
