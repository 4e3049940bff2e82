package grin.archive;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import grin.disk.GamePath;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Takes the symbolic links out of an archive's entries. A link that leads to one of its files, directly or through other
 * links, becomes a copy of that file. A link to a folder, to nothing, to itself or out of the archive is left out.
 * Links are followed among the entries alone, and never on a disk.
 */
final class SymbolicLinks {
    /** How many names are followed for one link, which is what ends a loop. */
    private static final int MAX_STEPS = 256;

    private final Map<String, ArchiveEntry> byName = new HashMap<>();
    private final Map<String, String> targets = new HashMap<>();

    private SymbolicLinks(List<ArchiveEntry> entries) throws IOException {
        for (ArchiveEntry entry : entries) {
            byName.put(entry.name(), entry);
            if (isLink(entry)) {
                targets.put(entry.name(), readTarget(entry));
            }
        }
    }

    static List<ArchiveEntry> replaceByCopies(List<ArchiveEntry> entries) throws IOException {
        if (entries.stream().noneMatch(SymbolicLinks::isLink)) {
            return entries;
        }
        SymbolicLinks links = new SymbolicLinks(entries);
        List<ArchiveEntry> files = new ArrayList<>();
        for (ArchiveEntry entry : entries) {
            ArchiveEntry file = isLink(entry) ? links.follow(entry.name()) : entry;
            if (file != null) {
                files.add(file.withName(entry.name()));
            }
        }
        return files;
    }

    private static boolean isLink(ArchiveEntry entry) {
        return entry.type() == ArchiveEntry.Type.SYMBOLIC_LINK;
    }

    private static String readTarget(ArchiveEntry link) throws IOException {
        if (link.size() > PathLimits.MAX_LENGTH) {
            return "";
        }
        try (InputStream in = link.contents().open()) {
            return new String(in.readAllBytes(), ISO_8859_1).replace('\\', '/');
        }
    }

    /** Walks a path one name at a time, as an operating system does, and returns the file at its end. */
    private @Nullable ArchiveEntry follow(String link) {
        String reached = "";
        String rest = link + "/";
        for (int step = 0; step < MAX_STEPS && reached.length() + rest.length() <= PathLimits.MAX_LENGTH; step++) {
            if (rest.isEmpty()) {
                ArchiveEntry found = byName.get(reached);
                return found != null && found.type() == ArchiveEntry.Type.FILE ? found : null;
            }
            String name = rest.substring(0, rest.indexOf('/'));
            rest = rest.substring(name.length() + 1);
            if (name.isEmpty() || name.equals(".")) {
                continue;
            }
            String path = GamePath.child(reached, name);
            String target = targets.get(path);
            if (name.equals("..")) {
                if (reached.isEmpty()) {
                    return null;
                }
                reached = reached.substring(0, Math.max(reached.lastIndexOf('/'), 0));
            } else if (target == null) {
                reached = path;
            } else if (target.isEmpty() || target.startsWith("/")) {
                return null;
            } else {
                rest = target + "/" + rest;
            }
        }
        return null;
    }
}
