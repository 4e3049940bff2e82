package grin.author;

import static java.nio.charset.StandardCharsets.UTF_8;

import grin.archive.Archive;
import grin.core.Home;
import grin.disk.Disk;
import grin.disk.FolderDisk;
import grin.disk.GamePath;
import grin.model.Text;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.eclipse.jgit.ignore.IgnoreNode;

/**
 * Recognises the files of a working folder that belong to the author's machine and not to the package: hidden files,
 * Grin's own data, and what Git ignores. Paths are relative to the folder, and spelled as on the host.
 */
final class LocalFileFilter {
    private static final String GITIGNORE = ".gitignore";

    private final Disk disk;
    private final Set<String> grinDataPaths = new HashSet<>();
    private final Map<String, IgnoreNode> rules = new HashMap<>();

    LocalFileFilter(Workspace workspace) throws IOException {
        Path folder = workspace.folder();
        disk = new FolderDisk(folder.toRealPath());
        Home home = workspace.config.home();
        for (Path own : List.of(home.config(), home.cache(), home.data(), home.configFile())) {
            if (own.normalize().startsWith(folder)) {
                grinDataPaths.add(folder.relativize(own.normalize()).toString().replace('\\', '/'));
            }
        }
    }

    Disk disk() {
        return disk;
    }

    static boolean isHidden(String path) {
        return path.startsWith(".") || path.contains("/.");
    }

    /** Whether the path is inside Grin's home or a computer's folder, either of which may hold a token. */
    boolean isGrinData(String path) throws IOException {
        String prefix = "";
        for (String name : GamePath.segments(path)) {
            prefix = GamePath.child(prefix, name);
            if (grinDataPaths.contains(prefix) || Archive.isComputer(disk, prefix)) {
                return true;
            }
        }
        return false;
    }

    /**
     * Whether Git ignores a file below a folder. A rule that ignores the folder itself, as for build output, does not
     * count.
     */
    boolean isIgnored(String folder, String file) throws IOException {
        String prefix = folder;
        List<String> names = GamePath.segments(file);
        for (int i = 0; i < names.size(); i++) {
            prefix = GamePath.child(prefix, names.get(i));
            if (isMatched(prefix, i < names.size() - 1)) {
                return true;
            }
        }
        return false;
    }

    /** Whether a {@code .gitignore} ignores the path. The nearest one with a matching rule decides. */
    private boolean isMatched(String path, boolean isFolder) throws IOException {
        String parent = path;
        while (!parent.isEmpty()) {
            parent = GamePath.parent(parent);
            if (disk.isFile(GamePath.child(parent, GITIGNORE))) {
                Boolean ignored = rulesOf(parent).checkIgnored(GamePath.relative(parent, path), isFolder);
                if (ignored != null) {
                    return ignored;
                }
            }
        }
        return false;
    }

    private IgnoreNode rulesOf(String parent) throws IOException {
        IgnoreNode node = rules.get(parent);
        if (node == null) {
            String text = Text.decode(disk.read(GamePath.child(parent, GITIGNORE)));
            node = new IgnoreNode();
            node.parse(new ByteArrayInputStream(text.getBytes(UTF_8)));
            rules.put(parent, node);
        }
        return node;
    }
}
