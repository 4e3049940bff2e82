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

/** Tells which files of a working folder belong to the author's machine and not to the package. Paths are the host's. */
final class LocalFiles {
    private static final String RULES = ".gitignore";

    private final Disk disk;
    private final Set<String> grinsOwn = new HashSet<>();
    private final Map<String, IgnoreNode> rules = new HashMap<>();

    LocalFiles(Workspace workspace) throws IOException {
        Path folder = workspace.folder();
        disk = new FolderDisk(folder.toRealPath());
        Home home = workspace.config.home();
        for (Path own : List.of(home.config(), home.cache(), home.data(), home.configFile())) {
            if (own.normalize().startsWith(folder)) {
                grinsOwn.add(folder.relativize(own.normalize()).toString().replace('\\', '/'));
            }
        }
    }

    Disk disk() {
        return disk;
    }

    static boolean isHidden(String path) {
        return path.startsWith(".") || path.contains("/.");
    }

    /** Whether it lies in Grin's home or in a computer's folder, either of which may hold a token. */
    boolean isGrins(String path) throws IOException {
        String part = "";
        for (String name : GamePath.segments(path)) {
            part = GamePath.child(part, name);
            if (grinsOwn.contains(part) || Archive.isComputer(disk, part)) {
                return true;
            }
        }
        return false;
    }

    /** Whether Git ignores a file below a folder. That the folder itself is ignored, as a build's is, does not count. */
    boolean isIgnored(String folder, String file) throws IOException {
        String part = folder;
        List<String> names = GamePath.segments(file);
        for (int i = 0; i < names.size(); i++) {
            part = GamePath.child(part, names.get(i));
            if (isMatched(part, i < names.size() - 1)) {
                return true;
            }
        }
        return false;
    }

    /** The nearest file of rules that speaks of the path decides. */
    private boolean isMatched(String path, boolean isFolder) throws IOException {
        String holder = path;
        while (!holder.isEmpty()) {
            holder = GamePath.parent(holder);
            if (disk.isFile(GamePath.child(holder, RULES))) {
                Boolean ignored = rulesOf(holder).checkIgnored(GamePath.relative(holder, path), isFolder);
                if (ignored != null) {
                    return ignored;
                }
            }
        }
        return false;
    }

    private IgnoreNode rulesOf(String holder) throws IOException {
        IgnoreNode node = rules.get(holder);
        if (node == null) {
            String text = Text.decode(disk.read(GamePath.child(holder, RULES)));
            node = new IgnoreNode();
            node.parse(new ByteArrayInputStream(text.getBytes(UTF_8)));
            rules.put(holder, node);
        }
        return node;
    }
}
