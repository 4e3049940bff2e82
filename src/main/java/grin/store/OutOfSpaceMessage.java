package grin.store;

import grin.disk.Disk;
import grin.disk.GamePath;
import grin.disk.Quota;
import grin.model.GrinException;
import grin.model.PackageId;
import grin.model.Text;
import java.io.IOException;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Builds the error for a change that does not fit on the disk. Where the incoming package is large, it names its largest
 * parts, so that the user can see what to leave out. Where the disk is simply full, it names what fills it.
 */
final class OutOfSpaceMessage {
    private static final int FOLDERS_SHOWN = 8;

    private OutOfSpaceMessage() {}

    static GrinException explain(long needed, long free, Map<PackageId, Incoming> incoming, Disk disk, Layout layout)
            throws IOException {
        StringBuilder message = new StringBuilder("Not enough space: this needs " + Text.count(needed, "byte")
                + ", and the disk has " + Text.count(free, "byte") + " free. Nothing was changed.\n");
        Map.Entry<PackageId, Incoming> largest = incoming.entrySet().stream()
                .max(Comparator.comparing(entry -> cost(entry.getValue())))
                .orElse(null);
        Map<String, Long> onDisk = usageByPart(disk, layout);
        long used = onDisk.values().stream().mapToLong(Long::longValue).sum();
        if (largest != null && cost(largest.getValue()) > used) {
            message.append(largest.getKey().name() + " takes " + Text.count(cost(largest.getValue()), "byte")
                    + ". Its largest parts:\n");
            appendLargest(usageByPart(largest.getValue()), message);
            message.append("Take only what you need with --include \"FOLDER/**\", remove something,");
        } else {
            message.append(onDisk.isEmpty() ? "" : "The largest things on the disk:\n");
            appendLargest(onDisk, message);
            message.append("Remove something,");
        }
        return new GrinException(GrinException.Kind.NO_SPACE, message + " or give the disk's real size with --quota.");
    }

    /** Returns the space that each thing the user could remove takes: a package, the saved files, or a top entry. */
    private static Map<String, Long> usageByPart(Disk disk, Layout layout) throws IOException {
        Map<String, Long> parts = new HashMap<>();
        FileSizes.of(disk, "").forEach((path, size) -> {
            List<String> names = GamePath.segments(GamePath.relative(layout.folder(), path));
            if (!GamePath.contains(layout.folder(), path) && !path.equals(RuntimeFiles.STARTUP)) {
                parts.merge("/" + topPart(path), Quota.cost(size), Long::sum);
            } else if (names.size() > 1 && names.get(0).equals("saved")) {
                parts.merge("/" + layout.folder() + "/saved/", Quota.cost(size), Long::sum);
            } else if (GamePath.contains(layout.packages(), path)
                    && names.size() > 3
                    && !GamePath.contains(RuntimeFiles.BUILT_IN, path)) {
                parts.merge(names.get(1) + "/" + names.get(2), Quota.cost(size), Long::sum);
            }
        });
        return parts;
    }

    private static long cost(Incoming files) {
        return FileSizes.folderCost(FileSizes.of(files.tree()));
    }

    private static Map<String, Long> usageByPart(Incoming files) {
        Map<String, Long> parts = new HashMap<>();
        FileSizes.of(files.tree()).forEach((path, size) -> parts.merge(topPart(path), Quota.cost(size), Long::sum));
        return parts;
    }

    private static String topPart(String path) {
        return path.contains("/") ? path.substring(0, path.indexOf('/') + 1) : path;
    }

    private static void appendLargest(Map<String, Long> parts, StringBuilder message) {
        parts.entrySet().stream()
                .sorted(Map.Entry.<String, Long>comparingByValue().reversed().thenComparing(Map.Entry.comparingByKey()))
                .limit(FOLDERS_SHOWN)
                .forEach(part -> message.append(
                        "  " + Text.fromBytes(part.getKey()) + "  " + Text.count(part.getValue(), "byte") + "\n"));
    }
}
