package grin.infer;

import grin.disk.GamePath;
import grin.model.Text;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.apiguardian.api.API;

/** Tells what a file is from its name alone: an installer, a licence, clutter, or the repository's namesake. */
@API(status = API.Status.INTERNAL)
public final class FileNames {
    private static final String LUA = ".lua";

    private FileNames() {}

    /** A file's name without its folder and without {@code .lua}: what is typed to run it, or to require it. */
    public static String command(String path) {
        return withoutLua(path.substring(path.lastIndexOf('/') + 1));
    }

    static String withoutLua(String path) {
        return path.endsWith(LUA) ? path.substring(0, path.length() - LUA.length()) : path;
    }

    /** The first part of a module's path, without {@code .lua}. */
    public static String root(String path) {
        return withoutLua(PathLocator.firstPart(path));
    }

    /** A module's path without the folder that the code keeps its libraries in: {@code app/lib/gui/x} is {@code gui/x}. */
    static String belowModuleFolder(String path) {
        List<String> names = Text.split(path, '/');
        for (int index = 0; index < names.size() - 1; index++) {
            if (NameRules.MODULE_FOLDERS.contains(lower(names.get(index)))) {
                return String.join("/", names.subList(index + 1, names.size()));
            }
        }
        return path;
    }

    /** Whether a folder, or one above it, is named as those of libraries are. */
    static boolean holdsModules(String folder) {
        return hasFolderIn(folder, NameRules.MODULE_FOLDERS);
    }

    /** Whether a folder, or one above it, has one of the names. */
    static boolean hasFolderIn(String folder, Set<String> names) {
        return !Collections.disjoint(Text.split(lower(folder), '/'), names);
    }

    /** The folder that holds a path, which is empty for the top. */
    static String folder(String path) {
        return path.substring(0, Math.max(path.lastIndexOf('/'), 0));
    }

    static String lower(String text) {
        return text.toLowerCase(Locale.ROOT);
    }

    /** Drops a version and a mark of minifying from a Lua file's name: {@code x-1.2.min.lua} is {@code x.lua}. */
    public static String plain(String name) {
        if (!name.endsWith(LUA)) {
            return name;
        }
        String stem = withoutLua(name).replaceFirst("[._-](min|minified)$", "");
        stem = stem.replaceFirst("[_-]v?\\d+\\.[\\d.]*\\d$", "").replaceFirst("[._-](min|minified)$", "");
        return stem.isEmpty() ? name : stem + LUA;
    }

    /** Whether two names are the same but for letter case, punctuation and an affix such as "CC-" or "lib". */
    public static boolean areAlike(String first, String second) {
        String core = core(first);
        return !core.isEmpty() && core.equals(core(second));
    }

    /** Whether a name is like the repository's, or like that with more added, as in {@code name_engine}. */
    static boolean extendsName(String name, String repo) {
        return !core(repo).isEmpty() && core(name).startsWith(core(repo));
    }

    /** The paths that a sample of a module may end with, such as {@code config.example.lua} for {@code config}. */
    static List<String> samplesOf(String module) {
        List<String> paths = new ArrayList<>();
        for (String word : NameRules.SAMPLES) {
            for (String mark : List.of(".", "-", "_")) {
                paths.add(module + mark + word + LUA);
                paths.add(word + mark + module + LUA);
            }
            paths.add(module + LUA + "." + word);
        }
        return paths;
    }

    /** Whether a file is a sample of a module, which the player is meant to copy and edit. */
    public static boolean isSampleOf(String path, String module) {
        return samplesOf(lower(module)).stream().anyMatch(sample -> endsWith(path, sample));
    }

    /** Whether the last parts of a path, in any letter case, are those of an ending that is in lower case. */
    static boolean endsWith(String path, String ending) {
        return ("/" + lower(path)).endsWith("/" + ending);
    }

    private static String core(String name) {
        String core = String.join("", words(name));
        for (boolean atStart : new boolean[] {true, false}) {
            int longest = 0;
            for (String affix : NameRules.AFFIXES) {
                if (core.length() > affix.length() + 1 && (atStart ? core.startsWith(affix) : core.endsWith(affix))) {
                    longest = Math.max(longest, affix.length());
                }
            }
            core = atStart ? core.substring(longest) : core.substring(0, core.length() - longest);
        }
        return core;
    }

    /** The runs of letters and digits in a name, in lower case. */
    static List<String> words(String name) {
        char[] letters = lower(name).toCharArray();
        for (int i = 0; i < letters.length; i++) {
            boolean isWordPart = (letters[i] >= 'a' && letters[i] <= 'z') || (letters[i] >= '0' && letters[i] <= '9');
            letters[i] = isWordPart ? letters[i] : ' ';
        }
        return Text.split(new String(letters), ' ');
    }

    /** Whether the file's name holds one of the words, and does not owe it to the repository's own name. */
    private static boolean hasWord(String path, Set<String> wanted, String repo) {
        for (String word : words(command(path))) {
            if (wanted.contains(word) && !words(repo).contains(word)) {
                return true;
            }
        }
        return false;
    }

    public static boolean isInstaller(String path, String repo) {
        return hasWord(path, NameRules.INSTALLERS, repo)
                || (lower(command(path)).contains("install") && !lower(repo).contains("install"));
    }

    /** Whether a release's asset is documentation, examples or the like. */
    public static boolean isSideAsset(String name, String repo) {
        return hasWord(name, NameRules.SIDE_ASSETS, repo);
    }

    static boolean isDeveloperScript(String path, String repo) {
        return hasWord(path, NameRules.DEVELOPER_SCRIPTS, repo);
    }

    static boolean isLicence(String path) {
        return !path.endsWith(LUA) && hasWord(path, NameRules.LICENCES, "");
    }

    /** Whether a file lies in a folder of documentation, tests or examples. Grin's own folders never count. */
    static boolean isInClutterFolder(String path) {
        List<String> folders = Text.split(lower(folder(path)), '/');
        return !isInConventionalFolder(path) && !Collections.disjoint(folders, NameRules.CLUTTER_FOLDERS);
    }

    /** Whether a file is a picture, a page, a test or a developer's tool, by its own name. */
    static boolean isClutterFile(String path) {
        String name = lower(path.substring(path.lastIndexOf('/') + 1));
        int dot = name.lastIndexOf('.');
        boolean isClutter = dot < 0
                ? NameRules.DOCUMENTS.contains(name) && !name.equals("version")
                : NameRules.CLUTTER_EXTENSIONS.contains(name.substring(dot + 1))
                        || name.startsWith("readme.")
                        || name.startsWith(".luarc.")
                        || name.endsWith("_spec.lua")
                        || name.equals("example.lua");
        return isClutter && !isLicence(path) && !path.startsWith("help/");
    }

    private static boolean isInConventionalFolder(String path) {
        return path.startsWith("bin/") || path.startsWith("lib/") || path.startsWith("help/");
    }

    /** Whether a path is the folder itself or lies below it. Everything lies below the top, which is empty. */
    static boolean isWithin(String path, String folder) {
        return folder.isEmpty() || path.equals(folder) || path.startsWith(folder + "/");
    }

    /** Whether some part of a path has a folder's name, wherever the code thinks that the folder is. */
    public static boolean passesThrough(String path, String folder) {
        return ("/" + path + "/").contains("/" + GamePath.name(folder) + "/");
    }

    static String join(String folder, String path) {
        return folder.isEmpty() || path.isEmpty() ? folder + path : folder + "/" + path;
    }
}
