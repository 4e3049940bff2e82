package grin.lua;

import static grin.lua.Values.lua;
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
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import org.luaj.vm2.LuaError;
import org.luaj.vm2.LuaValue;
import org.luaj.vm2.Varargs;

/**
 * The functions that the original Grin-Get had. Real packages depend on their exact results, down to which paths have a
 * leading slash and where there is no value rather than nil.
 */
final class OriginalApi {
    private final Session session;
    private final Modules modules;
    private String grinDir = Layout.DEFAULT.folder();

    OriginalApi(Session session, Modules modules) {
        this.modules = modules;
        this.session = session;
    }

    void define() {
        session.define("combine", OriginalApi::combine);
        session.define("assert", this::check);
        session.define("expect", arguments -> {
            Values.expect(Values.string(arguments.arg1()), arguments.arg(2));
            return NONE;
        });
        session.define("getGrinDir", arguments -> lua(grinDir));
        session.define("setGrinDir", this::setGrinDir);
        session.define("packageNameComponents", arguments -> {
            Reference it = reference(arguments);
            return LuaValue.varargsOf(lua(it.name().user()), lua(it.name().repo()), lua(it.version()));
        });
        session.define(
                "isPackageInstalled",
                arguments -> LuaValue.valueOf(reference(arguments).installed()));
        session.define("getLatestInstalledVersion", arguments -> {
            Reference it = reference(arguments).bare();
            return it.installed() ? lua(it.version()) : NONE;
        });
        session.define(
                "resolvePackageRoot",
                arguments -> lua(reference(arguments).folder().root()));
        session.define("getPackagePathItems", arguments -> items(arguments, "bin"));
        session.define("getPackageLibItems", arguments -> items(arguments, "lib"));
        session.define("getPackageHelpItems", arguments -> items(arguments, "help"));
        session.define("resolveInPackage", this::resolveInPackage);
        session.define(
                "getFromPackage",
                arguments ->
                        lua(GamePath.combine(reference(arguments).folder().root(), Values.string(arguments.arg(2)))));
        session.define("getPackageGrinJSON", arguments -> {
            Manifest manifest = reference(arguments).folder().manifest();
            return manifest == null ? NONE : Values.fromJson(manifest.toJson());
        });
        session.define("getReleaseInfo", this::getReleaseInfo);
        session.define(
                "getReleaseInfoFromGithub",
                arguments ->
                        Values.fromJson(fromGitHub(reference(arguments).bare().name())));
        session.define("forEach", this::forEach);
        session.define("packageFromExecutable", this::packageFromExecutable);
        session.define("getPackageAPI", this::getPackageApi);
        session.define(
                "refreshPath", arguments -> refresh(Values.expect("table", arguments.arg1()), "bin", arguments.arg(2)));
        session.define("refreshHelpPath", arguments -> refresh(session.globals.get("help"), "help", arguments.arg1()));
    }

    private Reference reference(Varargs arguments) {
        // Every boot asks for this one, and it needs no look at the disk.
        return Values.string(arguments.arg1()).equals(PackageName.BUILT_IN.toString())
                ? Reference.builtIn(false)
                : Reference.of(arguments.arg1(), session.grin.installed());
    }

    private static Varargs combine(Varargs arguments) {
        List<String> parts = new ArrayList<>();
        for (int i = 1; !arguments.isnil(i); i++) {
            parts.add(Values.string(arguments.arg(i)));
        }
        return lua(GamePath.combine(parts.toArray(String[]::new)));
    }

    private Varargs check(Varargs arguments) {
        if (arguments.toboolean(1)) {
            return arguments.arg1();
        }
        // The level counts from the caller, and this function is one more.
        int level = arguments.optint(3, 1);
        LuaValue message = arguments.isnil(2) ? lua("Assertion failed!") : arguments.arg(2);
        return session.globals.get("error").invoke(message, LuaValue.valueOf(level == 0 ? 0 : level + 1));
    }

    private Varargs setGrinDir(Varargs arguments) throws IOException {
        String folder = Values.string(arguments.arg1());
        String clean = GamePath.clean(folder);
        if (GamePath.escapes(clean)
                || !(clean.equals(Layout.DEFAULT.folder())
                        || session.grin.disk().isFolder(clean))) {
            throw new LuaError("Expected directory");
        }
        grinDir = folder;
        session.grin = session.grin.toBuilder().stateFolder(clean).build();
        return NONE;
    }

    private Varargs items(Varargs arguments, String field) throws IOException {
        PackageFolder folder = reference(arguments).folder();
        return Values.list(folder.folders(field), path -> lua(path.equals(folder.root()) ? path : "/" + path));
    }

    private Varargs resolveInPackage(Varargs arguments) throws IOException {
        Reference it = reference(arguments);
        String program = GamePath.clean(Values.string(arguments.arg(2)));
        for (String folder :
                it.installed() && !GamePath.escapes(program) ? it.folder().folders("bin") : List.<String>of()) {
            if (it.folder().hasFile(folder + "/" + program)) {
                return lua(folder + "/" + program);
            }
        }
        return NONE;
    }

    private Varargs getReleaseInfo(Varargs arguments) throws IOException {
        Installed computer = session.grin.installed();
        Reference it = Reference.of(arguments.arg1(), computer);
        JsonArray releases = StoredReleases.read(computer, it.name());
        List<String> tags = new ArrayList<>(it.name().isBuiltIn() ? List.of(String.valueOf(it.version())) : List.of());
        for (Locked entry : computer.present().versionsOf(it.name())) {
            tags.add(entry.version().tag());
        }
        if (releases.isEmpty() && tags.isEmpty()) {
            releases = fromGitHub(it.name());
        }
        if (releases.isEmpty() || it.versionNamed()) {
            for (String tag : tags) {
                releases.add(new JsonObject().add("tag_name", tag));
            }
        }
        if (!it.versionNamed()) {
            return Values.fromJson(releases);
        }
        for (JsonValue release : releases) {
            if (release.asObject().getString("tag_name", "").equals(it.version())) {
                return Values.fromJson(release);
            }
        }
        return NONE;
    }

    private JsonArray fromGitHub(PackageName name) {
        try {
            return new Task(session, NIL).run(grin -> grin.releases(name));
        } catch (GrinException e) {
            throw e.about(name);
        }
    }

    /** The active version of each package, Grin's own among them, by name. */
    private SortedMap<String, PackageFolder> active(Installed computer) {
        SortedMap<String, PackageFolder> active = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
        active.put(PackageName.BUILT_IN.toString(), Reference.builtIn(false).folder());
        for (Locked entry : computer.present().packages()) {
            if (computer.present().isActive(entry)) {
                active.put(entry.name().toString(), computer.folder(entry));
            }
        }
        return active;
    }

    private Varargs forEach(Varargs arguments) {
        LuaValue visit = Values.expect("function", arguments.arg1());
        Map<String, PackageFolder> byBytes = new TreeMap<>();
        byBytes.putAll(active(session.grin.installed()));
        byBytes.forEach((name, folder) -> visit.invoke(lua(name), lua(GamePath.parent(folder.root()))));
        return NONE;
    }

    private Varargs packageFromExecutable(Varargs arguments) {
        String path = GamePath.clean(Values.string(arguments.arg1()));
        for (Layout layout : List.of(new Layout(GamePath.clean(grinDir)), Layout.DEFAULT)) {
            List<String> names = GamePath.segments(GamePath.relative(layout.packages(), path));
            if (GamePath.contains(layout.packages(), path) && names.size() > 3) {
                return lua(String.join("/", names.subList(0, 3)));
            }
        }
        return NIL;
    }

    /** Takes Grin's entries off the path of {@code shell} or {@code help}, and puts today's at its end. */
    private Varargs refresh(LuaValue owner, String field, LuaValue listed) throws IOException {
        String own = Layout.DEFAULT.folder() + "/" + field;
        List<String> path = Text.split(Values.java(owner.get("path").call()), ':');
        path.removeIf(entry -> GamePath.clean(entry).equals(own)
                || GamePath.contains(GamePath.combine(grinDir, "packages"), GamePath.clean(entry))
                || GamePath.contains(Layout.DEFAULT.packages(), GamePath.clean(entry)));
        path.add("/" + own);
        for (List<String> folders : folders(field, listed).values()) {
            path.addAll(folders);
        }
        owner.get("setPath").call(lua(String.join(":", path)));
        return NONE;
    }

    /** Each active package's folders. A boot passes what {@code grin.list} just gave, which saves reading the disk. */
    private SortedMap<String, List<String>> folders(String field, LuaValue listed) throws IOException {
        Map<String, PackageFolder> unread = listed.istable()
                ? Map.of(
                        PackageName.BUILT_IN.toString(),
                        Reference.builtIn(false).folder())
                : active(session.grin.installed());
        SortedMap<String, List<String>> folders = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
        for (Map.Entry<String, PackageFolder> one : unread.entrySet()) {
            List<String> paths = new ArrayList<>(one.getValue().folders(field));
            paths.replaceAll("/"::concat);
            folders.put(one.getKey(), paths);
        }
        for (int i = 1; listed.istable() && listed.get(i).istable(); i++) {
            LuaValue one = listed.get(i);
            if (one.get("active").toboolean()) {
                folders.put(Values.string(one.get("name")), Values.strings(one.get(field)));
            }
        }
        return folders;
    }

    private Varargs getPackageApi(Varargs arguments) throws IOException {
        Reference it = reference(arguments);
        String name = Values.string(arguments.arg(2));
        String file = it.installed() ? it.folder().library(name) : null;
        if (file == null || name.endsWith(".lua")) {
            return file == null ? NONE : NIL;
        }
        LuaValue loaded = session.libraries.get(file);
        if (loaded != null) {
            return loaded;
        }
        // Looked up now, because a package may have replaced it to teach the computer another dialect.
        LuaValue os = session.globals.get("os");
        LuaValue loadApi = os.istable() && !os.get("loadAPI").isnil()
                ? os.get("loadAPI")
                : Session.function(unused -> {
                    modules.loadApi(it, file, PackageFolder.command(file));
                    return NONE;
                });
        Varargs outcome = session.globals.get("pcall").invoke(loadApi, lua(file));
        if (!outcome.toboolean(1) && session.globals.get("printError").isfunction()) {
            session.globals.get("printError").call(outcome.arg(2));
        }
        LuaValue library = session.globals.get(lua(PackageFolder.command(file)));
        if (!outcome.toboolean(1) || outcome.arg(2).raweq(LuaValue.FALSE) || !library.istable()) {
            return LuaValue.FALSE;
        }
        library.rawset("__package", lua(it.id()));
        session.libraries.put(file, library);
        return library;
    }
}
