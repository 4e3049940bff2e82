package grin.cli;

import java.io.IOException;
import java.nio.file.FileVisitResult;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.SimpleFileVisitor;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.FileTime;
import java.util.HashMap;
import java.util.Map;

/**
 * Waits for a file in a project's folder to be added, changed or removed. Names that start with a dot are ignored. It
 * compares sizes and times, because change notifications do not cross network shares and many containers' mounts.
 */
final class FolderWatcher {
    private static final long POLL_MILLIS = 200;

    private record Stamp(long size, FileTime modified) {}

    private final Path folder;
    private final Map<Path, Stamp> atStart;

    /** Notes the state of the folder, before a run. */
    FolderWatcher(Path folder) throws IOException {
        this.folder = folder.toRealPath();
        this.atStart = scan();
    }

    /**
     * Returns once something has changed and the folder is quiet again. Of the changes made during the run, only those to
     * Lua and JSON files count, so that a run's own reports and logs do not start the next.
     */
    void awaitChange() throws IOException, InterruptedException {
        Map<Path, Stamp> before = scan();
        boolean changed = !sources(before).equals(sources(atStart));
        while (true) {
            Thread.sleep(POLL_MILLIS);
            Map<Path, Stamp> now = scan();
            if (!now.equals(before)) {
                changed = true;
            } else if (changed) {
                return;
            }
            before = now;
        }
    }

    private static Map<Path, Stamp> sources(Map<Path, Stamp> files) {
        Map<Path, Stamp> sources = new HashMap<>(files);
        sources.keySet().removeIf(file -> !file.toString().matches("(?s).*\\.(lua|json)"));
        return sources;
    }

    private Map<Path, Stamp> scan() throws IOException {
        Map<Path, Stamp> files = new HashMap<>();
        Files.walkFileTree(folder, new SimpleFileVisitor<>() {
            @Override
            public FileVisitResult preVisitDirectory(Path directory, BasicFileAttributes attributes) {
                return isHidden(directory) ? FileVisitResult.SKIP_SUBTREE : FileVisitResult.CONTINUE;
            }

            @Override
            public FileVisitResult visitFile(Path file, BasicFileAttributes attributes) {
                if (!isHidden(file)) {
                    files.put(file, new Stamp(attributes.size(), attributes.lastModifiedTime()));
                }
                return FileVisitResult.CONTINUE;
            }

            /** An editor may remove its temporary file between the listing and the visit. */
            @Override
            public FileVisitResult visitFileFailed(Path file, IOException gone) {
                return FileVisitResult.CONTINUE;
            }
        });
        return files;
    }

    private boolean isHidden(Path path) {
        return !path.equals(folder) && String.valueOf(path.getFileName()).startsWith(".");
    }
}
