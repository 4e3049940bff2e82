package grin.infer;

import grin.disk.GamePath;
import grin.model.PackageName;
import grin.model.Text;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * A Git submodule. A source archive holds only an empty folder for one, so its files have to come from its own repository.
 *
 * @param repository null if its address is not on GitHub
 */
@API(status = API.Status.INTERNAL)
public record Submodule(String folder, @Nullable PackageName repository) {
    /** Each submodule costs a search of all the code, so only this many are looked at. */
    private static final int MOST_SUBMODULES = 200;

    private static final Pattern SETTING = Pattern.compile("^\\s*(path|url)\\s*=\\s*\"?(.*?)\"?\\s*$");
    private static final Pattern ON_GITHUB = Pattern.compile("github\\.com[:/]+([^/]+/[^/]+)$");

    /** The submodules that {@code .gitmodules} names and that have no files in the package, by folder. */
    static List<Submodule> missingFrom(PackageCode code, PackageName parent) {
        SortedMap<String, Submodule> submodules = new TreeMap<>();
        String text = code.isFile(".gitmodules") ? code.source(".gitmodules") : "";
        for (String section : Text.split(text, '[')) {
            Map<String, String> settings = new HashMap<>();
            for (String line : Text.split(section, '\n')) {
                Matcher setting = SETTING.matcher(line);
                if (line.length() < 1000 && setting.matches()) {
                    settings.put(setting.group(1), setting.group(2));
                }
            }
            String folder = GamePath.clean(settings.getOrDefault("path", ""));
            if (!GamePath.escapes(folder) && !code.isFolder(folder)) {
                submodules.put(folder, new Submodule(folder, repositoryAt(settings.getOrDefault("url", ""), parent)));
            }
        }
        return submodules.values().stream().limit(MOST_SUBMODULES).toList();
    }

    /** An address may be relative to the parent's, as {@code ../other} and {@code ../../user/other} are. */
    private static @Nullable PackageName repositoryAt(String url, PackageName parent) {
        String bare = url.replaceFirst("/+$", "").replaceFirst("\\.git$", "");
        if (bare.startsWith("../")) {
            return PackageName.tryParse(GamePath.clean(parent + "/" + bare));
        }
        Matcher onGitHub = ON_GITHUB.matcher(bare);
        return onGitHub.find() ? PackageName.tryParse(onGitHub.group(1)) : null;
    }

    /**
     * Whether the package could need it. Many submodules are a documentation theme or an editor's type definitions, which
     * no code names.
     */
    boolean isUsedBy(PackageCode code, boolean isLikely) {
        String name = GamePath.name(folder);
        for (String path : code.paths()) {
            if (code.isCode(path)
                    && !code.isInstaller(path)
                    && code.source(path).contains(name)) {
                for (Literal literal : code.literals(path)) {
                    if (FileNames.passesThrough(PathLocator.spelledPath(literal), folder)) {
                        return true;
                    }
                }
                if (code.source(path).contains(name + "/?")) {
                    return true;
                }
            }
        }
        return isLikely && !FileNames.isInClutterFolder(folder + "/") && !FileNames.isSideAsset(folder, code.repo);
    }
}
