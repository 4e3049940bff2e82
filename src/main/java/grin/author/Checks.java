package grin.author;

import grin.archive.Tree;
import grin.disk.GamePath;
import grin.model.Listener;
import grin.model.Manifest;
import grin.model.Options;
import grin.model.Requirement;
import grin.model.Text;
import java.io.IOException;
import java.nio.file.FileVisitResult;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.SimpleFileVisitor;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.List;
import java.util.Objects;
import java.util.SortedSet;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** Warns of what in a pack would go wrong on a computer. */
final class Checks {
    private final Pack pack;
    private final Listener listener;

    Checks(Pack pack, Listener listener) {
        this.pack = pack;
        this.listener = listener;
    }

    /** The folder is the one on the host that the files came from. */
    void run(Path folder) throws IOException {
        manifestPaths();
        syntax();
        names(folder.toRealPath()).forEach(listener::warning);
        long quota = pack.workspace.config.quota();
        if (pack.size() > quota) {
            listener.warning("The package takes " + Text.count(pack.size(), "byte") + ", and a computer's disk has "
                    + Text.count(quota, "byte") + ". Leave files out with \"ignore\" in grin.json.");
        }
    }

    /** Why a manifest cannot be installed from an archive, or null if it can. */
    static @Nullable String localDependency(Manifest manifest) {
        for (Requirement dependency : manifest.dependencies(Options.NONE)) {
            if (dependency.spec().isLocal()) {
                return "grin.json depends on the path " + dependency + ", which players do not have."
                        + " Publish that package and depend on its name, or move it to devDependencies.";
            }
        }
        return null;
    }

    private void manifestPaths() {
        Manifest manifest = pack.manifest;
        for (String field : List.of("bin", "lib", "help")) {
            Objects.requireNonNullElse(manifest.folders(field, Options.NONE), List.<String>of())
                    .forEach(folder -> expect(field, folder));
        }
        expect("startup", manifest.startup());
        manifest.resources().forEach((name, part) -> part.paths().forEach(path -> expect("resources." + name, path)));
        manifest.scripts().forEach((name, path) -> {
            // A task is the author's own, and may be left out as long as it is somewhere.
            boolean isHook = name.equals("prepare") || name.equals("remove");
            if (isHook || !Files.exists(pack.workspace.folder().resolve(GamePath.clean(path)))) {
                expect("scripts." + name, path);
            }
        });
    }

    private void expect(String field, @Nullable String written) {
        if (written == null) {
            return;
        }
        String path = GamePath.clean(Text.asBytes(written));
        for (String file : pack.files.paths()) {
            if (path.isEmpty() || file.equals(path) || file.startsWith(path + "/")) {
                return;
            }
        }
        listener.warning("grin.json: " + field + " names \"" + written + "\", which is missing from the package."
                + " Check its spelling, and that it is not ignored.");
    }

    private void syntax() throws IOException {
        List<String> programs = pack.installed.programs();
        try (Syntax syntax = new Syntax()) {
            for (Tree.File file : pack.files.files()) {
                boolean isLua = file.path().endsWith(".lua") || programs.contains(Trees.ROOT + "/" + file.path());
                String error = isLua ? syntax.errorIn(file.path(), file.read()) : null;
                if (error != null) {
                    listener.warning(error);
                }
            }
        }
    }

    private SortedSet<String> names(Path top) throws IOException {
        SortedSet<String> warnings = new TreeSet<>();
        Files.walkFileTree(top, new SimpleFileVisitor<>() {
            @Override
            public FileVisitResult preVisitDirectory(Path folder, BasicFileAttributes attributes) {
                return folder.endsWith(".git") ? FileVisitResult.SKIP_SUBTREE : FileVisitResult.CONTINUE;
            }

            @Override
            public FileVisitResult visitFile(Path file, BasicFileAttributes attributes) {
                String path = top.relativize(file)
                        .toString()
                        .replace(file.getFileSystem().getSeparator(), "/");
                String problem = problemWith(path, attributes.isSymbolicLink() && !staysInside(file, top));
                if (problem != null) {
                    warnings.add("\"" + path + "\" " + problem);
                }
                return FileVisitResult.CONTINUE;
            }
        });
        return warnings;
    }

    private static boolean staysInside(Path link, Path top) {
        try {
            return Files.isRegularFile(link) && link.toRealPath().startsWith(top);
        } catch (IOException broken) {
            return false;
        }
    }

    private @Nullable String problemWith(String path, boolean isStrayLink) {
        String bytes = Text.asBytes(path);
        String inGame = GamePath.clean(bytes);
        if (pack.files.find(inGame) == null) {
            return isStrayLink && !LocalFiles.isHidden(path)
                    ? "is left out: it is a symbolic link, and not to a file of the package. Copy it in."
                    : null;
        }
        if (!inGame.equals(bytes)) {
            return "becomes \"" + Text.fromBytes(inGame) + "\" in the game. Rename it.";
        }
        return bytes.equals(path) ? null : "has characters outside ASCII, which the game shows as others. Rename it.";
    }
}
