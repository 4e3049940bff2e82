package grin.author;

import grin.archive.Tree;
import grin.disk.GamePath;
import grin.disk.LetterCase;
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

/**
 * Warns about mistakes in a packed project that would only show on a computer: manifest paths that are missing, syntax
 * errors, file names that the game changes, and a size over the quota. A finding never stops the packing.
 */
final class PackLinter {
    private final Pack pack;
    private final Listener listener;

    PackLinter(Pack pack, Listener listener) {
        this.pack = pack;
        this.listener = listener;
    }

    /** Runs every check. {@code folder} is the host folder that the files came from. */
    void run(Path folder) throws IOException {
        checkManifestPaths();
        checkSyntax();
        fileNameWarnings(folder.toRealPath()).forEach(listener::warning);
        long quota = pack.workspace.config.quota();
        if (pack.size() > quota) {
            listener.warning("The package takes " + Text.count(pack.size(), "byte") + ", and a computer's disk has "
                    + Text.count(quota, "byte") + ". Leave files out with \"ignore\" in grin.json.");
        }
    }

    /** Returns an error message if the manifest depends on a local path, which players would not have, or else null. */
    static @Nullable String localDependencyProblem(Manifest manifest) {
        for (Requirement dependency : manifest.dependencies(Options.NONE)) {
            if (dependency.spec().isLocal()) {
                return "grin.json depends on the path " + dependency + ", which players do not have."
                        + " Publish that package and depend on its name, or move it to devDependencies.";
            }
        }
        return null;
    }

    private void checkManifestPaths() {
        Manifest manifest = pack.manifest;
        for (String field : List.of("bin", "lib", "help")) {
            Objects.requireNonNullElse(manifest.folders(field, Options.NONE), List.<String>of())
                    .forEach(folder -> warnIfMissing(field, folder));
        }
        warnIfMissing("startup", manifest.startup());
        warnIfMissing("service", manifest.service());
        manifest.resources()
                .forEach((name, part) -> part.paths().forEach(path -> warnIfMissing("resources." + name, path)));
        manifest.scripts().forEach((name, path) -> {
            // Only the author runs a task, so it may be left out of the package as long as the project has its file.
            boolean isHook = name.equals("prepare") || name.equals("remove");
            if (isHook || !Files.exists(pack.workspace.folder().resolve(GamePath.clean(path)))) {
                warnIfMissing("scripts." + name, path);
            }
        });
    }

    private void warnIfMissing(String field, @Nullable String written) {
        if (written == null) {
            return;
        }
        String path = GamePath.clean(Text.asBytes(written));
        // A resource alone has to be named in the right letter case.
        String found = LetterCase.findAmong(pack.files.paths(), path);
        if (path.isEmpty() || path.equals(found) || (found != null && !field.startsWith("resources."))) {
            return;
        }
        listener.warning("grin.json: " + field + " names \"" + written + "\", which is missing from the package."
                + " Check its spelling, and that it is not ignored.");
    }

    private void checkSyntax() throws IOException {
        List<String> programs = pack.installed.programs();
        try (SyntaxChecker syntax = new SyntaxChecker()) {
            for (Tree.File file : pack.files.files()) {
                boolean isLua =
                        file.path().endsWith(".lua") || programs.contains(PackageTrees.ROOT + "/" + file.path());
                String error = isLua ? syntax.errorIn(file.path(), file.read()) : null;
                if (error != null) {
                    listener.warning(error);
                }
            }
        }
    }

    private SortedSet<String> fileNameWarnings(Path root) throws IOException {
        SortedSet<String> warnings = new TreeSet<>();
        Files.walkFileTree(root, new SimpleFileVisitor<>() {
            @Override
            public FileVisitResult preVisitDirectory(Path folder, BasicFileAttributes attributes) {
                return folder.endsWith(".git") ? FileVisitResult.SKIP_SUBTREE : FileVisitResult.CONTINUE;
            }

            @Override
            public FileVisitResult visitFile(Path file, BasicFileAttributes attributes) {
                String path = root.relativize(file)
                        .toString()
                        .replace(file.getFileSystem().getSeparator(), "/");
                String problem = problemWith(path, attributes.isSymbolicLink() && !staysInside(file, root));
                if (problem != null) {
                    warnings.add("\"" + path + "\" " + problem);
                }
                return FileVisitResult.CONTINUE;
            }
        });
        return warnings;
    }

    private static boolean staysInside(Path link, Path root) {
        try {
            return Files.isRegularFile(link) && link.toRealPath().startsWith(root);
        } catch (IOException broken) {
            return false;
        }
    }

    private @Nullable String problemWith(String path, boolean isUnusableLink) {
        String bytes = Text.asBytes(path);
        String inGame = GamePath.clean(bytes);
        if (pack.files.find(inGame) == null) {
            return isUnusableLink && !LocalFileFilter.isHidden(path)
                    ? "is left out: it is a symbolic link, and not to a file of the package. Copy it in."
                    : null;
        }
        if (!inGame.equals(bytes)) {
            return "becomes \"" + Text.fromBytes(inGame) + "\" in the game. Rename it.";
        }
        return bytes.equals(path) ? null : "has characters outside ASCII, which the game shows as others. Rename it.";
    }
}
